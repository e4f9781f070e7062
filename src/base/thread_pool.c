#include "base/thread_pool.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

#define STACK_SIZE ((size_t)512 * 1024)

/* Times are in nanoseconds. */
#define SECOND 1000000000
#define CANCEL_CHECK_INTERVAL (SECOND / 100)

/* A frame's jobs follow one another within about this long, and waking from sleep is slow. */
#define SPIN_TIME 200000

/* A job while it runs. It is on the stack of the thread that called fbs_parallel_for(). */
struct running_job {
    const struct fbs_job *job;
    struct fbs_cancel_check *cancel;
    int joined;          /* how many pool threads have taken it up; under the pool's lock */
    atomic_uint working; /* how many of them have yet to finish */
    atomic_int next_task;
    atomic_bool stopping;
    /* Written by whoever first sets `stopping`. */
    enum fbs_status status;
    char message[FBS_MESSAGE_SIZE];
};

static struct {
    pthread_mutex_t lock;
    pthread_cond_t job_posted, job_left;
    struct running_job *open; /* the job that wants more threads, if any */
    atomic_uint posts;
    bool quitting;
    int thread_count;
    pthread_t threads[FBS_MAX_THREADS];

    pthread_mutex_t users_lock; /* held while the threads end, so that no new user starts any */
    int users;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
          .job_posted = PTHREAD_COND_INITIALIZER,
          .job_left = PTHREAD_COND_INITIALIZER,
          .users_lock = PTHREAD_MUTEX_INITIALIZER};

static void stop(struct running_job *running, enum fbs_status status)
{
    if (atomic_exchange(&running->stopping, true))
        return;
    running->status = status;
    /* The message is the failing thread's own, and must be carried to the caller's. */
    snprintf(running->message, sizeof running->message, "%s",
             status == FBS_ERROR_INTERRUPTED ? "the frame was abandoned" : fbs_error_message());
}

static bool is_stopping(void *running)
{
    return atomic_load(&((struct running_job *)running)->stopping);
}

static bool check_cancel(void *context)
{
    struct running_job *running = context;

    if (fbs_cancel_requested(running->cancel, FBS_CANCEL_CHECK_PERIOD))
        stop(running, FBS_ERROR_INTERRUPTED);
    return is_stopping(running);
}

static void run_tasks(struct running_job *running, int worker)
{
    const struct fbs_job *job = running->job;
    struct fbs_cancel_check cancel = {.should_stop = worker == 0 ? check_cancel : is_stopping,
                                      .context = running};

    for (int task;
         !is_stopping(running) && (task = atomic_fetch_add(&running->next_task, 1)) < job->tasks;) {
        enum fbs_status status = job->run(job->context, task, worker, &cancel);

        if (status != FBS_OK)
            stop(running, status);
    }
}

static int64_t read_clock(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * SECOND + now.tv_nsec;
}

/* Waits a moment, without sleeping, for a counter to change from `value`. */
static void spin_while(const atomic_uint *counter, unsigned value)
{
    int64_t deadline = read_clock(CLOCK_MONOTONIC) + SPIN_TIME;

    while (atomic_load(counter) == value && read_clock(CLOCK_MONOTONIC) < deadline)
        sched_yield();
}

/* Called, and returns, with the lock held. */
static void join_open_job(void)
{
    struct running_job *running = pool.open;
    int worker = ++running->joined;

    if (worker == running->job->workers - 1)
        pool.open = NULL;
    atomic_fetch_add(&running->working, 1);
    pthread_mutex_unlock(&pool.lock);
    run_tasks(running, worker);

    pthread_mutex_lock(&pool.lock);
    atomic_fetch_sub(&running->working, 1);
    pthread_cond_broadcast(&pool.job_left);
}

/* Called, and returns, with the lock held. */
static void wait_for_post(void)
{
    unsigned posts = atomic_load(&pool.posts);

    pthread_mutex_unlock(&pool.lock);
    spin_while(&pool.posts, posts);
    pthread_mutex_lock(&pool.lock);
    if (atomic_load(&pool.posts) == posts && !pool.quitting)
        pthread_cond_wait(&pool.job_posted, &pool.lock);
}

