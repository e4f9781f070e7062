/* Arithmetic on single 0xAARRGGBB pixels. */
#ifndef FBS_BASE_COLOR_H
#define FBS_BASE_COLOR_H

#include "base/math.h"

#define FBS_OPAQUE 0xff000000u
#define FBS_WHITE 0xffffffffu

/* BT.601, from 0 to 255. Alpha is ignored. */
static inline uint32_t fbs_luma(fbs_color color)
{
    return ((color >> 16 & 255) * 77 + (color >> 8 & 255) * 150 + (color & 255) * 29 + 128) >> 8;
}

static inline uint32_t fbs_premultiply(fbs_color color)
{
    uint32_t alpha = color >> 24, pixel = color & FBS_OPAQUE;

    if (alpha == 255)
        return color;
    for (int shift = 0; shift < 24; shift += 8)
        pixel |= ((color >> shift & 255) * alpha + 127) / 255 << shift;
    return pixel;
}

static inline fbs_color fbs_unpremultiply(uint32_t pixel)
{
    int alpha = (int)(pixel >> 24);
    fbs_color color = pixel & FBS_OPAQUE;

    if (alpha == 255 || alpha == 0)
        return alpha ? pixel : 0;

    /* Rounded up, this reciprocal divides any 16-bit number exactly. */
    uint64_t inverse = UINT32_C(0xffffff) / (uint32_t)alpha + 1;

    /* The xor mode can leave a channel above its alpha. */
    for (int shift = 0; shift < 24; shift += 8)
        color |=
            (uint32_t)fbs_min(
                (int)(((pixel >> shift & 255) * 255 + (uint32_t)alpha / 2) * inverse >> 24), 255)
            << shift;
    return color;
}

#endif
