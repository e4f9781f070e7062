#include "base/budget.h"

#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include "base/memory.h"

/* Up to here the system is not asked for its limits, so a small scene makes no such calls. */
#define ALWAYS_ALLOWED ((size_t)16 << 20)

static atomic_size_t used;

static uint64_t lower_to_limit(uint64_t bytes, int resource)
{
    struct rlimit limit;

    return getrlimit(resource, &limit) == 0 && limit.rlim_cur < bytes ? limit.rlim_cur : bytes;
}

/* An eighth is left for what is not counted: code, stacks, surfaces and the error's report. */
static uint64_t find_budget(void)
{
    struct sysinfo machine;
    uint64_t bytes = SIZE_MAX;

    if (sysinfo(&machine) == 0)
        bytes = ((uint64_t)machine.totalram + machine.totalswap) * machine.mem_unit;
    bytes = bytes < SIZE_MAX ? bytes : SIZE_MAX;
    return lower_to_limit(lower_to_limit(bytes, RLIMIT_AS), RLIMIT_DATA) / 8 * 7;
}

enum fbs_status fbs_budget_acquire(size_t bytes)
{
    size_t total = atomic_fetch_add(&used, bytes) + bytes;

    if (total >= bytes && (total <= ALWAYS_ALLOWED || total <= find_budget()))
        return FBS_OK;
    fbs_budget_release(bytes);
    return fbs_out_of_memory();
}

void fbs_budget_release(size_t bytes)
{
    atomic_fetch_sub(&used, bytes);
}

void *fbs_budget_allocate(size_t bytes)
{
    if (fbs_budget_acquire(bytes) != FBS_OK)
        return NULL;

    void *memory = fbs_allocate(bytes, 1);

    if (memory)
        fbs_prefer_huge_pages(memory, bytes);
    else
        fbs_budget_release(bytes);
    return memory;
}

void fbs_budget_free(void *memory, size_t bytes)
{
    free(memory);
    fbs_budget_release(bytes);
}

size_t fbs_budget_used(void)
{
    return atomic_load(&used);
}
