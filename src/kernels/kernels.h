/*
 * The inner loops, built once for each instruction set. Every set gives the same bytes.
 *
 * Kernels work in whole vectors. So rows of pixels, masks and cells need FBS_ROW_PADDING spare
 * elements after their last, which may be read and written back unchanged.
 */
#ifndef FBS_KERNELS_KERNELS_H
#define FBS_KERNELS_KERNELS_H

#include <fbscene/paint.h>

#include "base/box.h"
#include "kernels/layout.h"

#define FBS_ROW_PADDING 16
#define FBS_MAX_BAND_ROWS 64

/* Smooth geometry and cell areas are fixed point, with this many bits of fraction. */
#define FBS_FRACTION_BITS 14
#define FBS_ONE (1 << FBS_FRACTION_BITS)

#define FBS_FULL_ALPHA 65535

/*
 * The destination and the colour of a paint operation. The destination is a band of premultiplied
 * pixels. A coverage mask is made by the same kernels, by painting opaque white over zeros: each
 * byte of its pixels then holds the coverage.
 */
struct fbs_brush {
    uint32_t *pixels;     /* (x, y) is at (y - top) * stride + x; rows are aligned to 64 bytes */
    const uint32_t *clip; /* a mask laid out alike, or NULL */
    ptrdiff_t stride;
    int top;
    uint32_t color; /* premultiplied */
    uint32_t alpha; /* the blend weight of a fully covered pixel, up to FBS_FULL_ALPHA */
};

static inline ptrdiff_t fbs_brush_offset(const struct fbs_brush *brush, int x, int y)
{
    return (y - brush->top) * brush->stride + x;
}

/* Whether a fully covered pixel simply becomes the colour. */
static inline bool fbs_brush_overwrites(const struct fbs_brush *brush)
{
    return brush->alpha == FBS_FULL_ALPHA && !brush->clip;
}

/* The pixels x0 <= x < x1 of one row. */
struct fbs_span {
    int x0, x1;
};

/* An upright rectangle in fixed point. */
struct fbs_fixed_rect {
    int32_t left, top, right, bottom;
};

/* In this range, the oval kernel's single precision and short series are good to about 1/255. */
#define FBS_OVAL_LEAST_RADIUS 2
#define FBS_OVAL_GREATEST_RADIUS 4000
#define FBS_OVAL_CENTER_BITS 12

/* An upright ellipse, less a concentric hole unless the hole's radii are zero. */
struct fbs_oval {
    int32_t x, y; /* with FBS_OVAL_CENTER_BITS of fraction */
    float rx, ry, hole_rx, hole_ry;
};

#define FBS_BATCH_SIZE 96 /* a multiple of the widest vector */

/* Edges in fixed point, by coordinate, so that a vector can take several at once. */
struct fbs_edge_batch {
    int32_t x0[FBS_BATCH_SIZE], y0[FBS_BATCH_SIZE], x1[FBS_BATCH_SIZE], y1[FBS_BATCH_SIZE];
    int count;
};

#define FBS_STRIP_ROWS 8

/*
 * Signed areas, a cell for each pixel of `box` and one more on each row, whose sums along a row are
 * the coverage. Each strip of rows has a bit for each block of columns that may not be zero.
 */
struct fbs_cells {
    uint32_t *at;
    ptrdiff_t stride;
    struct fbs_box box;
    int block_bits; /* a block is 2^block_bits columns, at least 16; with 0, all count as touched */
    uint64_t touched[FBS_MAX_BAND_ROWS / FBS_STRIP_ROWS];
};

/* A gradient's colour is its first plus each step's `change`, phased in from `offset` on. */
struct fbs_ramp_step {
    float offset, steepness;
    float change[4]; /* blue, green, red, alpha */
};

/* Pixel x is at u = u0 + x du. The position in the gradient is u or, if radial, |(u, v)|. */
struct fbs_gradient_row {
    float u0, du, v0, dv;
    bool radial;
    fbs_color first;
    const struct fbs_ramp_step *steps;
    size_t step_count;
};

/*
 * A run-length coverage mask. A row is a series of runs, each of three numbers: its first column,
 * its length, and its coverage from 0 to 32768. If that is FBS_MASK_VARIES, a coverage for each
 * pixel follows. The last row is followed by FBS_ROW_PADDING spare numbers.
 */
#define FBS_MASK_VARIES 0xffff

struct fbs_run_mask {
    const uint32_t *row_starts; /* in `runs`, with one more for the end of the last row */
    const uint16_t *runs;
};

/* The filter kernel may read this many pixels beyond the last of an image. */
#define FBS_IMAGE_PADDING 32

/*
 * One axis of an image as a row of the device sees it. Pixel x has its centre at
 * step (x + 0.5) + row_offset + origin, and is the average of what lies within `reach` of that.
 */
