/* The last step of a band: dither, pack, rotate, and write to the surface without reading it. */
#ifndef FBS_PIXEL_OUTPUT_H
#define FBS_PIXEL_OUTPUT_H

#include "base/color.h"
#include "kernels/kernels.h"
#include "pixel/surface.h"

/*
 * Writes an upright box of at most FBS_MAX_BAND_ROWS rows, which fbs_surface_align_box() would not
 * change. `pixels` is its top left corner, in padded rows, and is spoilt.
 */
void fbs_write_out_pixels(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                          struct fbs_box box, uint32_t *pixels, ptrdiff_t stride);

/* The same for a box of one colour, with `pixels` as working space. */
void fbs_write_out_color(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                         struct fbs_box box, uint32_t color, uint32_t *pixels, ptrdiff_t stride);

/* Whether a band's pixels need no conversion or rotation, so that kernels can write to its rows. */
bool fbs_surface_takes_pixels(const struct fbs_surface *surface);

/* For such a surface. Each pixel written must have the bits of fbs_surface_set_bits(). */
static inline uint32_t *fbs_surface_pixel(const struct fbs_surface *surface, int x, int y)
{
    return (uint32_t *)(void *)(surface->pixels + (y - surface->top) * surface->stride) +
           (x - surface->left);
}

static inline uint32_t fbs_surface_set_bits(const struct fbs_surface *surface)
{
    return surface->layout.has_alpha ? 0 : FBS_OPAQUE;
}

#endif
