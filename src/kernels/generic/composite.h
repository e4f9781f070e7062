/* Blends a colour for each pixel into a band, in any mode. */

/* 0 to 255, in the low byte, as a coverage. */
FBS_INLINE words byte_to_cover(words value)
{
    value &= 255;
    return ((value << 8 | value) + 1) >> 1;
}

/* Each channel times alpha and coverage. In floats, since a flipped bit shows any error. */
FBS_INLINE words bits_to_flip(const struct vector_brush *target, ptrdiff_t at, words color,
                              words masked)
{
    floats opacity = to_floats(target->alpha) / (255.0f * 255 * FBS_FULL_ALPHA);
    floats share = to_floats((color >> 24) * (masked & 255)) * opacity;
    words bits = all_words(0);

    if (target->clipped)
        share *= to_floats(load(target->clip + at) & 255) / 255;
#pragma GCC unroll 3
    for (int shift = 0; shift < 24; shift += 8)
        bits |= to_words(to_floats(color >> shift & 255) * share + 0.5f) << shift;
    return bits;
}

static void composite(const struct fbs_brush *brush, int x, int y, int count,
                      const fbs_color *colors, uint32_t *mask, enum fbs_mode mode)
{
    struct vector_brush target = load_brush(brush, brush->clip);
    ptrdiff_t at = fbs_brush_offset(brush, x, y);
    words full = all_words(FBS_FULL_ALPHA);

    for (int i = 0; i < count; i += LANES, at += LANES) {
        words color = load(colors + i), masked = only_first(count - i, load(mask + i));
        words cover = byte_to_cover(masked);
        /* The colour's alpha times the brush's, as a coverage; full stays full. */
        words strength = byte_to_cover(color >> 24) * (target.alpha + 1) >> 16;

        store(mask + i, load(mask + i) ^ masked);
        if (mode == FBS_MODE_XOR) {
            store(target.pixels + at,
                  load(target.pixels + at) ^ bits_to_flip(&target, at, color, masked));
        } else if (mode == FBS_MODE_COPY) {
            target.color = blend(all_words(0), color | FBS_OPAQUE, to_weight(strength, full));
            paint(&target, at, to_weight(cover, full));
        } else {
            target.color = color | FBS_OPAQUE;
            paint(&target, at, to_weight(cover * strength >> 15, full));
        }
    }
}

/* The weight that composite() gives a colour where the mask is full, in fewer steps. */
FBS_INLINE words weigh_color(words color, words alpha, bool faded)
{
    words scaled = spread_high_byte(color), full = all_words(UINT32_MAX);

    /* Multiplying by `full` subtracts 1 from all but 0. */
    if (!faded)
        return pair_halve(pair_fraction(scaled, full));
    return pair_fraction(
        pair_fraction(pair_subtract(scaled, pair_halve(scaled)), pair_low(alpha + 1)), full);
}

FBS_INLINE void composite_box_with(const struct fbs_brush *brush, struct fbs_box box,
                                   const fbs_color *colors, ptrdiff_t stride, bool opaque,
                                   bool faded, bool clipped)
{
    struct vector_brush target = load_brush(brush, clipped);
    words weight = weigh_color(all_words(FBS_OPAQUE), target.alpha, faded);
    ptrdiff_t row = fbs_brush_offset(brush, box.x0, box.y0);
    int width = box.x1 - box.x0, whole = width & -LANES;

    for (int y = box.y0; y < box.y1; y++, row += target.stride, colors += stride) {
#pragma GCC unroll 2
        for (ptrdiff_t i = 0; i < whole; i += LANES) {
            words color = load(colors + i);

            target.color = opaque ? color : color | FBS_OPAQUE;
            paint(&target, row + i, opaque ? weight : weigh_color(color, target.alpha, faded));
        }
        if (whole == width)
            continue;

        words color = load(colors + whole);

        target.color = color | FBS_OPAQUE;
        paint(&target, row + whole,
              only_first(width - whole, weigh_color(color, target.alpha, faded)));
    }
}

static void composite_box(const struct fbs_brush *brush, struct fbs_box box,
                          const fbs_color *colors, ptrdiff_t stride, bool opaque)
{
    bool faded = brush->alpha < FBS_FULL_ALPHA;

    if (!brush->clip && opaque && faded)
        composite_box_with(brush, box, colors, stride, true, true, false);
    else if (!brush->clip && !faded)
        composite_box_with(brush, box, colors, stride, false, false, false);
    else
        composite_box_with(brush, box, colors, stride, false, faded, brush->clip);
}

static void composite_out(uint32_t *out, const uint32_t *under, const fbs_color *colors, int count,
                          uint32_t alpha, uint32_t set_bits)
{
    for (ptrdiff_t i = 0; i < count; i += LANES) {
        words color = load(colors + i);
        words weight = weigh_color(color, all_words(alpha), alpha < FBS_FULL_ALPHA);

        store(out + i, blend(load(under + i), color | FBS_OPAQUE, weight) | set_bits);
    }
}
