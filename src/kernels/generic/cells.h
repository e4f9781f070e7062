/* Sums cells along their rows into coverage, paints it, and zeroes them for the next shape. */

FBS_INLINE words to_cover(words area, enum fbs_rule rule)
{
    if (rule == FBS_RULE_EVENODD) {
        area &= 2 * FBS_ONE - 1;
        area = min_words(area, 2 * FBS_ONE - area);
    } else {
        area = min_words(abs_words(area), all_words(FBS_ONE));
    }
    return area * (FULL_COVER / FBS_ONE);
}

FBS_INLINE words take_covers(uint32_t *cells, words *sum, enum fbs_rule rule)
{
    words sums = running_sums(load(cells));
    words area = sums + *sum;

    store(cells, all_words(0));
    *sum += all_last(sums);
    return to_cover(area, rule);
}

static void sum_cells(uint16_t *covers, uint32_t *cells, int count, enum fbs_rule rule)
{
    words sum = all_words(0);

    for (int i = 0; i < count; i += LANES)
        store_halves(covers + i, take_covers(cells + i, &sum, rule));
}

/* Some rows of cells, and the pixels that they stand for. */
struct strip {
    uint32_t *cells;
    ptrdiff_t cell_stride, pixel_offset;
    int rows;
};

/*
 * `sums` has the area that each row has summed so far; it is NULL if the columns are the whole row.
 */
FBS_INLINE void paint_touched(const struct vector_brush *target, struct strip strip,
                              struct fbs_span columns, uint32_t *sums, enum fbs_rule rule)
{
    ptrdiff_t last = columns.x0 + ((columns.x1 - 1 - columns.x0) & -LANES);
    words last_alpha = only_first(columns.x1 - (int)last, target->alpha);
    uint32_t *cells = strip.cells;
    ptrdiff_t row = strip.pixel_offset;

    for (int i = 0; i < strip.rows; i++, cells += strip.cell_stride, row += target->stride) {
        words sum = all_words(sums ? sums[i] : 0);

        for (ptrdiff_t x = columns.x0; x < last; x += LANES)
            paint(target, row + x, to_weight(take_covers(cells + x, &sum, rule), target->alpha));
        paint(target, row + last, to_weight(take_covers(cells + last, &sum, rule), last_alpha));
        if (sums)
            sums[i] = first_lane(sum);
    }
}

/* No edge crosses a gap, so each of its rows has one coverage, which is often none. */
FBS_INLINE void paint_gap(const struct vector_brush *target, struct strip strip,
                          struct fbs_span columns, const uint32_t *sums, enum fbs_rule rule)
{
    ptrdiff_t at = strip.pixel_offset + columns.x0;
    uint32_t any = 0;

#pragma GCC unroll 8
    for (int i = 0; i < FBS_STRIP_ROWS; i++)
        any |= sums[i];
    for (int i = 0; any && i < strip.rows; i++, at += target->stride) {
        uint32_t cover = first_lane(to_cover(all_words(sums[i]), rule));

        if (cover)
            paint_run(target, at, columns.x1 - columns.x0, cover);
    }
}

/* Takes runs of equal bits in turn. There are fewer than 64 blocks. */
FBS_INLINE void paint_blocks(const struct vector_brush *target, struct strip strip, int width,
                             uint64_t touched, int block_bits, enum fbs_rule rule)
{
    uint32_t sums[FBS_STRIP_ROWS] = {0};

    for (int x = 0; x < width;) {
        int blocks = __builtin_ctzll((touched & 1 ? ~touched : touched) | UINT64_C(1) << 63);
        struct fbs_span columns = {x, fbs_min(x + (blocks << block_bits), width)};

        if (touched & 1)
            paint_touched(target, strip, columns, sums, rule);
        else if (x > 0)
            paint_gap(target, strip, columns, sums, rule);
        touched >>= blocks;
        x = columns.x1;
    }
}

FBS_INLINE void paint_cells_with(const struct fbs_brush *brush, const struct fbs_cells *cells,
                                 enum fbs_rule rule, bool clipped)
{
    struct vector_brush target = load_brush(brush, clipped);
    int width = cells->box.x1 - cells->box.x0, height = cells->box.y1 - cells->box.y0;
    struct strip all = {cells->at, cells->stride,
                        fbs_brush_offset(brush, cells->box.x0, cells->box.y0), height};

    if (!cells->block_bits)
        paint_touched(&target, all, (struct fbs_span){0, width}, NULL, rule);
    for (int top = 0; cells->block_bits && top < height; top += FBS_STRIP_ROWS) {
        struct strip strip = {all.cells + top * all.cell_stride, all.cell_stride,
                              all.pixel_offset + top * target.stride,
                              fbs_min(FBS_STRIP_ROWS, height - top)};

        paint_blocks(&target, strip, width, cells->touched[top / FBS_STRIP_ROWS], cells->block_bits,
                     rule);
    }
    /* The spare cell has been cleared already if the last vector of every row took it in. */
    for (int row = 0; (cells->block_bits || width % LANES == 0) && row < height; row++)
        all.cells[row * all.cell_stride + width] = 0;
}

static void paint_cells(const struct fbs_brush *brush, const struct fbs_cells *cells,
                        enum fbs_rule rule)
{
    if (!brush->clip && rule == FBS_RULE_NONZERO)
        paint_cells_with(brush, cells, FBS_RULE_NONZERO, false);
    else
        paint_cells_with(brush, cells, rule, brush->clip);
}
