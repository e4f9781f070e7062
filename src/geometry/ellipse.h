/* Ellipses and their arcs, as curves. */
#ifndef FBS_GEOMETRY_ELLIPSE_H
#define FBS_GEOMETRY_ELLIPSE_H

#include <fbscene/shape.h>

#include "geometry/vector.h"

/* The points center + x_axis cos(a) + y_axis sin(a), for angles from `start` on through `sweep`. */
struct fbs_elliptic_arc {
    struct fbs_point center, x_axis, y_axis;
    double start, sweep;
};

/* The point at the angle whose direction is `unit`. */
static inline struct fbs_point fbs_arc_point(const struct fbs_elliptic_arc *arc,
                                             struct fbs_point unit)
{
    return fbs_add(arc->center,
                   fbs_add(fbs_scale(arc->x_axis, unit.x), fbs_scale(arc->y_axis, unit.y)));
}

/* A circle, an ellipse, or the circle of an arc, as an ellipse. False for other shapes. */
static inline bool fbs_shape_as_ellipse(const struct fbs_shape *shape, struct fbs_ellipse *ellipse)
{
    const struct fbs_circle *circle = &shape->circle;
    const struct fbs_arc *arc = &shape->arc;

    if (shape->kind == FBS_CIRCLE)
        *ellipse = (struct fbs_ellipse){circle->x, circle->y, circle->radius, circle->radius, 0};
    else if (shape->kind == FBS_ARC)
        *ellipse = (struct fbs_ellipse){arc->x, arc->y, arc->radius, arc->radius, 0};
    else if (shape->kind == FBS_ELLIPSE)
        *ellipse = shape->ellipse;
    else
        return false;
    return true;
}

#endif
