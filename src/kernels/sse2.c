/*
 * The kernels in SSE2, which every x86-64 processor has. scalar.c says what each operation
 * means.
 */
#include <emmintrin.h>

#define KERNELS fbs_kernels_sse2
#define KERNELS_NAME "sse2"
#define LANES 4

#include "kernels/generic/vectors.h"

FBS_INLINE words min_words(words a, words b)
{
    words less = (words)((signed_words)a < (signed_words)b);

    return (a & less) | (b & ~less);
}

FBS_INLINE words max_words(words a, words b)
{
    words less = (words)((signed_words)a < (signed_words)b);

    return (b & less) | (a & ~less);
}

FBS_INLINE words abs_words(words a)
{
    words sign = (words)((signed_words)a >> 31);

    return (a ^ sign) - sign;
}

FBS_INLINE floats min_floats(floats a, floats b)
{
    return _mm_min_ps(a, b);
}

FBS_INLINE floats max_floats(floats a, floats b)
{
    return _mm_max_ps(a, b);
}

FBS_INLINE floats sqrt_floats(floats a)
{
    return _mm_sqrt_ps(a);
}

FBS_INLINE words pair_fraction(words a, words b)
{
    return (words)_mm_mulhi_epu16((__m128i)a, (__m128i)b);
}

FBS_INLINE words pair_scale(words a, words b)
{
    /* There is no rounding multiply before SSSE3: keep one more bit, and round that away. */
    __m128i doubled = _mm_mulhi_epi16(_mm_slli_epi16((__m128i)a, 2), (__m128i)b);

    return (words)_mm_srai_epi16(_mm_add_epi16(doubled, _mm_set1_epi16(1)), 1);
}

FBS_INLINE words pair_low(words a)
{
    return a | a << 16;
}

FBS_INLINE words byte_of(words a, int index)
{
    return a >> 8 * index & 255;
}

FBS_INLINE words spread_high_byte(words a)
{
    return pair_low(a >> 24 | (a >> 24) << 8);
}

FBS_INLINE words running_sums(words a)
{
    a += (words)_mm_slli_si128((__m128i)a, 4);
    return a + (words)_mm_slli_si128((__m128i)a, 8);
}

FBS_INLINE words all_last(words a)
{
    return all_words(a[3]);
}

FBS_INLINE words reversed(words a)
{
    return (words){a[3], a[2], a[1], a[0]};
}

FBS_INLINE words load_halves(const uint16_t *from)
{
    return (words)_mm_unpacklo_epi16(_mm_loadl_epi64((const void *)from), _mm_setzero_si128());
}

#define MIN_REALS _mm_min_pd
#define MAX_REALS _mm_max_pd

#include "kernels/generic/all.h"
