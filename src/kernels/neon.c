/*
 * The kernels in NEON, on 32-bit and 64-bit ARM. scalar.c says what each operation means.
 */
#include <arm_neon.h>

#define KERNELS fbs_kernels_neon
#define KERNELS_NAME "neon"
#define LANES 4

#include "kernels/generic/vectors.h"

FBS_INLINE words min_words(words a, words b)
{
    return (words)vminq_s32((int32x4_t)a, (int32x4_t)b);
}

FBS_INLINE words max_words(words a, words b)
{
    return (words)vmaxq_s32((int32x4_t)a, (int32x4_t)b);
}

FBS_INLINE words abs_words(words a)
{
    return (words)vabsq_s32((int32x4_t)a);
}

FBS_INLINE floats min_floats(floats a, floats b)
{
    return (floats)vminq_f32((float32x4_t)a, (float32x4_t)b);
}

FBS_INLINE floats max_floats(floats a, floats b)
{
    return (floats)vmaxq_f32((float32x4_t)a, (float32x4_t)b);
}

FBS_INLINE floats sqrt_floats(floats a)
{
#ifdef __aarch64__
    return (floats)vsqrtq_f32((float32x4_t)a);
#else
    /* 32-bit NEON can only estimate a root. */
    return (floats){sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])};
#endif
}

FBS_INLINE words pair_fraction(words a, words b)
{
    uint32x4_t low = vmull_u16(vget_low_u16((uint16x8_t)a), vget_low_u16((uint16x8_t)b));
    uint32x4_t high = vmull_u16(vget_high_u16((uint16x8_t)a), vget_high_u16((uint16x8_t)b));

    return (words)vcombine_u16(vshrn_n_u32(low, 16), vshrn_n_u32(high, 16));
}

FBS_INLINE words pair_scale(words a, words b)
{
    return (words)vqrdmulhq_s16((int16x8_t)a, (int16x8_t)b);
}

FBS_INLINE words pair_low(words a)
{
    return (words)vsliq_n_u32((uint32x4_t)a, (uint32x4_t)a, 16);
}

FBS_INLINE words byte_of(words a, int index)
{
    return a >> 8 * index & 255;
}

FBS_INLINE words spread_high_byte(words a)
{
    return (a >> 24) * 0x01010101;
}

FBS_INLINE words running_sums(words a)
{
    a += (words)vextq_u32(vdupq_n_u32(0), (uint32x4_t)a, 3);
    return a + (words)vextq_u32(vdupq_n_u32(0), (uint32x4_t)a, 2);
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
    return (words)vmovl_u16(vld1_u16(from));
}

#include "kernels/generic/all.h"
