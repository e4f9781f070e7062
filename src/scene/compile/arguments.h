/* Reads the values of a statement or an attribute into the parser's `values`, and checks them. */
#ifndef FBS_SCENE_COMPILE_ARGUMENTS_H
#define FBS_SCENE_COMPILE_ARGUMENTS_H

#include "scene/compile/parser.h"

/* Adds to the parser's values, up to the statement's end or its next attribute. */
enum fbs_status fbs_read_values(struct fbs_parser *parser);

/* Adds a number that was not written. */
enum fbs_status fbs_push_number(struct fbs_parser *parser, double number);

/*
 * Checks the values from `first` on against `types`, a letter for each: n for a number, s for a
 * size, which is not negative, f for a fraction, c for a colour, p for a paint, q for a string and
 * a for any. Then come any number of rounds of `repeated`. `usage` shows `name`'s values in the
 * message.
 */
struct fbs_signature {
    const char *types, *repeated, *usage;
};

enum fbs_status fbs_check_values(struct fbs_parser *parser, size_t first, const char *name,
                                 const struct fbs_signature *signature);

/* Reads a statement's values, and checks them. */
enum fbs_status fbs_read_signature(struct fbs_parser *parser, const char *name,
                                   const struct fbs_signature *signature);

#endif
