/* The leaves of an expression: literals and names. */
#ifndef FBS_SCENE_COMPILE_OPERANDS_H
#define FBS_SCENE_COMPILE_OPERANDS_H

#include "scene/compile/parser.h"

/* Reads a number, a colour that starts with `#`, or a string. */
enum fbs_status fbs_read_literal(struct fbs_parser *parser, struct fbs_value *value);

/* Finds a declared name, else a built-in one, else a colour. */
enum fbs_status fbs_resolve_name(struct fbs_parser *parser, struct fbs_word name,
                                 struct fbs_value *value);

/* Makes `value` that of a built-in slot, and emits what tells a run that it depends on it. */
enum fbs_status fbs_use_built_in(struct fbs_parser *parser, uint32_t slot, struct fbs_value *value);

#endif
