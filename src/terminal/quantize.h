/* Chooses a palette for a box of a view, in the 101 levels that sixel has for each channel. */
#ifndef FBS_TERMINAL_QUANTIZE_H
#define FBS_TERMINAL_QUANTIZE_H

#include "terminal/view.h"

#define FBS_MAX_SIXEL_COLORS 256

struct fbs_indexed_image {
    int width, height, color_count;
    uint8_t palette[FBS_MAX_SIXEL_COLORS][3]; /* red, green and blue, in percent */
    uint8_t *indices;                         /* the caller frees them, even after a failure */
};

/* A box with no more than `colors` colours keeps them all. Errors: MEMORY. */
enum fbs_status fbs_quantize(const struct fbs_view *view, struct fbs_box box, int colors,
                             struct fbs_indexed_image *image);

#endif
