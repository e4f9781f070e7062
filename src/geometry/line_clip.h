/* Clipping segments to an upright window, whose edges count as inside. */
#ifndef FBS_GEOMETRY_LINE_CLIP_H
#define FBS_GEOMETRY_LINE_CLIP_H

#include "geometry/bounds.h"

/* Cohen and Sutherland's outcode: a bit for each side of the window that a point lies beyond. */
static inline unsigned fbs_outcode(const struct fbs_bounds *window, struct fbs_point p)
{
    return (p.x < window->x0) | (p.x > window->x1) << 1 | (p.y < window->y0) << 2 |
           (p.y > window->y1) << 3;
}

/* A part of a segment, as fractions of its length. */
struct fbs_interval {
    double enter, leave;
};

/* Liang and Barsky's clipper. False if no part of the segment is inside. */
bool fbs_find_inside_part(const struct fbs_bounds *window, struct fbs_point from,
                          struct fbs_point to, struct fbs_interval *part);

#endif
