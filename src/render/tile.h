/* The pixels of a layer, and their scaling, which lets a wide blur work on few of them. */
#ifndef FBS_RENDER_TILE_H
#define FBS_RENDER_TILE_H

#include "base/box.h"
#include "base/error.h"
#include "pixel/image.h"

/* A box of premultiplied pixels, beyond which all is transparent. Its owner releases the image. */
struct fbs_tile {
    struct fbs_box box;
    struct fbs_image *image;
};

/* Makes a transparent image for the tile's box. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_tile_allocate(struct fbs_tile *tile);

/* The scale is 2 to the power of `shift`, from 1 to this. Sums then fit in 16 bits. */
#define FBS_MAX_TILE_SHIFT 3

/* Averages squares of pixels, from the top left corner of `in`, which becomes (0, 0). The caller
 * releases the image of `out`. Errors: MEMORY. */
enum fbs_status fbs_tile_reduce(const struct fbs_tile *in, int shift, struct fbs_tile *out);

/* The reduced pixels that enlarging needs for `box`, which is relative to that same corner. */
struct fbs_box fbs_tile_source_box(struct fbs_box box, int shift);

/* Interpolates bilinearly. `in` has the source box of `box`, and `out` the size of `box`. */
void fbs_tile_enlarge(const struct fbs_tile *in, int shift, struct fbs_box box,
                      struct fbs_image *out);

#endif
