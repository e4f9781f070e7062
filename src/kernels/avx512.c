/* The kernels in AVX-512. scalar.c says what each operation means. */
#include <immintrin.h>

#define KERNELS fbs_kernels_avx512
#define KERNELS_NAME "avx512"
#define LANES 16

#include "kernels/generic/vectors.h"

FBS_INLINE words min_words(words a, words b)
{
    return (words)_mm512_min_epi32((__m512i)a, (__m512i)b);
}

FBS_INLINE words max_words(words a, words b)
{
    return (words)_mm512_max_epi32((__m512i)a, (__m512i)b);
}

FBS_INLINE words abs_words(words a)
{
    return (words)_mm512_abs_epi32((__m512i)a);
}

FBS_INLINE floats min_floats(floats a, floats b)
{
    return _mm512_min_ps(a, b);
}

FBS_INLINE floats max_floats(floats a, floats b)
{
    return _mm512_max_ps(a, b);
}

FBS_INLINE floats sqrt_floats(floats a)
{
    return _mm512_sqrt_ps(a);
}

FBS_INLINE words pair_fraction(words a, words b)
{
    return (words)_mm512_mulhi_epu16((__m512i)a, (__m512i)b);
}

FBS_INLINE words pair_scale(words a, words b)
{
    return (words)_mm512_mulhrs_epi16((__m512i)a, (__m512i)b);
}

FBS_INLINE words pair_low(words a)
{
    return (words)_mm512_shuffle_epi8((__m512i)a,
                                      (__m512i)((lane_numbers() & 3) * 0x04040404 + 0x01000100));
}

FBS_INLINE words byte_of(words a, int index)
{
    return (words)_mm512_shuffle_epi8((__m512i)a,
                                      (__m512i)((lane_numbers() & 3) * 4 + (0x80808000 + index)));
}

FBS_INLINE words spread_high_byte(words a)
{
    return (words)_mm512_shuffle_epi8((__m512i)a,
                                      (__m512i)((lane_numbers() & 3) * 0x04040404 + 0x03030303));
}

FBS_INLINE words running_sums(words a)
{
    __m512i zero = _mm512_setzero_si512();

    a += (words)_mm512_alignr_epi32((__m512i)a, zero, 16 - 1);
    a += (words)_mm512_alignr_epi32((__m512i)a, zero, 16 - 2);
    a += (words)_mm512_alignr_epi32((__m512i)a, zero, 16 - 4);
    return a + (words)_mm512_alignr_epi32((__m512i)a, zero, 16 - 8);
}

FBS_INLINE words all_last(words a)
{
    return (words)_mm512_permutexvar_epi32(_mm512_set1_epi32(15), (__m512i)a);
}

FBS_INLINE words reversed(words a)
{
    return (words)_mm512_permutexvar_epi32((__m512i)(15 - lane_numbers()), (__m512i)a);
}

FBS_INLINE words gather(const uint32_t *from, words offsets)
{
    return (words)_mm512_i32gather_epi32((__m512i)offsets, from, 4);
}

FBS_INLINE words gather_near(const uint32_t *from, const uint32_t *offsets)
{
    const uint32_t *window = from + *offsets;
    words lanes = (words)_mm512_loadu_si512(offsets) - *offsets;

    return (words)_mm512_permutex2var_epi32(_mm512_loadu_si512(window), (__m512i)lanes,
                                            _mm512_loadu_si512(window + LANES));
}

FBS_INLINE words load_halves(const uint16_t *from)
{
    return (words)_mm512_cvtepu16_epi32(_mm256_loadu_si256((const void *)from));
}

#define FLOOR_REALS _mm512_floor_pd
#define MIN_REALS _mm512_min_pd
#define MAX_REALS _mm512_max_pd

#include "kernels/generic/all.h"
