/* A parallel for loop: runs the numbered tasks of a job on several threads. */
#ifndef FBS_BASE_THREAD_POOL_H
#define FBS_BASE_THREAD_POOL_H

#include "base/cancel.h"
#include "base/error.h"

#define FBS_MAX_THREADS 64

struct fbs_job {
    /* `worker` is 0 on the calling thread, and below `workers` on any. */
    enum fbs_status (*run)(void *context, int task, int worker, struct fbs_cancel_check *cancel);
    void *context;
    int tasks, workers;
};

/*
 * Returns when every task is done, one has failed, or `cancel check` has expired, which only the
 * calling thread asks. If a thread cannot be started, the others do its share.
 */
enum fbs_status fbs_parallel_for(const struct fbs_job *job, struct fbs_cancel_check *cancel);

/* The processors that this process may use. */
int fbs_count_processors(void);

#endif
