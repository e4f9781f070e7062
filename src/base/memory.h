/* Allocation with checked sizes. Failures set the error message; free() releases everything. */
#ifndef FBS_BASE_MEMORY_H
#define FBS_BASE_MEMORY_H

#include <stdlib.h>

#include "base/error.h"

#define FBS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define FBS_CACHE_LINE ((size_t)64)

/* Inlined by force: GCC takes a function that only prefetches for one that does nothing. */
static inline __attribute__((always_inline)) void fbs_prefetch(const void *start, size_t lines)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < lines; i++)
        __builtin_prefetch((const char *)start + i * FBS_CACHE_LINE);
}

/* `count` zeroed elements, or NULL. */
void *fbs_allocate(size_t count, size_t size);

char *fbs_duplicate(const char *text);

/* `array` is the address of the pointer to the elements. A failure leaves them as they were. */
enum fbs_status fbs_grow(void *array, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` elements in a growing array. New ones are not zeroed. */
#define FBS_RESERVE(array, capacity, needed)                                                       \
    ((needed) <= (capacity)                                                                        \
         ? FBS_OK                                                                                  \
         : fbs_grow(&(array), &(capacity), needed, sizeof(__typeof__(*(array)))))

#endif
