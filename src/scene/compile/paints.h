/* Compiles `gradient` and `pattern`, each of which names a shader. */
#ifndef FBS_SCENE_COMPILE_PAINTS_H
#define FBS_SCENE_COMPILE_PAINTS_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_gradient(struct fbs_parser *parser);
enum fbs_status fbs_read_pattern(struct fbs_parser *parser);

#endif
