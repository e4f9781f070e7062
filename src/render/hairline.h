/*
 * Turns the outline of a shape into one-pixel lines without antialiasing. A dashed shape or an arc
 * is a subset of the pixels of the whole shape, each listed as a line of no length.
 */
#ifndef FBS_RENDER_HAIRLINE_H
#define FBS_RENDER_HAIRLINE_H

#include "geometry/dash.h"
#include "raster/edges.h"
#include "raster/ellipse.h"

/* The contour is on the device. `dasher` gives the pattern and its units, or is NULL. */
enum fbs_status fbs_hairlines_from_contour(struct fbs_edge_builder *builder,
                                           const struct fbs_contour *contour,
                                           const struct fbs_dasher *dasher);

/*
 * The shape is an arc, a circle or an ellipse that is upright on the device, where it is `pixels`.
 */
enum fbs_status fbs_hairlines_from_ellipse(struct fbs_edge_builder *builder,
                                           const struct fbs_shape *shape,
                                           const struct fbs_matrix *matrix,
                                           struct fbs_pixel_ellipse pixels,
                                           const struct fbs_dasher *dasher);

#endif
