/* Glyphs of one bit a pixel: choosing among their sizes, and turning them into paths. */
#ifndef FBS_TEXT_BITMAP_H
#define FBS_TEXT_BITMAP_H

#include "geometry/path.h"

struct fbs_bitmap {
    const uint8_t *rows; /* the first pixel of each is in its highest bits */
    int pitch, width, height;
    int depth;     /* 1, 2, 4 or 8 bits; a pixel is set if its highest is */
    int left, top; /* of its corner from the glyph's origin, with y running down */
};

/* The outline of the pixels that are set, each a square of side `multiple`. Errors: MEMORY. */
enum fbs_status fbs_bitmap_trace(const struct fbs_bitmap *bitmap, double multiple,
                                 struct fbs_path **path);

/* The largest whole multiple of a strike's height that is within `pixels`; it may be 0. */
static inline double fbs_strike_multiple(double height, double pixels)
{
    /* The scale that gave `pixels` may have been rounded down. */
    return floor(pixels / height + 1e-9);
}

#endif
