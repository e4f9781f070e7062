/* Outlines a stroke, as polygons to be filled together by the non-zero rule. */
#ifndef FBS_GEOMETRY_STROKE_H
#define FBS_GEOMETRY_STROKE_H

#include <fbscene/shape.h>

#include "base/cancel.h"
#include "geometry/contour.h"
#include "geometry/point_list.h"

struct fbs_stroker {
    double half_width, miter_limit;
    enum fbs_cap cap;
    enum fbs_join join;
    double tolerance; /* how far the chords of a round cap or join may stray */
    /* It may change the polygon, which is the stroker's `outline`. */
    enum fbs_status (*take)(void *context, struct fbs_point_list *polygon);
    void *context;
    struct fbs_cancel_check *cancel;

    double round_limit;            /* the miter limit that stands for the tolerance */
    struct fbs_point_list outline; /* reusable storage; free its points when done */
};

/* The contour must have been measured. */
enum fbs_status fbs_stroke_contour(struct fbs_stroker *stroker, const struct fbs_contour *contour);

#endif
