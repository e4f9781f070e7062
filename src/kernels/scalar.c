/*
 * The kernels, one pixel at a time. They are written once, in kernels/, over the few operations
 * below. This file defines what each operation means; an instruction set must match it exactly.
 */
#include <string.h>

#include "kernels/kernels.h"

#define KERNELS fbs_kernels_scalar
#define KERNELS_NAME "scalar"
#define LANES 1

/* LANES numbers side by side, on which C's operators work lane by lane. */
typedef uint32_t words;
typedef float floats;

FBS_INLINE words all_words(uint32_t value)
{
    return value;
}

FBS_INLINE floats all_floats(float value)
{
    return value;
}

/* 0, 1, 2, ... */
FBS_INLINE words lane_numbers(void)
{
    return 0;
}

/* Words are taken as signed from here to abs_words(). */
FBS_INLINE floats to_floats(words a)
{
    return (float)(int32_t)a;
}

/* Truncates. */
FBS_INLINE words to_words(floats a)
{
    return (words)(int32_t)a;
}

FBS_INLINE words shift_signed(words a, int bits)
{
    return (words)((int32_t)a >> bits);
}

/* a scale / b, truncated, by way of double precision. */
FBS_INLINE words scaled_ratio(words a, words b, double scale)
{
    return (words)(int32_t)((int32_t)a * scale / (int32_t)b);
}

FBS_INLINE words min_words(words a, words b)
{
    return (int32_t)a < (int32_t)b ? a : b;
}

FBS_INLINE words max_words(words a, words b)
{
    return (int32_t)a > (int32_t)b ? a : b;
}

FBS_INLINE words abs_words(words a)
{
    return (int32_t)a < 0 ? -a : a;
}

/* These never see NaN. */
FBS_INLINE floats min_floats(floats a, floats b)
{
    return a < b ? a : b;
}

FBS_INLINE floats max_floats(floats a, floats b)
{
    return a > b ? a : b;
}

FBS_INLINE floats sqrt_floats(floats a)
{
    return sqrtf(a);
}

/* The pair operations treat each word as two 16-bit numbers. These two wrap round. */
FBS_INLINE words pair_add(words a, words b)
{
    return ((a + b) & 0xffff) | ((a >> 16) + (b >> 16)) << 16;
}

FBS_INLINE words pair_subtract(words a, words b)
{
    return ((a - b) & 0xffff) | ((a >> 16) - (b >> 16)) << 16;
}

/* Unsigned a b / 65536, rounded down. */
FBS_INLINE words pair_fraction(words a, words b)
{
    return (a & 0xffff) * (b & 0xffff) >> 16 | ((a >> 16) * (b >> 16) & 0xffff0000);
}

/* Signed a b / 32768, rounded half up, for |a| <= 255. */
FBS_INLINE words pair_scale(words a, words b)
{
    int32_t low = ((int16_t)a * (int16_t)b + 0x4000) >> 15;
    int32_t high = ((int16_t)(a >> 16) * (int16_t)(b >> 16) + 0x4000) >> 15;

    return (uint16_t)low | (words)high << 16;
}

/* The low half, in both halves. The high one is zero. */
FBS_INLINE words pair_low(words a)
{
    return a | a << 16;
}

/* Byte 0 is the lowest. */
FBS_INLINE words byte_of(words a, int index)
{
    return a >> 8 * index & 255;
}

/* The highest byte, in all four. */
FBS_INLINE words spread_high_byte(words a)
{
    return (a >> 24) * 0x01010101;
}

FBS_INLINE words pair_halve(words a)
{
    return a >> 1 & 0x7fff7fff;
}

FBS_INLINE words pair_high_bytes(words a)
{
    return a >> 8 & 0x00ff00ff;
}

/* Each low byte moved up, over zeros. */
FBS_INLINE words pair_raise_bytes(words a)
{
    return a << 8 & 0xff00ff00;
}

/* All ones where they are equal, else zero. */
FBS_INLINE words equal_mask(words a, words b)
{
    return a == b ? UINT32_MAX : 0;
}

/* Each lane plus all before it. */
FBS_INLINE words running_sums(words a)
{
    return a;
}

/* The last lane, in all of them. */
FBS_INLINE words all_last(words a)
{
    return a;
}

FBS_INLINE uint32_t first_lane(words a)
{
    return a;
}

FBS_INLINE words reversed(words a)
{
    return a;
}

/* `a` in the first `count` lanes, and `b` in the rest. */
FBS_INLINE words first_then(int count, words a, words b)
{
    return count > 0 ? a : b;
}

/* Each lane from its own offset. */
FBS_INLINE words gather(const uint32_t *from, words offsets)
{
    return from[offsets];
}

/* The same for rising offsets that span less than two vectors, all of which may be read. */
FBS_INLINE words gather_near(const uint32_t *from, const uint32_t *offsets)
{
    return from[*offsets];
}

/* A 16-bit number into each lane. */
FBS_INLINE words load_halves(const uint16_t *from)
{
    return *from;
}

/* Stores the low 16 bits of each lane. */
FBS_INLINE void store_halves(void *out, words a)
{
    uint16_t half = (uint16_t)a;

    memcpy(out, &half, sizeof half);
}

/* out[c * FBS_MAX_BAND_ROWS + r] = in[r * stride + c], for r and c below 4. */
FBS_INLINE void transpose_square(uint32_t *out, const uint32_t *in, ptrdiff_t stride)
{
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            out[column * FBS_MAX_BAND_ROWS + row] = in[row * stride + column];
}

#include "kernels/generic/all.h"
