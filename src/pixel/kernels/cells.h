/* Sums cells along their rows into coverage, paints it, and zeroes them for the next shape. */

INLINE words to_cover(words area, enum fbs_rule rule)
{
    if (rule == FBS_RULE_EVENODD) {
        area &= 2 * FBS_ONE - 1;
        area = min_words(area, 2 * FBS_ONE - area);
    } else {
        area = min_words(abs_words(area), all_words(FBS_ONE));
    }
    return area * (FULL_COVER / FBS_ONE);
}

INLINE words take_weights(const struct ink *ink, uint32_t *cells, words *sum, enum fbs_rule rule)
{
    words sums = running_sums(load(cells));
    words area = sums + *sum;

    store(cells, all_words(0));
    *sum += all_last(sums);
    return to_weight(to_cover(area, rule), ink->alpha);
}

/* One strip of rows, with the area that each has summed so far. */
struct strip {
    uint32_t *cells;
    ptrdiff_t cell_stride, pixel_offset;
    int rows;
    uint32_t sums[FBS_STRIP_ROWS];
};

INLINE void paint_touched(const struct ink *ink, struct strip *strip, struct fbs_span columns,
                          enum fbs_rule rule)
{
    uint32_t *cells = strip->cells;
    ptrdiff_t row = strip->pixel_offset;

    for (int i = 0; i < strip->rows; i++, cells += strip->cell_stride, row += ink->stride) {
        words sum = all_words(strip->sums[i]);
        int x = columns.x0;

        for (; x + LANES < columns.x1; x += LANES)
            paint(ink, row + x, take_weights(ink, cells + x, &sum, rule));
        paint(ink, row + x, only_first(columns.x1 - x, take_weights(ink, cells + x, &sum, rule)));
        strip->sums[i] = first_lane(sum);
    }
}

/* No edge crosses a gap, so each of its rows has one coverage, which is often none. */
INLINE void paint_gap(const struct ink *ink, const struct strip *strip, struct fbs_span columns,
                      enum fbs_rule rule)
{
    ptrdiff_t at = strip->pixel_offset + columns.x0;

    for (int i = 0; i < strip->rows; i++, at += ink->stride) {
        uint32_t cover = strip->sums[i] ? first_lane(to_cover(all_words(strip->sums[i]), rule)) : 0;

        if (cover)
            paint_run(ink, at, columns.x1 - columns.x0, cover);
    }
}

static void paint_cells(const struct fbs_brush *brush, const struct fbs_cells *cells,
                        enum fbs_rule rule)
{
    struct ink ink = dip(brush);
    struct fbs_box box = cells->box;
    int width = box.x1 - box.x0, height = box.y1 - box.y0;

    for (int top = 0; top < height; top += FBS_STRIP_ROWS) {
        struct strip strip = {.cells = cells->at + top * cells->stride,
                              .cell_stride = cells->stride,
                              .pixel_offset = fbs_brush_offset(brush, box.x0, box.y0 + top),
                              .rows = fbs_min(FBS_STRIP_ROWS, height - top)};
        uint64_t touched = cells->touched[top / FBS_STRIP_ROWS];

        /* Take runs of equal bits in turn. There are fewer than 64 blocks. */
        for (int x = 0; x < width;) {
            int blocks = __builtin_ctzll((touched & 1 ? ~touched : touched) | UINT64_C(1) << 63);
            struct fbs_span columns = {x, fbs_min(x + (blocks << cells->block_bits), width)};

            if (touched & 1)
                paint_touched(&ink, &strip, columns, rule);
            else if (x > 0)
                paint_gap(&ink, &strip, columns, rule);
            touched >>= blocks;
            x = columns.x1;
        }
        for (int i = 0; i < strip.rows; i++)
            strip.cells[i * strip.cell_stride + width] = 0;
    }
}
