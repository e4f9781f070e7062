/*
 * Expands templates: strings that insert values, such as "{load:.1f}%". A template is a run of a
 * program's segments, known by the index of its first. An inserted value is only ever copied.
 */
#ifndef FBS_SCENE_TEMPLATE_H
#define FBS_SCENE_TEMPLATE_H

#include "base/buffer.h"
#include "scene/program.h"

/* The text of a segment's latest number or colour, which saves formatting it in every frame. */
struct fbs_formatted {
    double value;
    char text[FBS_FORMATTED_SIZE]; /* empty at first */
};

/* The values to insert: those of a run or, for a template of constants, the program's own. */
struct fbs_template_values {
    const struct fbs_program *program;
    const double *slots;
    char *const *strings;
    struct fbs_formatted *formatted; /* one for each segment, or NULL */
};

/* Adds the template's text to `out`. Errors: ARGUMENT if it is too long, MEMORY. */
enum fbs_status fbs_expand_text(const struct fbs_template_values *values, size_t first,
                                struct fbs_buffer *out);

/*
 * Replaces `path` with the template's text, taken from the folder of the source at `position`.
 * Errors: as above, and ARGUMENT if an inserted value would lead to another folder.
 */
enum fbs_status fbs_expand_path(const struct fbs_template_values *values, size_t first,
                                uint32_t position, struct fbs_buffer *path);

#endif
