/* Where a shape falls on the device, and whether it is valid and in range. */
#ifndef FBS_CANVAS_MEASURE_H
#define FBS_CANVAS_MEASURE_H

#include <fbscene/shape.h>

#include "base/box.h"
#include "base/error.h"
#include "geometry/bounds.h"
#include "geometry/ellipse.h"

/* A shape on the device. */
struct fbs_measure {
    struct fbs_bounds bounds; /* of its middle line */
    bool empty;               /* a size is negative */
    bool upright_ellipse;     /* it is one, or an arc of one, with this centre and these radii: */
    struct fbs_point center, radii;
};

enum fbs_status fbs_measure_shape(const struct fbs_shape *shape, const struct fbs_matrix *matrix,
                                  struct fbs_measure *measure);

/* Sets the error message. */
enum fbs_status fbs_out_of_range(void);

/* Both as it was given and on the device. */
static inline bool fbs_is_in_range(struct fbs_point given, struct fbs_point mapped)
{
    return fbs_point_is_within(given, FBS_MAX_COORDINATE) &&
           fbs_point_is_within(mapped, FBS_MAX_COORDINATE);
}

enum fbs_status fbs_check_pen(const struct fbs_pen *pen, const struct fbs_matrix *matrix);

/* Whether it is all zeros, and so needs no check. */
static inline bool fbs_pen_is_default(const struct fbs_pen *pen)
{
    return pen->width == 0 && pen->miter_limit == 0 && pen->dash_offset == 0 &&
           ((int)pen->cap | (int)pen->join | pen->dash_count) == 0;
}

/* Lengths that are all zero mean a solid line, as in SVG. */
static inline bool fbs_pen_is_dashed(const struct fbs_pen *pen)
{
    for (size_t i = 0; i < pen->dash_count; i++)
        if (pen->dashes[i] > 0)
            return true;
    return false;
}

static inline double fbs_pen_miter_limit(const struct fbs_pen *pen)
{
    return pen->miter_limit > 0 ? pen->miter_limit : 4;
}

/* How many pixels a stroke of `shape` can reach from its middle line. */
double fbs_stroke_reach(const struct fbs_shape *shape, const struct fbs_pen *pen,
                        const struct fbs_matrix *matrix);

/* The pixels of `view` that the bounds touch. */
static inline struct fbs_box fbs_touched_pixels(struct fbs_bounds bounds, struct fbs_box view)
{
    return (struct fbs_box){(int)fbs_clamp(bounds.x0, view.x0, view.x1),
                            (int)fbs_clamp(bounds.y0, view.y0, view.y1),
                            fbs_ceil(fbs_clamp(bounds.x1, view.x0, view.x1)),
                            fbs_ceil(fbs_clamp(bounds.y1, view.y0, view.y1))};
}

#endif
