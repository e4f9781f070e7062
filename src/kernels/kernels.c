#include "kernels/kernels.h"

#include <strings.h>
#if defined HAVE_NEON_KERNELS && defined __arm__
#include <sys/auxv.h>
#endif

#include "base/memory.h"

enum width { SCALAR, BITS_128, BITS_256, BITS_512 };

static enum width find_allowed_width(void)
{
    static const struct {
        const char *name;
        enum width width;
    } caps[] = {{"scalar", SCALAR},
                {"sse2", BITS_128},
                {"neon", BITS_128},
                {"avx2", BITS_256},
                {"avx512", BITS_512}};
    const char *cap = getenv("FBSCENE_SIMD");

    if (!cap || !*cap)
        return BITS_512;
    for (size_t i = 0; i < FBS_COUNT(caps); i++)
        if (strcasecmp(cap, caps[i].name) == 0)
            return caps[i].width;
    fbs_warn("FBSCENE_SIMD is ignored: it must be scalar, sse2, avx2, avx512 or neon");
    return BITS_512;
}

const struct fbs_kernels *fbs_kernels_choose(void)
{
    enum width allowed = find_allowed_width();

    if (allowed == SCALAR)
        return &fbs_kernels_scalar;
#if defined HAVE_X86_KERNELS
    if (allowed >= BITS_512 && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
        return &fbs_kernels_avx512;
    if (allowed >= BITS_256 && __builtin_cpu_supports("avx2"))
        return &fbs_kernels_avx2;
    return &fbs_kernels_sse2;
#elif defined HAVE_NEON_KERNELS && defined __arm__
    const unsigned long has_neon = 1 << 12; /* C libraries disagree on this bit's name */

    return getauxval(AT_HWCAP) & has_neon ? &fbs_kernels_neon : &fbs_kernels_scalar;
#elif defined HAVE_NEON_KERNELS
    return &fbs_kernels_neon;
#else
    return &fbs_kernels_scalar;
#endif
}
