/* Colours as they are written. Each is read into a double, as scene/value.h describes. */
#ifndef FBS_SCENE_COLORS_H
#define FBS_SCENE_COLORS_H

#include "scene/suggest.h"

/* The 3, 4, 6 or 8 digits after a `#`. */
bool fbs_color_from_hex(struct fbs_word digits, double *color);

/* A CSS name, or `none`. */
bool fbs_color_from_name(struct fbs_word name, double *color);

void fbs_suggest_colors(struct fbs_suggestion *suggestion);

#endif
