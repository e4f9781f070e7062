/* How a pixel is laid out in memory: general enough for whatever fbdev reports. */
#ifndef FBS_KERNELS_LAYOUT_H
#define FBS_KERNELS_LAYOUT_H

#include <stdbool.h>
#include <stdint.h>

struct fbs_field {
    uint8_t offset, length; /* in bits; a length is at most 16 */
};

/* A pixel is one integer in the machine's byte order. Bits outside its fields are written as 1. */
struct fbs_layout {
    int bits; /* 1, 2, 4, 8, 16, 24 or 32 */
    struct fbs_field red, green, blue;
    bool gray;       /* the three fields are one, and hold the luma */
    bool inverted;   /* with `gray`: zero is white */
    bool high_first; /* below 8 bits: the leftmost pixel of a byte is in its highest bits */
    bool has_alpha;  /* only FBS_FORMAT_ARGB8888 */
};

#endif
