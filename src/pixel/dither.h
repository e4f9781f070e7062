/*
 * Holds pixels to the colours that an output can show. The result for a pixel depends only on its
 * colour and its upright position, so neither a partial repaint nor a rotation changes it.
 */
#ifndef FBS_PIXEL_DITHER_H
#define FBS_PIXEL_DITHER_H

#include "pixel/surface.h"

#define FBS_BAYER_SIDE 8

/* What is added to a value before it is rounded down to a level, in 255ths of a level. */
#define FBS_ROUNDING_THRESHOLD 127

/* Bayer's matrix, scaled to thresholds that average one half of 255. */
static inline uint32_t fbs_bayer_threshold(unsigned x, unsigned y)
{
    unsigned rank = 0;

    for (int bit = 0; bit < 3; bit++)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return (2 * rank + 1) * 255 / 128;
}

/* Whether pixels need fbs_dither_box(). If not, the kernel that packs them dithers them too. */
static inline bool fbs_surface_dithers_first(const struct fbs_surface *surface)
{
    return surface->palette || surface->panel_layout ||
           (surface->dither == FBS_DITHER_BLUE && surface->layout.bits < 24);
}

/* Replaces each pixel of an upright box, from `pixels` on, by an opaque colour that can be shown.
 */
void fbs_dither_box(const struct fbs_surface *surface, struct fbs_box box, uint32_t *pixels,
                    ptrdiff_t stride);

#endif
