/* Shares numbered tasks among threads that live only as long as the job, so none is ever idle. */
#ifndef FBS_CANVAS_CREW_H
#define FBS_CANVAS_CREW_H

#include "base/error.h"
#include "base/watchdog.h"

#define FBS_MAX_THREADS 64

struct fbs_job {
    /* `worker` is 0 on the calling thread, and below `workers` on any. */
    enum fbs_status (*run)(void *context, int task, int worker, struct fbs_watchdog *watchdog);
    void *context;
    int tasks, workers;
};

/*
 * Returns when every task is done, one has failed, or `watchdog` has expired, which only the
 * calling thread asks. If a thread cannot be started, the others do its share.
 */
enum fbs_status fbs_crew_run(const struct fbs_job *job, struct fbs_watchdog *watchdog);

/* The processors that this process may use. */
int fbs_count_processors(void);

#endif
