/*
 * One step in reducing an image, row by row: each side shrinks to no less than half, by averaging
 * areas. It holds three rows. A mirrored or transposed image halves to the same pixels.
 */
#ifndef FBS_PIXEL_REDUCER_H
#define FBS_PIXEL_REDUCER_H

#include "base/error.h"

struct fbs_reducer {
    int width, height, new_width, new_height;
    int rows_in, rows_out;
    fbs_color *rows; /* the latest three, by their number modulo 3 */
    uint16_t *sums;  /* each channel of a row, summed over those */
    struct fbs_cover *columns;
    size_t bytes;
};

/* Finish it even after a failure. Errors: MEMORY. */
enum fbs_status fbs_reducer_init(struct fbs_reducer *reducer, int width, int height, int new_width,
                                 int new_height);
void fbs_reducer_finish(struct fbs_reducer *reducer);

/* Where the next row goes. Fill it in, count it in `rows_in`, and take the rows that are ready. */
static inline fbs_color *fbs_reducer_input(const struct fbs_reducer *reducer)
{
    return reducer->rows + (size_t)(reducer->rows_in % 3) * reducer->width;
}

bool fbs_reducer_has_output(const struct fbs_reducer *reducer);

/* `opaque` promises that all rows so far were, which is quicker and changes no result. */
void fbs_reducer_take(struct fbs_reducer *reducer, bool opaque, fbs_color *row);

#endif
