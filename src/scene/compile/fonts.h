/* Loads the fonts that a scene names, each once. The built-in font replaces one that is missing. */
#ifndef FBS_SCENE_COMPILE_FONTS_H
#define FBS_SCENE_COMPILE_FONTS_H

#include "scene/compile/parser.h"

/*
 * Gives the index of the font at `path` or, if that is NULL, of `pixel` or `builtin`. `at` is where
 * it is named, or NULL for the default font.
 */
enum fbs_status fbs_use_font(struct fbs_parser *parser, const char *path, bool pixel,
                             const char *at, double *index);

#endif
