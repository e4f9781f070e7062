/* Hints to the compiler and the processor. None changes a result. */
#ifndef FBS_BASE_COMPILER_H
#define FBS_BASE_COMPILER_H

#include <stddef.h>

/* For hot helpers that must be inlined, or specialized for constant arguments. */
#ifdef __OPTIMIZE_SIZE__ /* -Os */
#define FBS_INLINE static inline
#else
#define FBS_INLINE static inline __attribute__((always_inline))
#endif

/* For a rare case, so that the usual one does not pay for its registers. */
#define FBS_OUT_OF_LINE static __attribute__((noinline))

#define FBS_CACHE_LINE ((size_t)64)

/* Inlined by force: GCC takes a function that only prefetches for one that does nothing. */
FBS_INLINE void fbs_prefetch(const void *start, size_t lines)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < lines; i++)
        __builtin_prefetch((const char *)start + i * FBS_CACHE_LINE);
}

#endif
