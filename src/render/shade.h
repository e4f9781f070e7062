/* Computes the colours of a gradient, an image or a shaded triangle, a row at a time. */
#ifndef FBS_RENDER_SHADE_H
#define FBS_RENDER_SHADE_H

#include "canvas/shading.h"

/* The colours of `count` pixels from (x, y) on, into a padded row that is otherwise kept. */
void fbs_shade_row(const struct fbs_shading *shading, const struct fbs_kernels *kernels, int x,
                   int y, int count, fbs_color *colors);

/* Roughly, the nanoseconds that a pixel takes. */
int fbs_shading_cost(const struct fbs_shading *shading);

#endif
