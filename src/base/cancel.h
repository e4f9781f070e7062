/*
 * Cancelling a long computation. It reports the work that it does, and every few milliseconds the
 * callback of whoever started it is asked whether to stop.
 */
#ifndef FBS_BASE_CANCEL_H
#define FBS_BASE_CANCEL_H

#include <stdbool.h>
#include <stdint.h>

/* Units of work between two calls of should_stop. A unit is roughly a nanosecond, so this is
 * milliseconds. */
#define FBS_CANCEL_CHECK_PERIOD 4000000

/* Each thread needs its own. A zeroed one never stops anything. */
struct fbs_cancel_check {
    bool (*should_stop)(void *context);
    void *context;
    int64_t work;
    bool stopped;
};

/* Accounts for `work` more units; true once should_stop has returned true. */
static inline bool fbs_cancel_requested(struct fbs_cancel_check *cancel, int64_t work)
{
    cancel->work += work;
    if (cancel->work >= FBS_CANCEL_CHECK_PERIOD) {
        cancel->work = 0;
        if (cancel->should_stop && cancel->should_stop(cancel->context))
            cancel->stopped = true;
    }
    return cancel->stopped;
}

#endif
