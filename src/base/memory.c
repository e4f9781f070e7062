#include "base/memory.h"

#include <string.h>

void *fbs_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);

    if (!memory)
        fbs_set_error("out of memory");
    return memory;
}

char *fbs_duplicate(const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = fbs_allocate(size, 1);

    return copy ? memcpy(copy, text, size) : NULL;
}

enum fbs_status fbs_grow(void *array, size_t *capacity, size_t needed, size_t size)
{
    size_t count = *capacity + *capacity / 2 + 16;
    size_t bytes;
    void *elements;

    if (count < needed)
        count = needed;
    memcpy(&elements, array, sizeof elements);
    elements = __builtin_mul_overflow(count, size, &bytes) ? NULL : realloc(elements, bytes);
    if (!elements)
        return fbs_fail(FBS_ERROR_MEMORY, "out of memory");
    memcpy(array, &elements, sizeof elements);
    *capacity = count;
    return FBS_OK;
}
