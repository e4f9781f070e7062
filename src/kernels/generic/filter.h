/*
 * The image filter: each pixel is the average of a box of the image, which is a tap for each column
 * times a tap for each row. A vector holds neighbouring pixels, and each lane sums its own taps in
 * the same order, so the width of the vector changes no result.
 */

/* Positions need double precision. These vectors are as many bytes wide as the others. */
#define REAL_LANES ((LANES + 1) / 2)

typedef double reals __attribute__((vector_size(8 * REAL_LANES)));
typedef int64_t real_masks __attribute__((vector_size(8 * REAL_LANES)));
typedef int32_t narrow_words __attribute__((vector_size(4 * REAL_LANES)));
typedef float narrow_floats __attribute__((vector_size(4 * REAL_LANES)));

FBS_INLINE reals all_reals(double value)
{
    return value - (reals){0};
}

FBS_INLINE reals choose_reals(real_masks mask, reals set, reals clear)
{
    return (reals)(((real_masks)set & mask) | ((real_masks)clear & ~mask));
}

/* Both give `b` if either is NaN. */
FBS_INLINE reals min_reals(reals a, reals b)
{
#ifdef MIN_REALS
    return MIN_REALS(a, b);
#else
    return choose_reals((real_masks)(a < b), a, b);
#endif
}

FBS_INLINE reals max_reals(reals a, reals b)
{
#ifdef MAX_REALS
    return MAX_REALS(a, b);
#else
    return choose_reals((real_masks)(a > b), a, b);
#endif
}

FBS_INLINE reals clamp_reals(reals value, double low, double high)
{
    return min_reals(max_reals(value, all_reals(low)), all_reals(high));
}

/* For values within 2^51. Adding the constant rounds away the fraction. */
FBS_INLINE reals floor_reals(reals value)
{
#ifdef FLOOR_REALS
    return FLOOR_REALS(value);
#else
    reals nearest = value + 0x1.8p52 - 0x1.8p52;

    return nearest - choose_reals((real_masks)(nearest > value), all_reals(1), all_reals(0));
#endif
}

FBS_INLINE reals first_centers(int x)
{
    static const double centers[] = {0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5};
    reals first;

    memcpy(&first, centers, sizeof first);
    return first + (double)x;
}

FBS_INLINE void store_offsets(uint32_t *to, reals offsets)
{
    narrow_words narrow = __builtin_convertvector(offsets, narrow_words);

    memcpy(to, &narrow, sizeof narrow);
}

FBS_INLINE void store_weights(float *to, reals lengths, double reach)
{
    narrow_floats narrow = __builtin_convertvector(lengths * (0.5 / reach), narrow_floats);

    memcpy(to, &narrow, sizeof narrow);
}

FBS_INLINE bool all_below(reals values, double limit)
{
    for (int lane = 0; lane < REAL_LANES; lane++)
        if (!(values[lane] < limit))
            return false;
    return true;
}

/* Makes `taps.count` taps for each pixel. False if that was too few for one of the pixels. */
static bool make_taps(struct fbs_taps taps, int x, int count, struct fbs_filter_axis axis)
{
    reals column = first_centers(x), left_over = all_reals(0);
    double size = axis.size;

    for (int i = 0; i < count; i += REAL_LANES, column += REAL_LANES) {
        reals center = clamp_reals(column * axis.step + axis.row_offset + axis.origin,
                                   -FBS_FARTHEST_SAMPLE, FBS_FARTHEST_SAMPLE);
        reals from = center - axis.reach, to = center + axis.reach, index = floor_reals(from);

        for (ptrdiff_t at = i; at < taps.count * taps.stride; at += taps.stride, index += 1) {
            reals end = min_reals(index + 1, to);
            reals folded = axis.tiled ? index - floor_reals(index / size) * size
                                      : clamp_reals(index, 0, size - 1);

            store_offsets(taps.offsets + at, folded * (double)axis.pitch);
            store_weights(taps.weights + at, end - from, axis.reach);
            from = end;
        }
        left_over = max_reals(left_over, to - from);
    }
    return all_below(left_over, DBL_TRUE_MIN);
}

/* The same for two taps, no tiles, and positions that fit an int, as when a picture is turned. */
static bool make_two_taps(struct fbs_taps taps, int x, int count, struct fbs_filter_axis axis)
{
    reals column = first_centers(x), longest = all_reals(0);
    words zero = all_words(0), last = all_words((uint32_t)axis.size - 1);

    for (int i = 0; i < count; i += REAL_LANES, column += REAL_LANES) {
        reals center = column * axis.step + axis.row_offset + axis.origin;
        reals from = center - axis.reach, to = center + axis.reach, index = floor_reals(from);
        reals middle = min_reals(index + 1, to);

        store_offsets(taps.offsets + i, index);
        store_weights(taps.weights + i, middle - from, axis.reach);
        store_weights(taps.weights + taps.stride + i, to - middle, axis.reach);
        longest = max_reals(longest, to - middle);
    }
    for (int i = 0; i < count; i += LANES) {
        words index = load(taps.offsets + i);

        store(taps.offsets + i, min_words(max_words(index, zero), last) * (uint32_t)axis.pitch);
        store(taps.offsets + taps.stride + i,
              min_words(max_words(index + 1, zero), last) * (uint32_t)axis.pitch);
    }
    return all_below(longest, 1);
}

