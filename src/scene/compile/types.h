/* Checks one value's type, range or constancy. Each fails with SYNTAX and the caret on the value.
 */
#ifndef FBS_SCENE_COMPILE_TYPES_H
#define FBS_SCENE_COMPILE_TYPES_H

#include "scene/compile/parser.h"

/* A colour will do for a paint. */
enum fbs_status fbs_require_type(struct fbs_parser *parser, const struct fbs_value *value,
                                 enum fbs_type type);

/* A list of numbers, which the statement or function `what` takes. */
enum fbs_status fbs_require_numbers(struct fbs_parser *parser, const struct fbs_value *value,
                                    const char *what);

/* Only a literal is refused: what is computed is dealt with when it is drawn. */
enum fbs_status fbs_require_range(struct fbs_parser *parser, const struct fbs_value *value,
                                  const char *what, double low, double high);

enum fbs_status fbs_require_constant(struct fbs_parser *parser, const struct fbs_value *value);

#endif
