/* Compiles strings that insert values, for scene/template.h to expand. */
#ifndef FBS_SCENE_COMPILE_TEMPLATE_H
#define FBS_SCENE_COMPILE_TEMPLATE_H

#include "scene/compile/parser.h"

/*
 * Turns a string value into the index of its template's first segment. That is `literal` if the
 * template can never change. Only a string in quotes inserts; any other is taken as it is. `read`
 * is a parameter because an expression can hold a template.
 */
enum fbs_status fbs_compile_template(struct fbs_parser *parser, fbs_expression_reader *read,
                                     struct fbs_value *value);

/* The same for a string that stays a string: one in quotes has its values inserted. */
enum fbs_status fbs_insert_values(struct fbs_parser *parser, fbs_expression_reader *read,
                                  struct fbs_value *value);

#endif
