/* Rectangles of whole pixels. */
#ifndef FBS_BASE_BOX_H
#define FBS_BASE_BOX_H

#include "base/math.h"

/* The pixels with x0 <= x < x1 and y0 <= y < y1. */
struct fbs_box {
    int x0, y0, x1, y1;
};

static inline bool fbs_box_is_empty(struct fbs_box box)
{
    return box.x0 >= box.x1 || box.y0 >= box.y1;
}

static inline int64_t fbs_box_area(struct fbs_box box)
{
    return fbs_box_is_empty(box) ? 0 : (int64_t)(box.x1 - box.x0) * (box.y1 - box.y0);
}

static inline struct fbs_box fbs_box_intersect(struct fbs_box a, struct fbs_box b)
{
    return (struct fbs_box){fbs_max(a.x0, b.x0), fbs_max(a.y0, b.y0), fbs_min(a.x1, b.x1),
                            fbs_min(a.y1, b.y1)};
}

static inline bool fbs_box_contains(struct fbs_box outer, struct fbs_box inner)
{
    return (inner.x0 >= outer.x0) & (inner.y0 >= outer.y0) & (inner.x1 <= outer.x1) &
           (inner.y1 <= outer.y1);
}

static inline struct fbs_box fbs_box_move(struct fbs_box box, int x, int y)
{
    return (struct fbs_box){box.x0 + x, box.y0 + y, box.x1 + x, box.y1 + y};
}

/* The smallest box round two that are not empty. */
static inline struct fbs_box fbs_box_join(struct fbs_box a, struct fbs_box b)
{
    return (struct fbs_box){fbs_min(a.x0, b.x0), fbs_min(a.y0, b.y0), fbs_max(a.x1, b.x1),
                            fbs_max(a.y1, b.y1)};
}

#endif
