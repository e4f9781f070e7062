/* CSS colours: names, hexadecimal, rgb() and hsl(). */
#ifndef FBS_SVG_COLOR_H
#define FBS_SVG_COLOR_H

#include "base/color.h"

/* Moves `*at` past blanks and a colour. If there is none, it changes nothing. */
bool fbs_svg_take_color(const char **at, fbs_color *color);

/* Each channel is held to 0 to 1. */
fbs_color fbs_svg_color_of(double red, double green, double blue, double alpha);

static inline fbs_color fbs_svg_fade_color(fbs_color color, double opacity)
{
    return (color & ~FBS_OPAQUE) | (uint32_t)fbs_round((color >> 24) * opacity) << 24;
}

#endif
