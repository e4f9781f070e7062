#include "svg/document.h"

#include "base/hash.h"
#include "svg/values.h"

const char *fbs_svg_attribute(const struct fbs_svg_element *element, enum fbs_svg_name name)
{
    for (size_t i = 0; i < element->attribute_count; i++)
        if (element->attributes[i].name == name)
            return element->attributes[i].value;
    return NULL;
}

bool fbs_svg_attribute_is(const struct fbs_svg_element *element, enum fbs_svg_name name,
                          const char *value)
{
    const char *found = fbs_svg_attribute(element, name);

    return found && strcmp(found, value) == 0;
}

/* The slot that has the id, or else an empty one. */
static struct fbs_svg_id *find_slot(struct fbs_svg_importer *importer,
                                    const struct fbs_svg_document *document, const char *id,
                                    size_t length)
{
    for (uint64_t i = fbs_hash_bytes(0, id, length);; i++) {
        struct fbs_svg_id *slot = &document->ids[i & (document->id_slots - 1)];

        if (!slot->id || !fbs_svg_spend(importer, length + 1) ||
            (strncmp(slot->id, id, length) == 0 && !slot->id[length]))
            return slot;
    }
}

bool fbs_svg_index_ids(struct fbs_svg_importer *importer, struct fbs_svg_document *document)
{
    size_t count = 0;

    for (struct fbs_svg_element *e = document->root; e; e = e->following)
        count += fbs_svg_attribute(e, SVG_ID) != NULL;
    for (document->id_slots = 2; document->id_slots <= 2 * count;)
        document->id_slots *= 2;
    document->ids = fbs_svg_scratch(importer, document->id_slots * sizeof *document->ids);
    for (struct fbs_svg_element *e = document->root; e && document->ids; e = e->following) {
        const char *id = fbs_svg_attribute(e, SVG_ID);
        struct fbs_svg_id *slot = id ? find_slot(importer, document, id, strlen(id)) : NULL;

        if (slot && !slot->id)
            *slot = (struct fbs_svg_id){id, e};
    }
    return importer->status == FBS_OK;
}

struct fbs_svg_element *fbs_svg_find(struct fbs_svg_importer *importer, const char *reference)
{
    if (!reference)
        return NULL;

    const char *at = fbs_svg_skip_blanks(reference), *end = "";

    if (fbs_svg_take(&at, "url(")) {
        at = fbs_svg_skip_blanks(at);
        end = fbs_svg_take(&at, "'") ? "'" : fbs_svg_take(&at, "\"") ? "\"" : ") \t\r\n";
        at = fbs_svg_skip_blanks(at);
    }
    if (*at && *at != '#')
        fbs_svg_skip(importer, "a reference to another file");
    if (*at++ != '#')
        return NULL;

    size_t length = strcspn(at, end);

    while (length > 0 && fbs_svg_is_blank(at[length - 1]))
        length--;

    struct fbs_svg_element *found = find_slot(importer, importer->document, at, length)->element;

    return found && fbs_svg_spend(importer, found->steps) ? found : NULL;
}

static bool is_gradient(enum fbs_svg_tag tag)
{
    return tag == TAG_LINEAR_GRADIENT || tag == TAG_RADIAL_GRADIENT;
}

/* A title or a description does not count. */
static bool has_content(struct fbs_svg_importer *importer, const struct fbs_svg_element *element)
{
    for (const struct fbs_svg_element *e = element->first; e && fbs_svg_spend(importer, 1);
         e = e->next)
        if (is_gradient(element->tag)
                ? e->tag == TAG_STOP
                : e->tag != TAG_CHARACTERS && e->tag != TAG_TITLE && e->tag != TAG_DESC)
            return true;
    return false;
}

struct fbs_svg_templates fbs_svg_find_templates(struct fbs_svg_importer *importer,
                                                struct fbs_svg_element *element)
{
    struct fbs_svg_templates templates = {.content = element};
    struct fbs_svg_element *e = element;
    bool has_found = false;

    /* A cycle only repeats what has been found. */
    while (e && templates.count < FBS_SVG_MAX_TEMPLATES &&
           (e->tag == element->tag || (is_gradient(e->tag) && is_gradient(element->tag)))) {
        templates.at[templates.count++] = e;
        if (!has_found && (has_found = has_content(importer, e)))
            templates.content = e;
        e = fbs_svg_find(importer, fbs_svg_attribute(e, SVG_HREF));
    }
    return templates;
}

const char *fbs_svg_template_attribute(const struct fbs_svg_templates *templates,
                                       enum fbs_svg_name name)
{
    /* The two kinds of gradient share only these. */
    bool shared =
        name == SVG_GRADIENT_UNITS || name == SVG_GRADIENT_TRANSFORM || name == SVG_SPREAD_METHOD;
    const char *value = NULL;

    for (int i = 0; i < templates->count && !value; i++)
        if (shared || templates->at[i]->tag == templates->at[0]->tag)
            value = fbs_svg_attribute(templates->at[i], name);
    return value;
}
