/* The times of an event loop, which are nanoseconds of CLOCK_MONOTONIC. */
#ifndef FBS_BASE_CLOCK_H
#define FBS_BASE_CLOCK_H

#include <stdint.h>
#include <time.h>

#define FBS_SECOND INT64_C(1000000000)
#define FBS_MILLISECOND INT64_C(1000000)
#define FBS_NEVER INT64_MAX

static inline int64_t fbs_read_clock(clockid_t clock)
{
    struct timespec time = {0};

    clock_gettime(clock, &time);
    return time.tv_sec * FBS_SECOND + time.tv_nsec;
}

static inline int64_t fbs_now(void)
{
    return fbs_read_clock(CLOCK_MONOTONIC);
}

static inline int64_t fbs_earlier(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

#endif
