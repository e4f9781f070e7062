/* Reads a file into a picture, and destroys that. Drawing is in draw.c. */
#include "svg/svg.h"

#include "base/feature.h"
#include "base/gzip.h"
#include "base/in_file.h"
#include "base/memory.h"
#include "svg/css.h"
#include "svg/image.h"
#include "svg/structure.h"
#include "svg/xml.h"

#define MAX_BYTES ((size_t)FBS_SVG_MAX_MIB << 20)

static enum fbs_status refuse_size(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "it is over the limit of %d MiB for SVG", FBS_SVG_MAX_MIB);
}

static struct fbs_svg_element *read_elements(struct fbs_svg_importer *importer, const char *bytes,
                                             size_t size)
{
    struct fbs_buffer copy = {0};
    struct fbs_svg_element *root = NULL;
    enum fbs_status status = size > MAX_BYTES           ? refuse_size()
                             : fbs_is_gzip(bytes, size) ? fbs_gunzip(bytes, size, MAX_BYTES, &copy)
                                                        : fbs_buffer_add(&copy, bytes, size);
    struct fbs_text text = {copy.bytes, copy.size};

    if (fbs_svg_check(importer, status) && fbs_svg_spend(importer, text.size / 2))
        root = fbs_svg_read_xml(importer, &text);
    free(text.bytes);
    return root;
}

static struct fbs_svg_node *import_file(struct fbs_svg_importer *importer, const char *bytes,
                                        size_t size, struct fbs_point *picture_size)
{
    struct fbs_svg_importer outer = *importer;
    struct fbs_svg_document document = {.root = read_elements(importer, bytes, size)};
    struct fbs_svg_node *node = NULL;

    importer->document = &document;
    importer->context = NULL;
    if (document.root && fbs_svg_index_ids(importer, &document)) {
        fbs_svg_cascade(importer, document.root);
        node = fbs_svg_import_root(importer, picture_size);
    }
    importer->document = outer.document;
    importer->context = outer.context;
    importer->viewport = outer.viewport;
    return node;
}

enum fbs_status fbs_svg_parse(const char *bytes, size_t size, struct fbs_cancel_check *cancel,
                              struct fbs_svg **svg)
{
    *svg = NULL;
    FBS_NEEDS(SVG);

    struct fbs_svg_importer importer = {.svg = fbs_allocate(1, sizeof **svg),
                                        .cancel = cancel,
                                        .import_children = fbs_svg_import_children,
                                        .import_file = import_file};

    if (!importer.svg)
        return FBS_ERROR_MEMORY;
    importer.svg->root = import_file(&importer, bytes, size, &importer.svg->size);
    fbs_arena_finish(&importer.scratch);
    fbs_font_destroy(importer.font);
    if (importer.status == FBS_OK)
        *svg = importer.svg;
    else
        fbs_svg_destroy(importer.svg);
    return importer.status;
}

bool fbs_svg_suits_file(const char *path)
{
    char head[256];
    FILE *stream;

    if (fbs_in_file_open(path, &stream) != FBS_OK)
        return false;

    size_t size = fread(head, 1, sizeof head, stream);

    fclose(stream);
    return fbs_svg_suits_bytes(head, size);
}

enum fbs_status fbs_svg_load(const char *path, struct fbs_cancel_check *cancel,
                             struct fbs_svg **svg)
{
    struct fbs_buffer buffer = {0};
    enum fbs_status status = fbs_in_file_read(path, MAX_BYTES, &buffer);

    *svg = NULL;
    if (status == FBS_ERROR_LIMIT)
        refuse_size();
    else if (status == FBS_OK)
        status = fbs_svg_parse(buffer.bytes, buffer.size, cancel, svg);
    free(buffer.bytes);
    return status == FBS_OK ? FBS_OK
                            : fbs_fail(status, "cannot read %s: %s", path, fbs_error_message());
}

void fbs_svg_destroy(struct fbs_svg *svg)
{
    if (!svg)
        return;
    for (struct fbs_svg_pattern *pattern = svg->patterns; pattern; pattern = pattern->next)
        fbs_shader_release(pattern->shader);
    for (size_t i = 0; i < svg->object_count; i++)
        fbs_object_release(svg->objects[i]);
    free(svg->objects);
    fbs_arena_finish(&svg->arena);
    free(svg);
}

struct fbs_point fbs_svg_size(const struct fbs_svg *svg)
{
    return svg->size;
}

size_t fbs_svg_bytes(const struct fbs_svg *svg)
{
    return svg->arena.size - svg->arena.room + svg->object_bytes;
}

const char *fbs_svg_skipped(const struct fbs_svg *svg)
{
    return svg->skipped;
}
