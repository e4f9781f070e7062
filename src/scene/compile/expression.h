/* Compiles expressions by recursive descent. What is constant is computed now, and emits no code.
 */
#ifndef FBS_SCENE_COMPILE_EXPRESSION_H
#define FBS_SCENE_COMPILE_EXPRESSION_H

#include "scene/compile/parser.h"

/* Reads a literal, a name, a call or an expression in parentheses. */
enum fbs_status fbs_read_operand(struct fbs_parser *parser, struct fbs_value *value);

enum fbs_status fbs_read_expression(struct fbs_parser *parser, struct fbs_value *value);

#endif
