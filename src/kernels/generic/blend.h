/*
 * The one blend that every kernel ends in: each channel becomes pixel + (colour - pixel) * weight.
 *
 * A coverage runs from 0 to FULL_COVER. A weight runs from 0 to 32767, which counts as 1, and fills
 * both halves of its word, because a pixel is blended as two pairs of channels.
 */
#define FULL_COVER 32768
#define EVEN_BYTES 0x00ff00ffu

/* A brush in registers. Stores to pixels could alias the brush itself, and force reloads. */
struct vector_brush {
    uint32_t *pixels;
    const uint32_t *clip;
    ptrdiff_t stride;
    bool clipped, overwrites;
    words color, alpha;
};

FBS_INLINE words load(const void *from)
{
    words value;

    memcpy(&value, from, sizeof value);
    return value;
}

FBS_INLINE floats load_floats(const float *from)
{
    floats value;

    memcpy(&value, from, sizeof value);
    return value;
}

FBS_INLINE void store(void *to, words value)
{
    memcpy(to, &value, sizeof value);
}

/* Stores the first `count` lanes, which may be more than there are, and keeps what follows. */
FBS_INLINE void store_first(uint32_t *to, int count, words value)
{
    store(to, count >= LANES ? value : first_then(count, value, load(to)));
}

FBS_INLINE words choose(words mask, words set, words clear)
{
    return (set & mask) | (clear & ~mask);
}

FBS_INLINE floats clamp_floats(floats value, floats low, floats high)
{
    return min_floats(max_floats(value, low), high);
}

/* first, first + 1, ... */
FBS_INLINE floats count_from(int first)
{
    return to_floats(lane_numbers() + (uint32_t)first);
}

/* Hot kernels are built twice, with `clipped` a constant, to keep its test out of their loops. */
FBS_INLINE struct vector_brush load_brush(const struct fbs_brush *brush, bool clipped)
{
    return (struct vector_brush){brush->pixels,
                                 brush->clip,
                                 brush->stride,
                                 clipped,
                                 !clipped && brush->alpha == FBS_FULL_ALPHA,
                                 all_words(brush->color),
                                 all_words(brush->alpha)};
}

FBS_INLINE words to_weight(words cover, words alpha)
{
    return pair_low(pair_fraction(cover, alpha));
}

FBS_INLINE words blend(words pixels, words color, words weight)
{
    words even = pair_scale(pair_subtract(color & EVEN_BYTES, pixels & EVEN_BYTES), weight);
    words odd = pair_scale(pair_subtract(pair_high_bytes(color), pair_high_bytes(pixels)), weight);

    /* Every channel stays within its byte, so nothing carries. */
    return pair_add(pair_add(pixels, even), pair_raise_bytes(odd));
}

/* Takes away the hidden share, so that a fully open mask changes nothing at all. */
FBS_INLINE words clip_weight(const struct vector_brush *target, ptrdiff_t at, words weight)
{
    return target->clipped ? pair_subtract(weight, pair_fraction(weight, ~load(target->clip + at)))
                           : weight;
}

FBS_INLINE void paint(const struct vector_brush *target, ptrdiff_t at, words weight)
{
    if (LANES == 1 && first_lane(weight) == 0)
        return;
    store(target->pixels + at,
          blend(load(target->pixels + at), target->color, clip_weight(target, at, weight)));
}

FBS_INLINE words only_first(int count, words value)
{
    return first_then(count, value, all_words(0));
}
