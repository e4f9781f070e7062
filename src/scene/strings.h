/* The functions of expressions that make a string, for the compiler and for a run alike. */
#ifndef FBS_SCENE_STRINGS_H
#define FBS_SCENE_STRINGS_H

#include "base/buffer.h"
#include "scene/format.h"

enum fbs_string_function {
    FBS_STRING_JOIN,
    FBS_STRING_UPPER,
    FBS_STRING_LOWER,
    FBS_STRING_OF_NUMBER,
    FBS_STRING_OF_COLOR,
    FBS_STRING_DATE,        /* only a run has a clock: see scene/eval/clock.h */
    FBS_STRING_DATE_AT,     /* the same, of the second argument's seconds */
    FBS_STRING_OF_TEMPLATE, /* only in a run, too; its argument is a template's index */
};

/* A number's format, as the second argument of FBS_STRING_OF_NUMBER. */
double fbs_pack_format(struct fbs_number_format format);

/*
 * Replaces `out` with the result. An argument that is a string is an index into `strings`.
 * Errors: LIMIT, MEMORY.
 */
enum fbs_status fbs_compute_string(enum fbs_string_function function, char *const *strings,
                                   double a, double b, struct fbs_buffer *out);

/* Errors: LIMIT. */
enum fbs_status fbs_check_string_size(size_t bytes);

#endif
