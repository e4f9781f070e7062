/* Points and edges in fixed point, which are within 2^29 of the origin. */
#ifndef FBS_RASTER_FIXED_H
#define FBS_RASTER_FIXED_H

#include <stdint.h>

struct fbs_fixed_point {
    int32_t x, y;
};

struct fbs_edge {
    int32_t x0, y0, x1, y1;
};

#endif
