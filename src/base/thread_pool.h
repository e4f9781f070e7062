/*
 * The process's one pool of worker threads, and the parallel for loop that runs on it. Threads
 * start when a job first needs them, sleep between jobs, and end when the last user lets go of the
 * pool.
 */
#ifndef FBS_BASE_THREAD_POOL_H
#define FBS_BASE_THREAD_POOL_H

#include <pthread.h>

#include "base/cancel.h"
#include "base/error.h"

#define FBS_MAX_THREADS 64

struct fbs_job {
    /* `worker` is 0 on the calling thread, and below `workers` on any. */
    enum fbs_status (*run)(void *context, int task, int worker, struct fbs_cancel_check *cancel);
    void *context;
    int tasks, workers;
};

/* Whoever runs jobs of more than one worker must hold the pool meanwhile. */
void fbs_thread_pool_retain(void);
void fbs_thread_pool_release(void);

/*
 * Returns when every task is done, one has failed, or `cancel` says to stop; only the calling
 * thread asks it. If a thread is busy, slow to wake or cannot be started, the others do its share.
 */
enum fbs_status fbs_parallel_for(const struct fbs_job *job, struct fbs_cancel_check *cancel);

/* Starts a thread with a small stack, on which signals are blocked. False if that failed. */
bool fbs_thread_start(pthread_t *thread, void *(*run)(void *context), void *context);

/* The processors that this process may use. */
int fbs_count_processors(void);

#endif
