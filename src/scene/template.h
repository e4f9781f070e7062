/* Strings that insert values, such as "{load:.1f}%". An inserted value is only ever copied. */
#ifndef FBS_SCENE_TEMPLATE_H
#define FBS_SCENE_TEMPLATE_H

#include <fbscene/media.h>

#include "base/buffer.h"
#include "scene/format.h"

/* Text as it stands, then perhaps a value. A template is a run of pieces in its scene. */
struct fbs_piece {
    uint32_t string, start, length; /* a stretch of one of the scene's strings */
    uint32_t slot;                  /* 0 for no value */
    uint8_t type;
    bool last;
    bool trusted; /* the value is a constant of the scene, not one that can come from outside */
    struct fbs_number_format format;
    double shown; /* what `text` was made from, unless that is empty */
    char text[FBS_FORMATTED_SIZE];
};

struct fbs_parser;
struct fbs_scene;
struct fbs_value;

/*
 * Turns a string value into the number of its template's first piece. That is `literal` if the
 * template can never change. Only a string in quotes inserts; any other is taken as it is.
 */
enum fbs_status fbs_compile_template(struct fbs_parser *parser, struct fbs_value *value);

/* Adds the template's present text to `out`. Errors: ARGUMENT if it is too long, MEMORY. */
enum fbs_status fbs_expand_text(struct fbs_scene *scene, size_t first, struct fbs_buffer *out);

/* The same, and fails with ARGUMENT if an inserted value would lead to another folder. */
enum fbs_status fbs_expand_file_name(struct fbs_scene *scene, size_t first, struct fbs_buffer *out);

#endif
