/*
 * A limit on the work of one frame, such as its steps or its edges, which several threads may be
 * charged against at once.
 */
#ifndef FBS_BASE_QUOTA_H
#define FBS_BASE_QUOTA_H

#include <stdatomic.h>

#include "base/error.h"

/* A thread subtracts from the shared quota this much at a time, to avoid contention for it. */
#define FBS_QUOTA_BATCH 65536

struct fbs_quota {
    atomic_int left; /* negative once it is exceeded */
};

/*
 * One thread's charges against a quota. Once every counter is flushed, one of them has failed if
 * and only if the total is over the limit, so the result does not depend on the number of threads.
 */
struct fbs_quota_counter {
    struct fbs_quota *quota;
    const char *message; /* the error, which names the limit */
    int64_t pending;     /* not yet subtracted */
};

/* Errors: LIMIT. */
enum fbs_status fbs_quota_flush(struct fbs_quota_counter *counter);

static inline enum fbs_status fbs_quota_charge(struct fbs_quota_counter *counter, int64_t amount)
{
    counter->pending += amount;
    return counter->pending < FBS_QUOTA_BATCH ? FBS_OK : fbs_quota_flush(counter);
}

#endif
