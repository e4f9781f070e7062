/* Runs of one coverage, and the rectangles and masks that are made of them. */

FBS_INLINE void overwrite_run(uint32_t *pixels, int count, words color)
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
FBS_INLINE void paint_run(const struct vector_brush *target, ptrdiff_t at, int count,
                          uint32_t cover)
{
    if (cover == FULL_COVER && target->overwrites) {
        overwrite_run(target->pixels + at, count, target->color);
        return;
    }

    words weight = to_weight(all_words(cover), target->alpha);

    for (; count > LANES; count -= LANES, at += LANES)
        paint(target, at, weight);
    paint(target, at, only_first(count, weight));
}

static void paint_spans(const struct fbs_brush *brush, int y, int rows,
                        const struct fbs_span *spans)
{
    struct vector_brush target = load_brush(brush, brush->clip);
    ptrdiff_t row = fbs_brush_offset(brush, 0, y);

    for (int i = 0; i < rows; i++, row += target.stride)
        if (spans[i].x0 < spans[i].x1)
            paint_run(&target, row + spans[i].x0, spans[i].x1 - spans[i].x0, FULL_COVER);
}

/* How much of the pixels from x on lies between two fixed-point edges, as a coverage. */
FBS_INLINE words cover_between(int x, int32_t left, int32_t right)
{
    words start = (lane_numbers() + (uint32_t)x) << FBS_FRACTION_BITS;
    words width = min_words(start + FBS_ONE, all_words(right)) - max_words(start, all_words(left));

    return max_words(width, all_words(0)) * (FULL_COVER / FBS_ONE);
}

/* Whole vectors of one weight, from `at` up to `end`. */
FBS_INLINE void paint_vectors(const struct vector_brush *target, ptrdiff_t at, ptrdiff_t end,
                              words weight, bool overwrites)
{
    if (overwrites)
        for (; at < end; at += LANES)
            store(target->pixels + at, target->color);
    else
        for (; at < end; at += LANES)
            paint(target, at, weight);
}

/* The first and last vector of a rectangle's rows, which are all that need their own coverage. */
struct rect_ends {
    int first, last;
    words first_cover, last_cover;
};

/* Rows whose share inside the rectangle is `height`. */
FBS_INLINE void paint_rect_rows(const struct vector_brush *target, ptrdiff_t row, int rows,
                                const struct rect_ends *ends, int height)
{
    words alpha = target->alpha * (uint32_t)height >> FBS_FRACTION_BITS;
    words first = to_weight(ends->first_cover, alpha), last = to_weight(ends->last_cover, alpha);
    words middle = to_weight(all_words(FULL_COVER), alpha);
    ptrdiff_t end = row + rows * target->stride;

    if (ends->last == ends->first) {
        for (; row < end; row += target->stride)
            paint(target, row + ends->first, first);
        return;
    }
    for (; row < end; row += target->stride) {
        paint(target, row + ends->first, first);
        paint_vectors(target, row + ends->first + LANES, row + ends->last, middle,
                      target->overwrites && height == FBS_ONE);
        paint(target, row + ends->last, last);
    }
}

FBS_INLINE void paint_rect_with(const struct fbs_brush *brush, struct fbs_box box,
                                const struct fbs_fixed_rect *rect, bool clipped)
{
    struct vector_brush target = load_brush(brush, clipped);
    /* Cut to the box, it covers nothing outside, so vectors may start early or end late. */
    int left = fbs_max(rect->left, box.x0 * FBS_ONE),
        right = fbs_min(rect->right, box.x1 * FBS_ONE);
    int top = fbs_max(rect->top, box.y0 * FBS_ONE),
        bottom = fbs_min(rect->bottom, box.y1 * FBS_ONE);
    int first = box.x1 - box.x0 > LANES ? box.x0 & -LANES : box.x0;
    int last = first + ((box.x1 - 1 - first) & -LANES), rows = box.y1 - box.y0;
    struct rect_ends ends = {first, last, cover_between(first, left, right),
                             cover_between(last, left, right)};
    ptrdiff_t row = fbs_brush_offset(brush, 0, box.y0);

    paint_rect_rows(&target, row, 1, &ends, fbs_min(bottom, (box.y0 + 1) * FBS_ONE) - top);
    if (rows == 1)
        return;
    paint_rect_rows(&target, row + target.stride, rows - 2, &ends, FBS_ONE);
    paint_rect_rows(&target, row + (rows - 1) * target.stride, 1, &ends,
                    bottom - (box.y1 - 1) * FBS_ONE);
}

static void paint_rect(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_fixed_rect *rect)
{
    if (brush->clip)
        paint_rect_with(brush, box, rect, true);
    else
        paint_rect_with(brush, box, rect, false);
}

FBS_INLINE void paint_varying_run(const struct vector_brush *target, ptrdiff_t at, int count,
                                  const uint16_t *covers)
{
    for (; count > LANES; count -= LANES, at += LANES, covers += LANES)
        paint(target, at, to_weight(load_halves(covers), target->alpha));
    paint(target, at, to_weight(only_first(count, load_halves(covers)), target->alpha));
}

FBS_INLINE void paint_mask_with(const struct fbs_brush *brush, struct fbs_box box,
                                struct fbs_run_mask mask, int x, int y, bool clipped)
{
    struct vector_brush target = load_brush(brush, clipped);
    ptrdiff_t row = fbs_brush_offset(brush, x, box.y0);
    const uint16_t *run = mask.runs + mask.row_starts[box.y0 - y];

    for (int i = box.y0 - y; i < box.y1 - y; i++, row += target.stride) {
        for (const uint16_t *end = mask.runs + mask.row_starts[i + 1]; run < end;) {
            int start = run[0], length = run[1], cover = run[2];
            int left = fbs_max(start, box.x0 - x), right = fbs_min(start + length, box.x1 - x);

            run += 3;
            if (cover == FBS_MASK_VARIES) {
                if (left < right)
                    paint_varying_run(&target, row + left, right - left, run + (left - start));
                run += length;
            } else if (left < right) {
                paint_run(&target, row + left, right - left, (uint32_t)cover);
            }
        }
    }
}

static void paint_mask(const struct fbs_brush *brush, struct fbs_box box,
                       const struct fbs_run_mask *mask, int x, int y)
{
    if (brush->clip)
        paint_mask_with(brush, box, *mask, x, y, true);
    else
        paint_mask_with(brush, box, *mask, x, y, false);
}
