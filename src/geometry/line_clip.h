/* Clipping segments to an upright window, whose edges count as inside. */
#ifndef FBS_GEOMETRY_LINE_CLIP_H
#define FBS_GEOMETRY_LINE_CLIP_H

#include "geometry/bounds.h"
#include "geometry/observer.h"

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

/* Narrows `part` to where p t <= q. False if nothing is left. */
static inline bool fbs_narrow(struct fbs_interval *part, double p, double q)
{
    if (p == 0)
        return q >= 0;
    if (p < 0)
        part->enter = fbs_fmax(part->enter, q / p);
    else
        part->leave = fbs_fmin(part->leave, q / p);
    return part->enter <= part->leave;
}

static inline bool fbs_narrow_to_side(struct fbs_interval *part, double p, double q,
                                      const char *side, const struct fbs_observer *observer)
{
    bool left = fbs_narrow(part, p, q);

    FBS_OBSERVE(observer, FBS_STEP_SIDE, side, p, q, part->enter, part->leave);
    return left;
}

/* Liang and Barsky's clipper. Inline, so that an observer of NULL costs nothing. */
static inline bool fbs_narrow_to_window(struct fbs_interval *part, const struct fbs_bounds *window,
                                        struct fbs_point from, struct fbs_point to,
                                        const struct fbs_observer *observer)
{
    struct fbs_point step = fbs_subtract(to, from);

    return fbs_narrow_to_side(part, -step.x, from.x - window->x0, "x min", observer) &&
           fbs_narrow_to_side(part, step.x, window->x1 - from.x, "x max", observer) &&
           fbs_narrow_to_side(part, -step.y, from.y - window->y0, "y min", observer) &&
           fbs_narrow_to_side(part, step.y, window->y1 - from.y, "y max", observer);
}

/* The same for a whole segment. False if no part of it is inside. */
bool fbs_find_inside_part(const struct fbs_bounds *window, struct fbs_point from,
                          struct fbs_point to, struct fbs_interval *part);

#endif
