#include "svg/xml.h"

#include "base/library.h"

#ifdef HAVE_EXPAT
#include <expat.h>

#include "base/buffer.h"
#include "svg/values.h"

#define XML_ErrorString FBS_IMPORT(EXPAT, XML_ErrorString)
#define XML_GetCurrentLineNumber FBS_IMPORT(EXPAT, XML_GetCurrentLineNumber)
#define XML_GetErrorCode FBS_IMPORT(EXPAT, XML_GetErrorCode)
#define XML_Parse FBS_IMPORT(EXPAT, XML_Parse)
#define XML_ParserCreateNS FBS_IMPORT(EXPAT, XML_ParserCreateNS)
#define XML_ParserFree FBS_IMPORT(EXPAT, XML_ParserFree)
#define XML_SetCharacterDataHandler FBS_IMPORT(EXPAT, XML_SetCharacterDataHandler)
#define XML_SetElementHandler FBS_IMPORT(EXPAT, XML_SetElementHandler)
#define XML_SetEntityDeclHandler FBS_IMPORT(EXPAT, XML_SetEntityDeclHandler)
#define XML_SetUserData FBS_IMPORT(EXPAT, XML_SetUserData)
#define XML_SetXmlDeclHandler FBS_IMPORT(EXPAT, XML_SetXmlDeclHandler)
#define XML_StopParser FBS_IMPORT(EXPAT, XML_StopParser)

/* expat gives a name as its namespace, this character, and its local part. */
#define SEPARATOR '\n'
#define SVG_NAMESPACE "http://www.w3.org/2000/svg\n"
#define XLINK_HREF "http://www.w3.org/1999/xlink\nhref"
#define XML_SPACE "http://www.w3.org/XML/1998/namespace\nspace"

struct reader {
    struct fbs_svg_importer *importer;
    XML_Parser parser;
    struct fbs_svg_element *root, *open, *latest;
    struct fbs_buffer characters;
    int depth, entities;
};

static bool goes_on(struct reader *reader)
{
    if (reader->importer->status != FBS_OK)
        XML_StopParser(reader->parser, XML_FALSE);
    return reader->importer->status == FBS_OK;
}

static struct fbs_svg_element *add_child(struct reader *reader, enum fbs_svg_tag tag,
                                         const char *text, size_t length)
{
    struct fbs_svg_element *parent = reader->open;
    struct fbs_svg_element *child = fbs_svg_scratch(reader->importer, sizeof *child);

    if (!child || !(child->text = fbs_svg_scratch_text(reader->importer, text, length)))
        return NULL;
    child->tag = tag;
    child->parent = parent;
    child->steps = FBS_SVG_ELEMENT_STEPS;
    if (!parent)
        return reader->root = child;

    struct fbs_svg_element *last = parent->last;

    child->previous = last && last->tag == TAG_CHARACTERS ? last->previous : last;
    *(last ? &last->next : &parent->first) = child;
    return parent->last = child;
}

static void flush_characters(struct reader *reader)
{
    if (reader->characters.size > 0)
        add_child(reader, TAG_CHARACTERS, reader->characters.bytes, reader->characters.size);
    reader->characters.size = 0;
}

static void add_attribute(struct fbs_svg_importer *importer, struct fbs_svg_element *element,
                          const char *spelling, const char *value)
{
    if (strchr(spelling, SEPARATOR)) {
        if (strcmp(spelling, XML_SPACE) != 0 &&
            (strcmp(spelling, XLINK_HREF) != 0 || fbs_svg_attribute(element, SVG_HREF)))
            return;
        spelling = strchr(spelling, SEPARATOR) + 1;
    }

    enum fbs_svg_name name = fbs_svg_find_attribute(spelling);
    size_t length = strlen(value);

    /* A plain href wins over XLink's. */
    for (size_t i = 0; name == SVG_HREF && i < element->attribute_count; i++)
        if (element->attributes[i].name == SVG_HREF)
            element->attributes[i].name = SVG_UNKNOWN;
    element->attributes[element->attribute_count++] = (struct fbs_svg_attribute){
        name,
        name == SVG_UNKNOWN ? fbs_svg_scratch_text(importer, spelling, strlen(spelling))
                            : fbs_svg_spell(name),
        fbs_svg_scratch_text(importer, value, length)};
    /* These are read only once, however often the element is used. */
    if (name == SVG_D || name == SVG_POINTS || name == SVG_STYLE ||
        (name == SVG_HREF && element->tag == TAG_IMAGE))
        length = 0;
    element->steps += 4 + length;
}

