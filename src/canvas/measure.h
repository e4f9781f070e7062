/* Where a shape falls on the device, and whether it is valid and in range. */
#ifndef FBS_CANVAS_MEASURE_H
#define FBS_CANVAS_MEASURE_H

#include <fbscene/shape.h>

#include "base/box.h"
#include "base/error.h"
#include "geometry/bounds.h"

/* Device bounds of the shape's middle line. `empty` is set if a size is negative. */
enum fbs_status fbs_measure_shape(const struct fbs_shape *shape, const struct fbs_matrix *matrix,
                                  struct fbs_bounds *bounds, bool *empty);

enum fbs_status fbs_check_pen(const struct fbs_pen *pen, const struct fbs_matrix *matrix);

bool fbs_pen_is_dashed(const struct fbs_pen *pen);

static inline double fbs_pen_miter_limit(const struct fbs_pen *pen)
{
    return pen->miter_limit > 0 ? pen->miter_limit : 4;
}

/* How many pixels a stroke of `shape` can reach from its middle line. */
double fbs_stroke_reach(const struct fbs_shape *shape, const struct fbs_pen *pen,
                        const struct fbs_matrix *matrix);

/* A circle, an ellipse, or the circle of an arc, as an ellipse. False for other shapes. */
bool fbs_shape_as_ellipse(const struct fbs_shape *shape, struct fbs_ellipse *ellipse);

/* The radii on the device. False if the ellipse is not upright there. */
bool fbs_find_upright_radii(const struct fbs_ellipse *ellipse, const struct fbs_matrix *matrix,
                            struct fbs_point *radii);

/* The pixels of `view` that the bounds touch. */
static inline struct fbs_box fbs_touched_pixels(struct fbs_bounds bounds, struct fbs_box view)
{
    return (struct fbs_box){(int)fbs_clamp(bounds.x0, view.x0, view.x1),
                            (int)fbs_clamp(bounds.y0, view.y0, view.y1),
                            fbs_ceil(fbs_clamp(bounds.x1, view.x0, view.x1)),
                            fbs_ceil(fbs_clamp(bounds.y1, view.y0, view.y1))};
}

#endif
