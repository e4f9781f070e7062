#include "base/memory.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE_SIZE ((size_t)2 << 20)

/* Older C libraries lack it. Kernels before 5.14 refuse it, which does no harm. */
#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23
#endif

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

static void advise(void *memory, size_t size, int advice)
{
    size_t lead = (uintptr_t)memory % (size_t)sysconf(_SC_PAGESIZE);

    madvise((char *)memory - lead, size + lead, advice);
}

void fbs_prefer_huge_pages(void *memory, size_t size)
{
    if (size >= HUGE_PAGE_SIZE)
        advise(memory, size, MADV_HUGEPAGE);
}

void *fbs_allocate_to_fill(size_t size)
{
    size_t rounded = size + -size % HUGE_PAGE_SIZE;

    /* Mapping a huge page takes about as long as mapping small ones for a quarter of its bytes. */
    if (size < HUGE_PAGE_SIZE / 4 || rounded < size)
        return fbs_allocate(size, 1);

    void *memory = aligned_alloc(HUGE_PAGE_SIZE, rounded);

    if (!memory) {
        fbs_out_of_memory();
        return NULL;
    }
    fbs_prefer_huge_pages(memory, rounded);
    advise(memory, size, MADV_POPULATE_WRITE);
    return memory;
}

void *fbs_allocate_pixels(size_t size, void **allocation)
{
    /* To the nearest, so that at most half of a huge page is mapped and not used. */
    size_t huge_pages = (size / (HUGE_PAGE_SIZE / 2) + 1) / 2;

    if (huge_pages == 0)
        return *allocation = fbs_allocate(size, 1);
    /* The rest is room to align the start, and for the bytes that rounding down left out. */
    *allocation =
        fbs_allocate(huge_pages + 1 + (size / HUGE_PAGE_SIZE == huge_pages), HUGE_PAGE_SIZE);
    if (!*allocation)
        return NULL;

    char *pixels = (char *)*allocation + -(uintptr_t)*allocation % HUGE_PAGE_SIZE;

    fbs_prefer_huge_pages(pixels, huge_pages * HUGE_PAGE_SIZE);
    return pixels;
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