static void *serve(void *unused)
{
    pthread_mutex_lock(&pool.lock);
    while (!pool.quitting) {
        if (pool.open && atomic_load(&pool.open->next_task) < pool.open->job->tasks &&
            !is_stopping(pool.open))
            join_open_job();
        else
            wait_for_post();
    }
    pthread_mutex_unlock(&pool.lock);
    return unused;
}

/* A child of fork() has none of the threads, and one of them may have held a lock. */
static void reset_in_child(void)
{
    pthread_mutex_init(&pool.lock, NULL);
    pthread_mutex_init(&pool.users_lock, NULL);
    pthread_cond_init(&pool.job_posted, NULL);
    pthread_cond_init(&pool.job_left, NULL);
    pool.open = NULL;
    pool.quitting = false;
    pool.thread_count = 0;
}

static void post(struct running_job *running)
{
    static bool fork_is_handled;

    pthread_mutex_lock(&pool.lock);
    fork_is_handled = fork_is_handled || pthread_atfork(NULL, NULL, reset_in_child) == 0;
    while (fork_is_handled && pool.thread_count < running->job->workers - 1 &&
           fbs_thread_start(&pool.threads[pool.thread_count], serve, NULL))
        pool.thread_count++;
    pool.open = running;
    atomic_fetch_add(&pool.posts, 1);
    pthread_mutex_unlock(&pool.lock);
    for (int i = 1; i < running->job->workers; i++)
        pthread_cond_signal(&pool.job_posted);
}

/* The last task may be long and on another thread, so the cancel check goes on being called. */
static void wait_for_workers(struct running_job *running)
{
    unsigned working = atomic_load(&running->working);

    if (working > 0)
        spin_while(&running->working, working);
    pthread_mutex_lock(&pool.lock);
    if (pool.open == running)
        pool.open = NULL;
    while (atomic_load(&running->working) > 0) {
        int64_t time = read_clock(CLOCK_REALTIME) + CANCEL_CHECK_INTERVAL;
        struct timespec deadline = {(time_t)(time / SECOND), (long)(time % SECOND)};

        if (pthread_cond_timedwait(&pool.job_left, &pool.lock, &deadline) == 0)
            continue;
        pthread_mutex_unlock(&pool.lock);
        check_cancel(running);
        pthread_mutex_lock(&pool.lock);
    }
    pthread_mutex_unlock(&pool.lock);
}

enum fbs_status fbs_parallel_for(const struct fbs_job *job, struct fbs_cancel_check *cancel)
{
    struct running_job running = {.job = job, .cancel = cancel};
    bool shared = FBS_WITH_THREADS && job->workers > 1;

    if (shared)
        post(&running);
    run_tasks(&running, 0);
    if (shared)
        wait_for_workers(&running);
    return running.status == FBS_OK ? FBS_OK : fbs_fail(running.status, "%s", running.message);
}

static void set_quitting(bool quitting)
{
    pthread_mutex_lock(&pool.lock);
    pool.quitting = quitting;
    pthread_cond_broadcast(&pool.job_posted);
    pthread_mutex_unlock(&pool.lock);
}

void fbs_thread_pool_retain(void)
{
    pthread_mutex_lock(&pool.users_lock);
    pool.users++;
    pthread_mutex_unlock(&pool.users_lock);
}

void fbs_thread_pool_release(void)
{
    pthread_mutex_lock(&pool.users_lock);
    if (--pool.users == 0 && FBS_WITH_THREADS && pool.thread_count > 0) {
        set_quitting(true);
        while (pool.thread_count > 0)
            pthread_join(pool.threads[--pool.thread_count], NULL);
        set_quitting(false);
    }
    pthread_mutex_unlock(&pool.users_lock);
}

bool fbs_thread_start(pthread_t *thread, void *(*run)(void *context), void *context)
{
    pthread_attr_t attributes;
    sigset_t blocked, before;

    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    sigfillset(&blocked);
    /* A blocked fault would kill the process before its handler could restore the console. */
    sigdelset(&blocked, SIGBUS);
    sigdelset(&blocked, SIGSEGV);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);

    bool started = pthread_create(thread, &attributes, run, context) == 0;

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

int fbs_count_processors(void)
{
    cpu_set_t allowed;

    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}
