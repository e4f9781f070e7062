/* Preloaded into a program that uses glibc, this prints its peaks of memory, in bytes, at exit. */
#include <errno.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *glibc_malloc(size_t size) __asm__("__libc_malloc");
void *glibc_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *glibc_realloc(void *memory, size_t size) __asm__("__libc_realloc");
void *glibc_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");
void glibc_free(void *memory) __asm__("__libc_free");

static atomic_size_t in_use, peak, largest_block;

static void raise_to(atomic_size_t *maximum, size_t value)
{
    size_t highest = atomic_load(maximum);

    while (value > highest && !atomic_compare_exchange_weak(maximum, &highest, value))
        continue;
}

static void *counted(void *memory)
{
    size_t size = malloc_usable_size(memory);

    raise_to(&peak, atomic_fetch_add(&in_use, size) + size);
    raise_to(&largest_block, size);
    return memory;
}

/* The parameters have the names that glibc's headers give them. */
void *malloc(size_t size)
{
    return counted(glibc_malloc(size));
}

void *calloc(size_t nmemb, size_t size)
{
    return counted(glibc_calloc(nmemb, size));
}

void *realloc(void *ptr, size_t size)
{
    size_t before = malloc_usable_size(ptr);
    void *moved = glibc_realloc(ptr, size);

    if (moved || size == 0)
        in_use -= before;
    return counted(moved);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return counted(glibc_memalign(alignment, size));
}

int posix_memalign(void **memptr, size_t alignment, size_t size)
{
    *memptr = aligned_alloc(alignment, size);
    return *memptr ? 0 : ENOMEM;
}

void free(void *ptr)
{
    in_use -= malloc_usable_size(ptr);
    glibc_free(ptr);
}

/* Not getrusage(), whose peak includes that of the parent from before exec(). */
__attribute__((destructor)) static void report(void)
{
    static const char key[] = "VmHWM:";
    char line[256];

    printf("peak_heap=%zu\nlargest_block=%zu\n", atomic_load(&peak), atomic_load(&largest_block));

    FILE *status = fopen("/proc/self/status", "r");

    if (!status)
        return;
    while (fgets(line, sizeof line, status))
        if (strncmp(line, key, strlen(key)) == 0)
            printf("peak_resident=%llu\n", 1024 * strtoull(line + strlen(key), NULL, 10));
    fclose(status);
}
