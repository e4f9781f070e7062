#include "base/thread_pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#define STACK_SIZE ((size_t)512 * 1024)
#define NANOSECONDS 1000000000
#define CANCEL_CHECK_INTERVAL (NANOSECONDS / 100)

struct shared_job {
    const struct fbs_job *job;
    struct fbs_cancel_check *cancel;
    atomic_int next_task, next_worker;
    atomic_bool stopping;
    /* Written by whoever first sets `stopping`. */
    enum fbs_status status;
    char message[FBS_MESSAGE_SIZE];
};

static void stop(struct shared_job *shared, enum fbs_status status)
{
    if (atomic_exchange(&shared->stopping, true))
        return;
    shared->status = status;
    /* The message is the failing thread's own, and must be carried to the caller's. */
    snprintf(shared->message, sizeof shared->message, "%s",
             status == FBS_ERROR_INTERRUPTED ? "the frame was abandoned" : fbs_error_message());
}

static bool is_stopping(void *context)
{
    return atomic_load(&((struct shared_job *)context)->stopping);
}

static bool check_cancel(void *context)
{
    struct shared_job *shared = context;

    if (fbs_cancel_requested(shared->cancel, FBS_CANCEL_CHECK_PERIOD))
        stop(shared, FBS_ERROR_INTERRUPTED);
    return is_stopping(shared);
}

static void work(struct shared_job *shared, int worker)
{
    const struct fbs_job *job = shared->job;
    struct fbs_cancel_check cancel = {.should_stop = worker == 0 ? check_cancel : is_stopping,
                                      .context = shared};

    for (int task;
         !is_stopping(shared) && (task = atomic_fetch_add(&shared->next_task, 1)) < job->tasks;) {
        enum fbs_status status = job->run(job->context, task, worker, &cancel);

        if (status != FBS_OK)
            stop(shared, status);
    }
}

static void *work_on_thread(void *context)
{
    struct shared_job *shared = context;

    work(shared, atomic_fetch_add(&shared->next_worker, 1));
    return NULL;
}

/* Returns how many were started. Signals are blocked on them, being the application's business. */
static int start_threads(struct shared_job *shared, pthread_t *threads, int wanted)
{
    pthread_attr_t attributes;
    sigset_t blocked, before;
    int count = 0;

    if (wanted < 1 || pthread_attr_init(&attributes) != 0)
        return 0;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    sigfillset(&blocked);
    /* A blocked fault would kill the process before its handler could restore the console. */
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSEGV);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    while (count < wanted &&
           pthread_create(&threads[count], &attributes, work_on_thread, shared) == 0)
        count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return count;
}

/* The last task may be long and on another thread; the cancel check must go on being called. */
static void wait_for(struct shared_job *shared, pthread_t thread)
{
    for (;;) {
        struct timespec deadline;

        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_nsec += CANCEL_CHECK_INTERVAL;
        deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
        deadline.tv_nsec %= NANOSECONDS;
        if (pthread_timedjoin_np(thread, NULL, &deadline) == 0)
            return;
        check_cancel(shared);
    }
}

enum fbs_status fbs_parallel_for(const struct fbs_job *job, struct fbs_cancel_check *cancel)
{
    struct shared_job shared = {.job = job, .cancel = cancel, .next_worker = 1};
    pthread_t threads[FBS_MAX_THREADS];
    int count = start_threads(&shared, threads, job->workers - 1);

    work(&shared, 0);
    while (count > 0)
        wait_for(&shared, threads[--count]);
    return shared.status == FBS_OK ? FBS_OK : fbs_fail(shared.status, "%s", shared.message);
}

int fbs_count_processors(void)
{
    cpu_set_t allowed;

    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}
