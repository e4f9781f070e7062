#include "base/thread_pool.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#define STACK_SIZE ((size_t)512 * 1024)
#define NANOSECONDS 1000000000
#define WAIT_BETWEEN_QUESTIONS (NANOSECONDS / 100)

struct crew {
    const struct fbs_job *job;
    struct fbs_cancel_check *owner;
    atomic_int next_task, next_worker;
    atomic_bool stopping;
    /* Written by whoever first sets `stopping`. */
    enum fbs_status status;
    char message[FBS_MESSAGE_SIZE];
};

static void stop(struct crew *crew, enum fbs_status status)
{
    if (atomic_exchange(&crew->stopping, true))
        return;
    crew->status = status;
    /* The message is the failing thread's own, and must be carried to the caller's. */
    snprintf(crew->message, sizeof crew->message, "%s",
             status == FBS_ERROR_INTERRUPTED ? "the frame was abandoned" : fbs_error_message());
}

static bool is_stopping(void *context)
{
    return atomic_load(&((struct crew *)context)->stopping);
}

static bool ask_owner(void *context)
{
    struct crew *crew = context;

    if (fbs_cancel_requested(crew->owner, FBS_CANCEL_CHECK_PERIOD))
        stop(crew, FBS_ERROR_INTERRUPTED);
    return is_stopping(crew);
}

static void work(struct crew *crew, int worker)
{
    const struct fbs_job *job = crew->job;
    struct fbs_cancel_check cancel = {.should_stop = worker == 0 ? ask_owner : is_stopping,
                                      .context = crew};

    for (int task;
         !is_stopping(crew) && (task = atomic_fetch_add(&crew->next_task, 1)) < job->tasks;) {
        enum fbs_status status = job->run(job->context, task, worker, &cancel);

        if (status != FBS_OK)
            stop(crew, status);
    }
}

static void *work_on_thread(void *context)
{
    struct crew *crew = context;

    work(crew, atomic_fetch_add(&crew->next_worker, 1));
    return NULL;
}

/* Returns how many were started. Signals are blocked on them, being the application's business. */
static int start_threads(struct crew *crew, pthread_t *threads, int wanted)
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
           pthread_create(&threads[count], &attributes, work_on_thread, crew) == 0)
        count++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return count;
}

/* The last task may be long and on another thread; the owner must still be heard. */
static void wait_for(struct crew *crew, pthread_t thread)
{
    for (;;) {
        struct timespec deadline;

        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_nsec += WAIT_BETWEEN_QUESTIONS;
        deadline.tv_sec += deadline.tv_nsec / NANOSECONDS;
        deadline.tv_nsec %= NANOSECONDS;
        if (pthread_timedjoin_np(thread, NULL, &deadline) == 0)
            return;
        ask_owner(crew);
    }
}

enum fbs_status fbs_parallel_for(const struct fbs_job *job, struct fbs_cancel_check *cancel)
{
    struct crew crew = {.job = job, .owner = cancel, .next_worker = 1};
    pthread_t threads[FBS_MAX_THREADS];
    int count = start_threads(&crew, threads, job->workers - 1);

    work(&crew, 0);
    while (count > 0)
        wait_for(&crew, threads[--count]);
    return crew.status == FBS_OK ? FBS_OK : fbs_fail(crew.status, "%s", crew.message);
}

int fbs_count_processors(void)
{
    cpu_set_t allowed;

    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}
