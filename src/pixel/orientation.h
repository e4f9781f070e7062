/* How a picture that is stored turned or mirrored is set upright. Zeroed, it is upright. */
#ifndef FBS_PIXEL_ORIENTATION_H
#define FBS_PIXEL_ORIENTATION_H

#include <stdbool.h>

/* The stored picture is transposed first, then mirrored. */
struct fbs_orientation {
    bool transpose, mirror_x, mirror_y;
};

#endif
