/*
 * The state of one import, and its limits. The importer keeps its first failure, after which all
 * allocation fails. So its parts return NULL both for a failure and for what shows nothing.
 */
#ifndef FBS_SVG_IMPORTER_H
#define FBS_SVG_IMPORTER_H

#include <fbscene/media.h>

#include "base/cancel.h"
#include "svg/tree.h"

#define FBS_SVG_MAX_MIB 64 /* of a file, also once it is unzipped */
#define FBS_SVG_MAX_DEPTH 200
#define FBS_SVG_MAX_ENTITIES 256
#define FBS_SVG_MAX_NODES 500000
#define FBS_SVG_MAX_STEPS 100000000
#define FBS_SVG_MAX_IMAGE_PIXELS (64 * 1024 * 1024) /* of all its embedded images */

/* A step is about the work of reading a byte. An element or a node costs so many. */
#define FBS_SVG_ELEMENT_STEPS 100

struct fbs_svg_element;
struct fbs_svg_style;

/* The <use> or the marked shape whose paints are context-fill and context-stroke. */
struct fbs_svg_context {
    const struct fbs_svg_style *style;
    const struct fbs_svg_context *outer;
};

struct fbs_svg_importer {
    struct fbs_svg *svg;
    enum fbs_status status;
    struct fbs_arena scratch; /* for what ends with the import */
    struct fbs_cancel_check *cancel;
    int64_t steps, image_pixels;
    int depth;
    struct fbs_font *font; /* loaded for the first text */

    /* These change with the element that is being imported. */
    struct fbs_svg_document *document;
    struct fbs_point viewport;             /* what percentages are shares of */
    const struct fbs_svg_context *context; /* or NULL */
    size_t pattern_uses;
    bool clipping; /* shapes stand for their bare outlines */

    /* Masks, patterns, markers and images hold elements again, and import them through these. */
    struct fbs_svg_node *(*import_children)(struct fbs_svg_importer *importer,
                                            struct fbs_svg_element *parent,
                                            const struct fbs_svg_style *style);
    struct fbs_svg_node *(*import_file)(struct fbs_svg_importer *importer, const char *bytes,
                                        size_t size, struct fbs_point *picture_size);
};

/* Keeps `status` if it is the first failure. True if there has been none; so too for the next two.
 */
bool fbs_svg_check(struct fbs_svg_importer *importer, enum fbs_status status);
bool fbs_svg_spend(struct fbs_svg_importer *importer, size_t steps);

/* Gives the picture a reference to keep, or releases it on failure. */
bool fbs_svg_keep(struct fbs_svg_importer *importer, struct fbs_object *object, size_t bytes);

/* Fails the import if `depth` is over the limit. */
bool fbs_svg_check_depth(struct fbs_svg_importer *importer, int depth);

/* A copy that lasts as long as the picture. */
void *fbs_svg_store(struct fbs_svg_importer *importer, const void *data, size_t size);

/* Zeroed memory, and a string, that last as long as the import. */
void *fbs_svg_scratch(struct fbs_svg_importer *importer, size_t size);
char *fbs_svg_scratch_text(struct fbs_svg_importer *importer, const char *text, size_t length);

/* Names something that is not drawn, unless it has been named. */
void fbs_svg_skip(struct fbs_svg_importer *importer, const char *format, ...) FBS_PRINTF(2);

#endif
