/* Compiles `on`: a test of the event, a jump past the rest unless it holds, and a set. */
#ifndef FBS_SCENE_COMPILE_HANDLERS_H
#define FBS_SCENE_COMPILE_HANDLERS_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_handler(struct fbs_parser *parser);

#endif