static void find_taps(struct fbs_taps *taps, int x, int count, const struct fbs_filter_axis *axis)
{
    count = (count + LANES - 1) & -LANES;

    double farthest = fabs(axis->step) * (x + count) + fabs(axis->row_offset) + fabs(axis->origin);

    /* A box as wide as two reaches mostly touches this many pixels, and at times one more. */
    taps->count = (int)(2 * axis->reach + 0.75) + 1;
    if (taps->count == 2 && !axis->tiled && farthest < 1e9 && make_two_taps(*taps, x, count, *axis))
        return;
    while (!make_taps(*taps, x, count, *axis))
        taps->count++;
}

#ifndef HAS_GATHER_PAIRS
/* The pixel at each offset, and the one after it. */
FBS_INLINE void gather_pairs(const uint32_t *from, const uint32_t *rows, const uint32_t *columns,
                             words pair[2])
{
    pair[0] = gather(from, load(rows) + load(columns));
    pair[1] = gather(from + 1, load(rows) + load(columns));
}
#endif

/* How the pixels of a tap are loaded. */
enum access {
    ACCESS_ANY,
    ACCESS_UPRIGHT, /* see struct fbs_filter */
    ACCESS_PAIRS,   /* there are two columns, which are neighbours or, at the border, the same */
};

/* Weighted by alpha, or the colour of invisible pixels would bleed into their neighbours. */
FBS_INLINE words average(const struct fbs_filter *filter, ptrdiff_t i, int rows, int columns,
                         bool opaque, enum access access)
{
    /* Adding to a negative zero changes nothing, so the compiler may leave that out. */
    floats alpha = all_floats(-0.0f), red = alpha, green = alpha, blue = alpha;
    const uint32_t *first_offsets = filter->columns.offsets + i;

#pragma GCC unroll 2
    for (int j = 0; j < rows; j++) {
        ptrdiff_t row = j * filter->rows.stride + (access == ACCESS_UPRIGHT ? 0 : i);
        const uint32_t *row_offsets = filter->rows.offsets + row;
        floats row_weight = access == ACCESS_UPRIGHT ? all_floats(filter->rows.weights[row])
                                                     : load_floats(filter->rows.weights + row);
        words pair[2];

        if (access == ACCESS_PAIRS) {
            gather_pairs(filter->pixels, row_offsets, first_offsets, pair);
            pair[1] = choose(
                equal_mask(load(first_offsets), load(first_offsets + filter->columns.stride)),
                pair[0], pair[1]);
        }
#pragma GCC unroll 2
        for (int k = 0; k < columns; k++) {
            ptrdiff_t column = k * filter->columns.stride + i;
            const uint32_t *offsets = filter->columns.offsets + column;
            words color = access == ACCESS_PAIRS ? pair[k]
                          : access == ACCESS_UPRIGHT
                              ? gather_near(filter->pixels + *row_offsets, offsets)
                              : gather(filter->pixels, load(row_offsets) + load(offsets));
            floats weight = row_weight * load_floats(filter->columns.weights + column) *
                            (opaque ? all_floats(255) : to_floats(color >> 24));

            alpha += weight;
            red += weight * to_floats(byte_of(color, 2));
            green += weight * to_floats(byte_of(color, 1));
            blue += weight * to_floats(color & 255);
        }
    }

    floats scale = 1 / (opaque ? alpha : max_floats(alpha, all_floats(0.5f)));
    words color = (opaque ? all_words(FBS_OPAQUE) : to_words(alpha + 0.5f) << 24) |
                  to_words(red * scale + 0.5f) << 16 | to_words(green * scale + 0.5f) << 8 |
                  to_words(blue * scale + 0.5f);

    /* An alpha under one half leaves no colour. */
    return opaque ? color : color & ~equal_mask(to_words(alpha * 2), all_words(0));
}

FBS_INLINE void filter_with(fbs_color *colors, int count, struct fbs_filter filter, int rows,
                            int columns, bool opaque, enum access access)
{
    for (int i = 0; i < count; i += LANES)
        store_first(colors + i, count - i, average(&filter, i, rows, columns, opaque, access));
}

/* An image that grows has two taps each way, and an opaque one that does is most often a photo. */
static void filter(fbs_color *colors, int count, const struct fbs_filter *filter)
{
    int rows = filter->rows.count, columns = filter->columns.count;
    bool two_by_two = rows == 2 && columns == 2;

    if (filter->upright && two_by_two && filter->opaque)
        filter_with(colors, count, *filter, 2, 2, true, ACCESS_UPRIGHT);
    else if (filter->upright)
        filter_with(colors, count, *filter, rows, columns, false, ACCESS_UPRIGHT);
    else if (two_by_two && !filter->tiled)
        filter_with(colors, count, *filter, 2, 2, false, ACCESS_PAIRS);
    else
        filter_with(colors, count, *filter, rows, columns, false, ACCESS_ANY);
}
