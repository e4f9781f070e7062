/* Steps an edge from scan line to scan line in whole numbers, with no error to accumulate. */
#ifndef FBS_RASTER_CROSSING_H
#define FBS_RASTER_CROSSING_H

#include "base/math.h"

/* The edge crosses the scan line at x - shortfall / rise, where 0 <= shortfall < rise. */
struct fbs_crossing {
    int64_t x, shortfall;
    int64_t rise, step, step_shortfall;
};

/* It starts at numerator / rise, and moves run / rise for each scan line. The rise is positive. */
static inline struct fbs_crossing fbs_crossing_start(int64_t numerator, int64_t run, int64_t rise)
{
    int64_t x = -fbs_floor_divide(-numerator, rise), step = -fbs_floor_divide(-run, rise);

    return (struct fbs_crossing){x, x * rise - numerator, rise, step, step * rise - run};
}

static inline void fbs_crossing_step(struct fbs_crossing *crossing)
{
    int64_t shortfall = crossing->shortfall + crossing->step_shortfall;
    int64_t carry =
        -(int64_t)(shortfall >= crossing->rise); /* a mask: the branch is unpredictable */

    crossing->x += crossing->step + carry;
    crossing->shortfall = shortfall - (crossing->rise & carry);
}

#endif
