#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE_SIZE ((size_t)2 << 20)

void *fbs_allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);

    if (!memory)
        fbs_out_of_memory();
    return memory;
}

char *fbs_duplicate(const char *text)
{
    size_t size = strlen(text) + 1;
    char *copy = fbs_allocate(size, 1);

    return copy ? memcpy(copy, text, size) : NULL;
}

void fbs_prefer_huge_pages(void *memory, size_t size)
{
    if (size < HUGE_PAGE_SIZE)
        return;

    size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);

    madvise((char *)memory - lead, size + lead, MADV_HUGEPAGE);
}

enum fbs_status fbs_grow(void *array, size_t *capacity, size_t needed, size_t size)
{
    size_t count = fbs_grown_capacity(*capacity);
    size_t bytes;
    void *elements;

    if (count < needed)
        count = needed;
    memcpy(&elements, array, sizeof elements);
    elements = __builtin_mul_overflow(count, size, &bytes) ? NULL : realloc(elements, bytes);
    if (!elements)
        return fbs_out_of_memory();
    fbs_prefer_huge_pages(elements, bytes);
    memcpy(array, &elements, sizeof elements);
    *capacity = count;
    return FBS_OK;
}
