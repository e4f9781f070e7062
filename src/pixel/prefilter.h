/*
 * Applies the renderer's area filter to an image that arrives row by row, and gives the same
 * pixels. It holds only the rows that one pixel averages. What it gives are lines of the spec's
 * box: its rows or, if the image is stored transposed, its columns.
 */
#ifndef FBS_PIXEL_PREFILTER_H
#define FBS_PIXEL_PREFILTER_H

#include "base/error.h"
#include "kernels/kernels.h"
#include "pixel/image_spec.h"
#include "pixel/orientation.h"

struct fbs_prefilter {
    struct fbs_orientation turn; /* that puts the lines, in their order, upright */
    int width;                   /* of a stored row */
    int lines, line_length;
    int rows_in, lines_out;

    const struct fbs_kernels *kernels;
    struct fbs_taps along; /* the stored columns of each pixel of a line */
    struct fbs_taps down;  /* the stored rows of each line */
    struct fbs_taps line;  /* those of one line, for each of its pixels, as offsets into `rows` */
    fbs_color *rows;       /* the latest, by their number modulo `down.count` */
    size_t tap_bytes, row_bytes;
};

/* For an image of the spec's size. Finish it even after a failure. Errors: MEMORY. */
enum fbs_status fbs_prefilter_init(struct fbs_prefilter *prefilter,
                                   const struct fbs_image_spec *spec, struct fbs_orientation turn);
void fbs_prefilter_finish(struct fbs_prefilter *prefilter);

/* Where the next row goes. Fill it in, count it in `rows_in`, and take the lines that are ready. */
static inline fbs_color *fbs_prefilter_input(const struct fbs_prefilter *prefilter)
{
    return prefilter->rows +
           (size_t)(prefilter->rows_in % prefilter->down.count) * prefilter->width;
}

bool fbs_prefilter_has_output(const struct fbs_prefilter *prefilter);

/* `line` needs FBS_ROW_PADDING spare pixels. */
void fbs_prefilter_take(struct fbs_prefilter *prefilter, fbs_color *line);

#endif
