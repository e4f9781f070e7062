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
        store(colors + i, color);
    }
}

/* 0 to 255, in the low byte, as a coverage. */
INLINE words byte_to_cover(words value)
{
    value &= 255;
    return ((value << 8 | value) + 1) >> 1;
}

static void composite(const struct fbs_brush *brush, int x, int y, int count,
                      const fbs_color *colors, uint32_t *mask, enum fbs_mode mode)
{
    struct ink ink = dip(brush);
    ptrdiff_t at = fbs_brush_offset(brush, x, y);
    words zero = all_words(0);

    for (int i = 0; i < count; i += LANES, at += LANES) {
        words color = load(colors + i), masked = load(mask + i), pixels = load(ink.pixels + at);
        words cover = only_first(count - i, byte_to_cover(masked));
        /* The colour's alpha times the brush's, as a coverage; full stays full. */
        words strength = byte_to_cover(color >> 24) * (ink.alpha + 1) >> 16;

        store(mask + i, first_then(count - i, zero, masked));
        color |= FBS_OPAQUE;
        if (mode == FBS_MODE_COPY)
            color = blend(zero, color, to_weight(strength, all_words(FBS_FULL_ALPHA)));
        else
            cover = cover * strength >> 15;

        words weight = clip_weight(&ink, at, to_weight(cover, all_words(FBS_FULL_ALPHA)));

        if (mode == FBS_MODE_XOR)
            store(ink.pixels + at, pixels ^ (blend(zero, color, weight) & ~FBS_OPAQUE));
        else
            store(ink.pixels + at, blend(pixels, color, weight));
    }
}
