/* Compiles the attribute `font`. */
#ifndef FBS_SCENE_COMPILE_FONT_LIST_H
#define FBS_SCENE_COMPILE_FONT_LIST_H

#include "scene/compile/parser.h"

/* Reads what follows `font=` into those of a text's attributes that it sets. */
enum fbs_status fbs_read_fonts(struct fbs_parser *parser, struct fbs_text_attribute *attributes);

#endif