static void start_element(void *context, const char *name, const char **attributes)
{
    struct reader *reader = context;
    struct fbs_svg_importer *importer = reader->importer;
    const char *separator = strrchr(name, SEPARATOR), *local = separator ? separator + 1 : name;
    bool foreign = separator && strncmp(name, SVG_NAMESPACE, strlen(SVG_NAMESPACE)) != 0;
    enum fbs_svg_tag tag = foreign ? TAG_FOREIGN : fbs_svg_find_tag(local);
    size_t count = 0;

    if (!reader->root && tag != TAG_SVG && importer->status == FBS_OK)
        importer->status = fbs_fail(FBS_ERROR_SYNTAX,
                                    "it is not an SVG image, but markup that starts with <%.40s>%s",
                                    local, foreign ? " of another namespace" : "");
    fbs_svg_check_depth(importer, ++reader->depth);
    flush_characters(reader);

    struct fbs_svg_element *element = add_child(reader, tag, local, strlen(local));

    while (!foreign && attributes[2 * count])
        count++;
    if (element && count > 0)
        element->attributes = fbs_svg_scratch(importer, count * sizeof *element->attributes);
    if (!goes_on(reader) || !element)
        return;
    for (size_t i = 0; i < count && goes_on(reader); i++)
        add_attribute(importer, element, attributes[2 * i], attributes[2 * i + 1]);
    if (reader->latest)
        reader->latest->following = element;
    reader->open = reader->latest = element;
}

static void end_element(void *context, const char *name)
{
    struct reader *reader = context;

    (void)name;
    flush_characters(reader);
    if (!goes_on(reader))
        return;
    reader->open = reader->open->parent;
    reader->depth--;
}

static void add_characters(void *context, const char *text, int length)
{
    struct reader *reader = context;
    enum fbs_svg_tag tag = reader->open ? reader->open->tag : TAG_UNKNOWN;

    if ((tag == TAG_TEXT || tag == TAG_TSPAN || tag == TAG_A || tag == TAG_STYLE) &&
        fbs_svg_spend(reader->importer, (size_t)length))
        fbs_svg_check(reader->importer, fbs_buffer_add(&reader->characters, text, (size_t)length));
    goes_on(reader);
}

/* expat itself limits how far entities expand, but not how deeply they nest. */
static void count_entity(void *context, const char *name, int is_parameter, const char *value,
                         int length, const char *base, const char *system_id, const char *public_id,
                         const char *notation)
{
    struct reader *reader = context;

    (void)name, (void)is_parameter, (void)value, (void)length, (void)base, (void)public_id,
        (void)notation;
    if (system_id)
        fbs_svg_skip(reader->importer, "an external entity");
    if (++reader->entities > FBS_SVG_MAX_ENTITIES)
        fbs_svg_check(reader->importer,
                      fbs_fail(FBS_ERROR_LIMIT, "its entities are over the limit of %d",
                               FBS_SVG_MAX_ENTITIES));
    goes_on(reader);
}

/* For a file in a code page, whose shapes are right even if its letters are not. */
static void check_encoding(void *context, const char *version, const char *encoding, int standalone)
{
    static const char western[] = "windows-1252 cp1252 iso-8859-1 latin1 us-ascii utf-8 utf-16";
    struct reader *reader = context;

    (void)version, (void)standalone;
    if (encoding && fbs_svg_parse_keyword(encoding, western) < 0)
        fbs_svg_skip(reader->importer, "the letters of %.30s (save it as UTF-8)", encoding);
}

static enum fbs_status explain(XML_Parser parser)
{
    enum XML_Error error = XML_GetErrorCode(parser);

    if (error == XML_ERROR_NO_MEMORY)
        return fbs_out_of_memory();
    if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "its entities expand over the limit of 8 MiB and 100 times the file");
    return fbs_fail(FBS_ERROR_SYNTAX, "its XML is wrong at line %lu: %s",
                    (unsigned long)XML_GetCurrentLineNumber(parser), XML_ErrorString(error));
}

struct fbs_svg_element *fbs_svg_read_xml(struct fbs_svg_importer *importer, struct fbs_text *text)
{
    enum fbs_repertoire found;

    if (!fbs_svg_check(importer, fbs_library_load(FBS_LIBRARY_EXPAT)) ||
        !fbs_svg_check(importer, fbs_decode_padded_text(text, &found)))
        return NULL;

    /* XML allows nothing before its declaration, but templates often leave a blank line. */
    const char *start = fbs_svg_skip_blanks(text->bytes);
    int size = (int)(text->bytes + text->size - start);

    /* An editor that changes the encoding leaves the declaration as it was, so that is overruled.
     */
    struct reader reader = {.importer = importer, .parser = XML_ParserCreateNS("UTF-8", SEPARATOR)};

    if (!reader.parser) {
        importer->status = fbs_out_of_memory();
        return NULL;
    }
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, start_element, end_element);
    XML_SetCharacterDataHandler(reader.parser, add_characters);
    XML_SetEntityDeclHandler(reader.parser, count_entity);
    if (found == FBS_CODE_PAGE)
        XML_SetXmlDeclHandler(reader.parser, check_encoding);
    if (XML_Parse(reader.parser, start, size, XML_TRUE) != XML_STATUS_OK &&
        importer->status == FBS_OK)
        importer->status = explain(reader.parser);
    XML_ParserFree(reader.parser);
    free(reader.characters.bytes);
    return importer->status == FBS_OK ? reader.root : NULL;
}

#else

struct fbs_svg_element *fbs_svg_read_xml(struct fbs_svg_importer *importer, struct fbs_text *text)
{
    (void)text;
    fbs_svg_check(importer, fbs_library_load(FBS_LIBRARY_EXPAT));
    return NULL;
}

#endif
