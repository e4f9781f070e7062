/* The last step of a band: dither, pack, rotate, and write to the surface without reading it. */
#ifndef FBS_PIXEL_OUTPUT_H
#define FBS_PIXEL_OUTPUT_H

#include "kernels/kernels.h"
#include "pixel/surface.h"

/*
 * Writes an upright box of at most FBS_MAX_BAND_ROWS rows, which fbs_surface_align_box() would not
 * change. `pixels` is its top left corner, in padded rows, and is spoilt.
 */
void fbs_write_out_pixels(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                          struct fbs_box box, uint32_t *pixels, ptrdiff_t stride);

/* The same without changing `pixels`, if the surface's format needs no conversion; else false. */
bool fbs_write_out_unconverted(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                               struct fbs_box box, const uint32_t *pixels, ptrdiff_t stride);

/* The same, and leaves `pixels` filled with `color`, if the surface lets one pass do both; else
 * false. */
bool fbs_write_out_and_fill(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                            struct fbs_box box, uint32_t *pixels, ptrdiff_t stride, uint32_t color);

/* The same for a box of one colour, with `pixels` as working space. */
void fbs_write_out_color(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                         struct fbs_box box, uint32_t color, uint32_t *pixels, ptrdiff_t stride);

#endif
