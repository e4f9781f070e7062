/* Upright boxes in continuous coordinates. */
#ifndef FBS_GEOMETRY_BOUNDS_H
#define FBS_GEOMETRY_BOUNDS_H

#include "geometry/matrix.h"

struct fbs_bounds {
    double x0, y0, x1, y1;
};

static inline struct fbs_bounds fbs_bounds_around(struct fbs_point center, struct fbs_point reach)
{
    return (struct fbs_bounds){center.x - reach.x, center.y - reach.y, center.x + reach.x,
                               center.y + reach.y};
}

static inline struct fbs_bounds fbs_bounds_between(struct fbs_point a, struct fbs_point b)
{
    return (struct fbs_bounds){fbs_fmin(a.x, b.x), fbs_fmin(a.y, b.y), fbs_fmax(a.x, b.x),
                               fbs_fmax(a.y, b.y)};
}

static inline struct fbs_bounds fbs_bounds_include(struct fbs_bounds bounds, struct fbs_point p)
{
    return (struct fbs_bounds){fbs_fmin(bounds.x0, p.x), fbs_fmin(bounds.y0, p.y),
                               fbs_fmax(bounds.x1, p.x), fbs_fmax(bounds.y1, p.y)};
}

static inline struct fbs_bounds fbs_bounds_grow(struct fbs_bounds bounds, double margin)
{
    return (struct fbs_bounds){bounds.x0 - margin, bounds.y0 - margin, bounds.x1 + margin,
                               bounds.y1 + margin};
}

static inline struct fbs_bounds fbs_map_bounds(const struct fbs_matrix *m, struct fbs_bounds b)
{
    struct fbs_bounds mapped = fbs_bounds_between(fbs_map_point(m, (struct fbs_point){b.x0, b.y0}),
                                                  fbs_map_point(m, (struct fbs_point){b.x1, b.y1}));

    if (fbs_matrix_keeps_axes(m))
        return mapped;
    mapped = fbs_bounds_include(mapped, fbs_map_point(m, (struct fbs_point){b.x1, b.y0}));
    return fbs_bounds_include(mapped, fbs_map_point(m, (struct fbs_point){b.x0, b.y1}));
}

/* False for NaN. */
static inline bool fbs_point_is_within(struct fbs_point p, double limit)
{
    return fabs(p.x) <= limit && fabs(p.y) <= limit;
}

static inline bool fbs_bounds_are_within(struct fbs_bounds b, double limit)
{
    return b.x0 >= -limit && b.y0 >= -limit && b.x1 <= limit && b.y1 <= limit;
}

#endif