struct fbs_filter_axis {
    double step, row_offset, origin, reach;
    int size, pitch; /* the image's pixels along it, and the distance between two in memory */
    bool tiled;      /* if not, the border goes on outwards */
};

/* Paint coordinates are held within this, so that a nearly flat transform overflows nothing. */
#define FBS_FARTHEST_SAMPLE 1e12

/* The columns, or rows, that each pixel averages. Tap k of pixel i is at k * stride + i. */
struct fbs_taps {
    uint32_t *offsets; /* into the image */
    float *weights;
    ptrdiff_t stride;
    int count; /* the most that any pixel has; the others have taps of no weight */
};

struct fbs_filter {
    const fbs_color *pixels;
    struct fbs_taps columns, rows;
    bool opaque, tiled;
    /* The first pixel's row taps serve for all, and columns rise by at most 2 from pixel to pixel.
     */
    bool upright;
};

struct fbs_kernels {
    const char *name;

    /* Sets exactly `count` pixels. */
    void (*fill)(uint32_t *pixels, int count, uint32_t color);

    /* These paint with a brush, and only inside the box or spans that they are given. */
    void (*paint_spans)(const struct fbs_brush *brush, int y, int rows,
                        const struct fbs_span *spans);
    void (*paint_rect)(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_fixed_rect *rect);
    void (*paint_oval)(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_oval *oval);
    /* Adds the areas of smooth edges, none of them level, within 2^29 of the origin. */
    void (*add_edges)(const struct fbs_cells *cells, const struct fbs_edge_batch *edges);
    /* Leaves every cell zero. */
    void (*paint_cells)(const struct fbs_brush *brush, const struct fbs_cells *cells,
                        enum fbs_rule rule);
    /* Turns a row of cells into coverages from 0 to 32768, with their padding, and zeroes it. */
    void (*sum_cells)(uint16_t *covers, uint32_t *cells, int count, enum fbs_rule rule);
    /* The mask's top left corner is at (x, y), and the box is within the mask. */
    void (*paint_mask)(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_run_mask *mask, int x, int y);

    /* Fills in the taps of `count` pixels from x on, and of the padding after them. */
    void (*find_taps)(struct fbs_taps *taps, int x, int count, const struct fbs_filter_axis *axis);
    /* Sets exactly `count` colours, not premultiplied, to averages that are weighted by alpha. */
    void (*filter)(fbs_color *colors, int count, const struct fbs_filter *filter);
    /* Sets exactly `count` colours, not premultiplied, for pixels x and on. */
    void (*shade_gradient)(fbs_color *colors, int x, int count, const struct fbs_gradient_row *row);
    /* Paints `colors` through `mask` from (x, y) on, at the brush's alpha, and zeroes the mask. */
    void (*composite)(const struct fbs_brush *brush, int x, int y, int count,
                      const fbs_color *colors, uint32_t *mask, enum fbs_mode mode);
    /* The same as the over mode through a full mask, for rows of colours `stride` apart. */
    void (*composite_box)(const struct fbs_brush *brush, struct fbs_box box,
                          const fbs_color *colors, ptrdiff_t stride, bool opaque);
    /* The same with no clip, into a row that is not read. `count` is a multiple of FBS_ROW_PADDING.
     */
    void (*composite_out)(uint32_t *out, const uint32_t *under, const fbs_color *colors, int count,
                          uint32_t alpha, uint32_t set_bits);

    /*
     * Turns pixels into values of fields of up to 8 bits, in place. Pixel i adds bias[i % 8]/255.
     */
    void (*quantize)(uint32_t *pixels, int count, const struct fbs_layout *layout,
                     const uint32_t *bias);
    /* out[i] = in[count - 1 - i]. */
    void (*reverse)(uint32_t *out, const uint32_t *in, int count);
    /* out[c * FBS_MAX_BAND_ROWS + r] = in[r * stride + c], for c below FBS_ROW_PADDING. */
    void (*transpose)(uint32_t *out, const uint32_t *in, ptrdiff_t stride, int rows);
    /* These two write exactly `count` values, at any alignment, and never read `out`. */
    void (*store32)(uint8_t *out, const uint32_t *values, int count, uint32_t set_bits);
    void (*store16)(uint8_t *out, const uint32_t *values, int count);
    /* store32, and then fill, while each cache line is at hand. */
    void (*store32_and_fill)(uint8_t *out, uint32_t *values, int count, uint32_t set_bits,
                             uint32_t color);
};

extern const struct fbs_kernels fbs_kernels_scalar, fbs_kernels_sse2, fbs_kernels_avx2,
    fbs_kernels_avx512, fbs_kernels_neon;

/* The widest set that this processor has and FBSCENE_SIMD allows. */
const struct fbs_kernels *fbs_kernels_choose(void);

#endif
