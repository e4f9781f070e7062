/* Computes the colours of a gradient, an image or a shaded triangle, a row at a time. */
#ifndef FBS_RENDER_SHADE_H
#define FBS_RENDER_SHADE_H

#include "canvas/shading.h"
#include "render/plane.h"

/* One thread's working memory. Start it zeroed but for the kernels, and free `taps` when done. */
struct fbs_sampler {
    const struct fbs_kernels *kernels;
    struct fbs_plane taps;
    ptrdiff_t stride;

    const struct fbs_shading *shading;
    struct fbs_span columns;
    struct fbs_filter filter;
};

/* Makes room to filter images in rows of up to `stride` pixels, padding included. */
enum fbs_status fbs_sampler_reserve(struct fbs_sampler *sampler, ptrdiff_t stride);

/* Starts on a shading, whose rows will be asked for within `columns`. */
void fbs_sampler_begin(struct fbs_sampler *sampler, const struct fbs_shading *shading,
                       struct fbs_span columns);

/* The colours of `count` pixels from (x, y) on, into a padded row that is otherwise kept. */
void fbs_shade_row(struct fbs_sampler *sampler, int x, int y, int count, fbs_color *colors);

/* If the colours of `box` are simply a box of the shading's image, its first pixel; else NULL. */
const fbs_color *fbs_shading_pixels(const struct fbs_shading *shading, struct fbs_box box);

/* Roughly, the nanoseconds that 8 pixels take. */
int fbs_shading_cost(const struct fbs_shading *shading);

#endif
