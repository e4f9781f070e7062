/* The kernels in AVX2. scalar.c says what each operation means. */
#include <immintrin.h>

#define KERNELS fbs_kernels_avx2
#define KERNELS_NAME "avx2"
#define LANES 8

#include "kernels/generic/vectors.h"

FBS_INLINE words min_words(words a, words b)
{
    return (words)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

FBS_INLINE words max_words(words a, words b)
{
    return (words)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

FBS_INLINE words abs_words(words a)
{
    return (words)_mm256_abs_epi32((__m256i)a);
}

FBS_INLINE floats min_floats(floats a, floats b)
{
    return _mm256_min_ps(a, b);
}

FBS_INLINE floats max_floats(floats a, floats b)
{
    return _mm256_max_ps(a, b);
}

FBS_INLINE floats sqrt_floats(floats a)
{
    return _mm256_sqrt_ps(a);
}

FBS_INLINE words pair_fraction(words a, words b)
{
    return (words)_mm256_mulhi_epu16((__m256i)a, (__m256i)b);
}

FBS_INLINE words pair_scale(words a, words b)
{
    return (words)_mm256_mulhrs_epi16((__m256i)a, (__m256i)b);
}

FBS_INLINE words pair_low(words a)
{
    return (words)_mm256_shuffle_epi8((__m256i)a,
                                      (__m256i)((lane_numbers() & 3) * 0x04040404 + 0x01000100));
}

FBS_INLINE words byte_of(words a, int index)
{
    return (words)_mm256_shuffle_epi8((__m256i)a,
                                      (__m256i)((lane_numbers() & 3) * 4 + (0x80808000 + index)));
}

FBS_INLINE words spread_high_byte(words a)
{
    return (words)_mm256_shuffle_epi8((__m256i)a,
                                      (__m256i)((lane_numbers() & 3) * 0x04040404 + 0x03030303));
}

FBS_INLINE words running_sums(words a)
{
    /* Byte shifts stay within each half, so the first half's total is carried over last. */
    a += (words)_mm256_slli_si256((__m256i)a, 4);
    a += (words)_mm256_slli_si256((__m256i)a, 8);

    __m256i totals = _mm256_shuffle_epi32((__m256i)a, 0xff);

    return a + (words)_mm256_permute2x128_si256(totals, totals, 0x08);
}

FBS_INLINE words all_last(words a)
{
    return (words)_mm256_permutevar8x32_epi32((__m256i)a, _mm256_set1_epi32(7));
}

FBS_INLINE words reversed(words a)
{
    return (words)_mm256_permutevar8x32_epi32((__m256i)a, (__m256i)(7 - lane_numbers()));
}

FBS_INLINE words gather(const uint32_t *from, words offsets)
{
    return (words)_mm256_i32gather_epi32((const int *)from, (__m256i)offsets, 4);
}

/* The pairs at offsets `i` and `i + 1`. */
FBS_INLINE __m128 load_two_pairs(const uint32_t *from, const uint32_t *rows,
                                 const uint32_t *columns, int i)
{
    __m128 first = (__m128)_mm_loadl_epi64((const void *)(from + (rows[i] + columns[i])));

    return _mm_loadh_pi(first, (const void *)(from + (rows[i + 1] + columns[i + 1])));
}

/* Plain loads are quicker than the gather instruction, on many processors by far. */
#define HAS_GATHER_PAIRS
FBS_INLINE void gather_pairs(const uint32_t *from, const uint32_t *rows, const uint32_t *columns,
                             words pair[2])
{
    __m256 a = _mm256_set_m128(load_two_pairs(from, rows, columns, 4),
                               load_two_pairs(from, rows, columns, 0));
    __m256 b = _mm256_set_m128(load_two_pairs(from, rows, columns, 6),
                               load_two_pairs(from, rows, columns, 2));

    pair[0] = (words)_mm256_shuffle_ps(a, b, _MM_SHUFFLE(2, 0, 2, 0));
    pair[1] = (words)_mm256_shuffle_ps(a, b, _MM_SHUFFLE(3, 1, 3, 1));
}

FBS_INLINE words gather_near(const uint32_t *from, const uint32_t *offsets)
{
    const __m256i *window = (const void *)(from + *offsets);
    __m256i lanes = (__m256i)((words)_mm256_loadu_si256((const void *)offsets) - *offsets);
    __m256i first = _mm256_permutevar8x32_epi32(_mm256_loadu_si256(window), lanes);

    if (offsets[LANES - 1] - offsets[0] < LANES)
        return (words)first;

    __m256i second = _mm256_permutevar8x32_epi32(_mm256_loadu_si256(window + 1), lanes);

    /* The bit that picks the second vector becomes the sign. */
    return (words)_mm256_blendv_ps((__m256)first, (__m256)second, (__m256)((words)lanes << 28));
}

FBS_INLINE words load_halves(const uint16_t *from)
{
    return (words)_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)from));
}

#define FLOOR_REALS _mm256_floor_pd
#define MIN_REALS _mm256_min_pd
#define MAX_REALS _mm256_max_pd

#include "kernels/generic/all.h"
