/* The operations of scalar.c that the compiler can build for any vector of LANES words. */
#include <string.h>

#include "kernels/kernels.h"

typedef uint32_t words __attribute__((vector_size(4 * LANES)));
typedef int32_t signed_words __attribute__((vector_size(4 * LANES)));
typedef uint16_t pairs __attribute__((vector_size(4 * LANES)));
typedef uint16_t halves __attribute__((vector_size(2 * LANES)));
typedef float floats __attribute__((vector_size(4 * LANES)));
typedef double doubles __attribute__((vector_size(8 * LANES)));
typedef uint32_t quad __attribute__((vector_size(16)));

FBS_INLINE words all_words(uint32_t value)
{
    return value + (words){0};
}

FBS_INLINE floats all_floats(float value)
{
    return value - (floats){0};
}

FBS_INLINE words lane_numbers(void)
{
    static const uint32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    words result;

    memcpy(&result, numbers, sizeof result);
    return result;
}

FBS_INLINE floats to_floats(words a)
{
    return __builtin_convertvector((signed_words)a, floats);
}

FBS_INLINE words to_words(floats a)
{
    return (words) __builtin_convertvector(a, signed_words);
}

FBS_INLINE words shift_signed(words a, int bits)
{
    return (words)((signed_words)a >> bits);
}

FBS_INLINE words scaled_ratio(words a, words b, double scale)
{
    doubles ratio = __builtin_convertvector((signed_words)a, doubles) * scale /
                    __builtin_convertvector((signed_words)b, doubles);

    return (words) __builtin_convertvector(ratio, signed_words);
}

FBS_INLINE words pair_add(words a, words b)
{
    return (words)((pairs)a + (pairs)b);
}

FBS_INLINE words pair_subtract(words a, words b)
{
    return (words)((pairs)a - (pairs)b);
}

FBS_INLINE words pair_halve(words a)
{
    return (words)((pairs)a >> 1);
}

FBS_INLINE words pair_high_bytes(words a)
{
    return (words)((pairs)a >> 8);
}

FBS_INLINE words pair_raise_bytes(words a)
{
    return (words)((pairs)a << 8);
}

FBS_INLINE words equal_mask(words a, words b)
{
    return (words)(a == b);
}

FBS_INLINE uint32_t first_lane(words a)
{
    return a[0];
}

FBS_INLINE words first_then(int count, words a, words b)
{
    words first = (words)((signed_words)lane_numbers() < count);

    return (a & first) | (b & ~first);
}

#if LANES == 4
/* These instruction sets load one lane at a time. */
FBS_INLINE words gather(const uint32_t *from, words offsets)
{
    return (words){from[offsets[0]], from[offsets[1]], from[offsets[2]], from[offsets[3]]};
}

FBS_INLINE words gather_near(const uint32_t *from, const uint32_t *offsets)
{
    return (words){from[offsets[0]], from[offsets[1]], from[offsets[2]], from[offsets[3]]};
}
#endif

FBS_INLINE void store_halves(void *out, words a)
{
    halves low = __builtin_convertvector(a, halves);

    memcpy(out, &low, sizeof low);
}

FBS_INLINE void transpose_square(uint32_t *out, const uint32_t *in, ptrdiff_t stride)
{
    quad rows[4];

    for (int i = 0; i < 4; i++)
        memcpy(&rows[i], in + i * stride, sizeof(quad));
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++) {
        quad column = {rows[0][i], rows[1][i], rows[2][i], rows[3][i]};

        memcpy(out + (ptrdiff_t)i * FBS_MAX_BAND_ROWS, &column, sizeof column);
    }
}
