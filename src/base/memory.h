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

/* `array` is the address of the pointer to the elements. A failure leaves them as they were. */
enum fbs_status fbs_grow(void *array, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` elements in a growing array. New ones are not zeroed. */
#define FBS_RESERVE(array, capacity, needed)                                                       \
    ((needed) <= (capacity)                                                                        \
         ? FBS_OK                                                                                  \
         : fbs_grow(&(array), &(capacity), needed, sizeof(__typeof__(*(array)))))

#endif
