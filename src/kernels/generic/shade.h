/* Paints that vary from pixel to pixel, and the modes that are more than a blend. */

static void shade_gradient(fbs_color *colors, int x, int count, const struct fbs_gradient_row *from)
{
    struct fbs_gradient_row row = *from;

    for (int i = 0; i < count; i += LANES) {
        floats column = count_from(x + i);
        floats position = column * row.du + row.u0;
        floats channels[4];
        words color = all_words(0);

        if (row.radial) {
            floats v = column * row.dv + row.v0;

            position = sqrt_floats(position * position + v * v);
        }
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            channels[c] = all_floats((float)(row.first >> 8 * c & 255) + 0.5f);
        /* Summing every step needs no table and no gather, and keeps sudden changes sharp. */
        for (const struct fbs_ramp_step *step = row.steps; step < row.steps + row.step_count;
             step++) {
            floats share = clamp_floats((position - step->offset) * step->steepness, all_floats(0),
                                        all_floats(1));

#pragma GCC unroll 4
            for (int c = 0; c < 4; c++)
                channels[c] += share * step->change[c];
        }
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            color |= to_words(channels[c]) << 8 * c;
        store(colors + i,
              count - i >= LANES ? color : first_then(count - i, color, load(colors + i)));
    }
}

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
