/* Runs of one coverage, and the rectangles that are made of them. */

INLINE void overwrite_run(uint32_t *pixels, int count, words color)
{
    for (; count > LANES; count -= LANES, pixels += LANES)
        store(pixels, color);
    store(pixels, first_then(count, color, load(pixels)));
}

static void fill(uint32_t *pixels, int count, uint32_t color)
{
    if (count > 0)
        overwrite_run(pixels, count, all_words(color));
}

/* The count is at least 1. */
INLINE void paint_run(const struct ink *ink, ptrdiff_t at, int count, uint32_t cover)
{
    if (cover == FULL_COVER && ink->overwrites) {
        overwrite_run(ink->pixels + at, count, ink->color);
        return;
    }

    words weight = to_weight(all_words(cover), ink->alpha);

    for (; count > LANES; count -= LANES, at += LANES)
        paint(ink, at, weight);
    paint(ink, at, only_first(count, weight));
}

static void paint_spans(const struct fbs_brush *brush, int y, int rows,
                        const struct fbs_span *spans)
{
    struct ink ink = dip(brush);
    ptrdiff_t row = fbs_brush_offset(brush, 0, y);

    for (int i = 0; i < rows; i++, row += ink.stride)
        if (spans[i].x0 < spans[i].x1)
            paint_run(&ink, row + spans[i].x0, spans[i].x1 - spans[i].x0, FULL_COVER);
}

/* How much of the pixels from x on lies between two fixed-point edges, as a coverage. */
INLINE words cover_between(int x, int32_t left, int32_t right)
{
    words start = (lane_numbers() + (uint32_t)x) << FBS_FRACTION_BITS;
    words before_right = min_words((uint32_t)right - start, all_words(FBS_ONE));
    words before_left = min_words((uint32_t)left - start, all_words(FBS_ONE));
    words zero = all_words(0);

    /* max(v, 0) is v - min(v, 0). */
    return (before_right - min_words(before_right, zero) - before_left +
            min_words(before_left, zero)) *
           (FULL_COVER / FBS_ONE);
}

/* Rows whose share inside the rectangle is `height`; only their end vectors need their own weight.
 */
INLINE void paint_rect_rows(struct ink ink, ptrdiff_t row, int rows, struct fbs_span span,
                            const struct fbs_fixed_rect *rect, uint32_t height)
{
    int last = span.x0 + (span.x1 - 1 - span.x0) / LANES * LANES;
    words alpha = ink.alpha * height >> FBS_FRACTION_BITS;
    words first_weight = to_weight(cover_between(span.x0, rect->left, rect->right), alpha);
    words last_weight = to_weight(cover_between(last, rect->left, rect->right), alpha);
    words weight = to_weight(all_words(FULL_COVER), alpha);
    bool overwrites = ink.overwrites && height == FBS_ONE;

    for (; rows > 0; rows--, row += ink.stride) {
        if (last > span.x0)
            paint(&ink, row + span.x0, first_weight);
        if (overwrites)
            for (int x = span.x0 + LANES; x < last; x += LANES)
                store(ink.pixels + row + x, ink.color);
        else
            for (int x = span.x0 + LANES; x < last; x += LANES)
                paint(&ink, row + x, weight);
        paint(&ink, row + last, last_weight);
    }
}

static void paint_rect(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_fixed_rect *whole)
{
    struct ink ink = dip(brush);
    /* Cut to the box, it covers nothing outside, so vectors may start early or end late. */
    struct fbs_fixed_rect rect = {
        fbs_max(whole->left, box.x0 * FBS_ONE), fbs_max(whole->top, box.y0 * FBS_ONE),
        fbs_min(whole->right, box.x1 * FBS_ONE), fbs_min(whole->bottom, box.y1 * FBS_ONE)};
    struct fbs_span span = {box.x1 - box.x0 > LANES ? box.x0 & -LANES : box.x0, box.x1};
    int whole_rows_end = rect.bottom >> FBS_FRACTION_BITS;

    for (int y = box.y0, rows; y < box.y1; y += rows) {
        int height = fbs_min(rect.bottom, (y + 1) * FBS_ONE) - fbs_max(rect.top, y * FBS_ONE);

        rows = height == FBS_ONE ? whole_rows_end - y : 1;
        paint_rect_rows(ink, fbs_brush_offset(brush, 0, y), rows, span, &rect, (uint32_t)height);
    }
}
