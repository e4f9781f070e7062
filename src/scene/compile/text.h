/* Compiles `text`. */
#ifndef FBS_SCENE_COMPILE_TEXT_H
#define FBS_SCENE_COMPILE_TEXT_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_text_statement(struct fbs_parser *parser);

#endif
