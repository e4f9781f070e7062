/* Turns shapes into contours of short, straight segments. */
#ifndef FBS_GEOMETRY_FLATTEN_H
#define FBS_GEOMETRY_FLATTEN_H

#include "base/cancel.h"
#include "geometry/contour.h"
#include "geometry/path.h"

/* Where the result will be seen. What lies outside may be simplified, which changes no pixel. */
struct fbs_visibility {
    struct fbs_matrix to_device; /* from the contours' units */
    struct fbs_bounds window;    /* in pixels, with room for the reach of any stroke */
};

/* What bounds the change in a flattened contour when its transform is moved, and rounds
 * differently. */
struct fbs_sensitivity {
    double magnitude; /* the largest coordinate of a control point, or of an arc's ellipse */
    double jump; /* how far a point moves if a choice that was nearly a tie goes the other way */
};

struct fbs_flattener {
    struct fbs_matrix matrix;          /* from the shape's units to the contours' */
    const struct fbs_visibility *view; /* NULL keeps every curve whole, for measuring */
    double tolerance;                  /* how far a chord may stray, in the contours' units */
    double half_width; /* of the stroke to come, whose sides must keep the tolerance too */
    bool measure;      /* without it, only `at` is set in each node */
    struct fbs_contour_sink sink;
    struct fbs_cancel_check *cancel;
    struct fbs_sensitivity *sensitivity; /* if not NULL, each contour raises it */

    struct fbs_contour contour; /* reusable storage; free its nodes when done */
    bool drawn;                 /* the contour has a segment, if only one of no length */
};

/* The radius that a rectangle's corners have room for. */
static inline double fbs_rect_radius(const struct fbs_rect *rect)
{
    return fbs_fmin(rect->radius, fbs_fmin(rect->width, rect->height) / 2);
}

struct fbs_bounds fbs_rect_corner_centers(const struct fbs_rect *rect);

/* With `filled`, an arc becomes its pie slice. Sizes must not be negative. */
enum fbs_status fbs_flatten_shape(struct fbs_flattener *flattener, const struct fbs_shape *shape,
                                  bool filled);

/*
 * The steps of fbs_flatten_shape(), in the shape's units. Each contour begins, goes on, and ends.
 */
enum fbs_status fbs_flatten_begin(struct fbs_flattener *flattener, struct fbs_point at);
enum fbs_status fbs_flatten_line(struct fbs_flattener *flattener, struct fbs_point to);
enum fbs_status fbs_flatten_cubic(struct fbs_flattener *flattener,
                                  const struct fbs_point points[3]);
enum fbs_status fbs_flatten_arc(struct fbs_flattener *flattener, const struct fbs_elliptic_arc *arc,
                                struct fbs_point to);
enum fbs_status fbs_flatten_end(struct fbs_flattener *flattener, bool closed);

#endif
