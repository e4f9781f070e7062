/* Loads the fonts that a scene names, each once. The built-in font replaces one that is missing. */
#ifndef FBS_SCENE_COMPILE_FONTS_H
#define FBS_SCENE_COMPILE_FONTS_H

#include "scene/compile/parser.h"

/* Gives the index of the font at `path`, or of the built-in one. `at` is NULL for the default. */
enum fbs_status fbs_use_font(struct fbs_parser *parser, const char *path, const char *at,
                             double *index);

/* Reads what follows `font=`. */
enum fbs_status fbs_read_font(struct fbs_parser *parser, double *index);

#endif
