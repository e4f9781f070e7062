/* Points as vectors. */
#ifndef FBS_GEOMETRY_VECTOR_H
#define FBS_GEOMETRY_VECTOR_H

#include "base/math.h"

static inline struct fbs_point fbs_add(struct fbs_point a, struct fbs_point b)
{
    return (struct fbs_point){a.x + b.x, a.y + b.y};
}

static inline struct fbs_point fbs_subtract(struct fbs_point a, struct fbs_point b)
{
    return (struct fbs_point){a.x - b.x, a.y - b.y};
}

static inline struct fbs_point fbs_scale(struct fbs_point a, double factor)
{
    return (struct fbs_point){a.x * factor, a.y * factor};
}

/* `a` at 0, `b` at 1. */
static inline struct fbs_point fbs_mix(struct fbs_point a, struct fbs_point b, double t)
{
    return fbs_add(a, fbs_scale(fbs_subtract(b, a), t));
}

static inline bool fbs_same_point(struct fbs_point a, struct fbs_point b)
{
    return a.x == b.x && a.y == b.y;
}

static inline double fbs_dot(struct fbs_point a, struct fbs_point b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive if `b` turns clockwise from `a`, as seen on screen. */
static inline double fbs_cross(struct fbs_point a, struct fbs_point b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double fbs_length(struct fbs_point a)
{
    return sqrt(fbs_dot(a, a));
}

/* `a` at length 1, or `fallback` if it has no direction. Axes come out exact. */
static inline struct fbs_point fbs_unit(struct fbs_point a, struct fbs_point fallback)
{
    double length = fbs_length(a);

    return length > 0 ? (struct fbs_point){a.x / length, a.y / length} : fallback;
}

/* Turns `a` by the angle of the unit vector `turn`. */
static inline struct fbs_point fbs_rotate(struct fbs_point a, struct fbs_point turn)
{
    return (struct fbs_point){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

#endif
