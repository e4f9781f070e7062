/* Allocation with checked sizes. Failures set the error message; free() releases everything. */
#ifndef FBS_BASE_MEMORY_H
#define FBS_BASE_MEMORY_H

#include <stdlib.h>

#include "base/compiler.h"
#include "base/error.h"

#define FBS_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* `count` zeroed elements, or NULL. */
void *fbs_allocate(size_t count, size_t size);

char *fbs_duplicate(const char *text);

/* Filling a large allocation is mostly page faults, which this hint to the kernel makes fewer. */
void fbs_prefer_huge_pages(void *memory, size_t size);

/*
 * `size` bytes that need not be zero, or NULL, for a caller that writes them all at once. A large
 * block comes with its pages mapped, and may take up to a huge page more than was asked for.
 */
void *fbs_allocate_to_fill(size_t size);

/*
 * `size` zeroed bytes, or NULL. Those of a screen lie on whole huge pages, where the kernel has
 * them, which makes the first frame much quicker. `*allocation` is what to free.
 */
void *fbs_allocate_pixels(size_t size, void **allocation);

/* The least that fbs_grow() raises a capacity to. */
static inline size_t fbs_grown_capacity(size_t capacity)
{
    return capacity + capacity / 2 + 16;
}

/* `array` is the address of the pointer to the elements. A failure leaves them as they were. */
enum fbs_status fbs_grow(void *array, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` elements in a growing array. New ones are not zeroed. */
#define FBS_RESERVE(array, capacity, needed)                                                       \
    ((needed) <= (capacity)                                                                        \
         ? FBS_OK                                                                                  \
         : fbs_grow(&(array), &(capacity), needed, sizeof(__typeof__(*(array)))))

#endif
