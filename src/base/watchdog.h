/* Lets the owner of a long computation abandon it. */
#ifndef FBS_BASE_WATCHDOG_H
#define FBS_BASE_WATCHDOG_H

#include <stdbool.h>
#include <stdint.h>

/* Units of work between two questions. A unit is roughly a nanosecond, so this is milliseconds. */
#define FBS_WATCHDOG_PERIOD 4000000

/* Each thread needs its own. A zeroed one never stops anything. */
struct fbs_watchdog {
    bool (*should_stop)(void *context);
    void *context;
    int64_t work;
    bool stopped;
};

/* Accounts for `work` more units; true from the moment that the owner has said to stop. */
static inline bool fbs_watchdog_expired(struct fbs_watchdog *watchdog, int64_t work)
{
    watchdog->work += work;
    if (watchdog->work >= FBS_WATCHDOG_PERIOD) {
        watchdog->work = 0;
        if (watchdog->should_stop && watchdog->should_stop(watchdog->context))
            watchdog->stopped = true;
    }
    return watchdog->stopped;
}

#endif
