/* Compiles lists and records in expressions. What is constant is computed now. */
#ifndef FBS_SCENE_COMPILE_LISTS_H
#define FBS_SCENE_COMPILE_LISTS_H

#include "scene/compile/parser.h"

/*
 * Gives a list or record a new place in the program's data, and makes `value` that constant. It
 * takes over the caller's reference, also if it fails.
 */
enum fbs_status fbs_add_data(struct fbs_parser *parser, struct fbs_data *data, enum fbs_type type,
                             struct fbs_value *value);

/* Takes over what the schema holds, also if it fails. */
enum fbs_status fbs_add_schema(struct fbs_parser *parser, struct fbs_schema *schema,
                               enum fbs_type *type);

/* Makes `value` an empty list of that type of item. */
enum fbs_status fbs_make_empty_list(struct fbs_parser *parser, enum fbs_type item,
                                    struct fbs_value *value);

/* A constant as an item, with a reference for the caller. */
enum fbs_status fbs_element_of_constant(struct fbs_parser *parser, const struct fbs_value *value,
                                        struct fbs_element *item);

/* Reads `[ITEM, ...]`. */
enum fbs_status fbs_read_list(struct fbs_parser *parser, fbs_expression_reader *read,
                              struct fbs_value *value);

/* Applies to `value` each `[INDEX]` and `.FIELD` that comes next. */
enum fbs_status fbs_read_selectors(struct fbs_parser *parser, fbs_expression_reader *read,
                                   struct fbs_value *value);

/* Whether that function of this one argument is len or sum, or the min or max of a list. */
bool fbs_is_aggregate(const char *function, const struct fbs_value *argument);

/* Replaces the argument with the result of such a function. */
enum fbs_status fbs_emit_aggregate(struct fbs_parser *parser, const char *function,
                                   struct fbs_value *argument);

#endif
