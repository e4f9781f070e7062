/* The cache and the thread pool, of which the whole program has one kind each. */
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/cache.h"
#include "base/thread_pool.h"
#include "support/check.h"

#define OBJECT_BYTES ((size_t)10000)
#define TASKS 1000

static void forget(void *object)
{
    ((struct fbs_object *)object)->hash = 0;
}

TEST(the_least_recently_used_goes_first)
{
    struct fbs_object objects[5];
    struct fbs_cache cache = {0};
    struct fbs_cached *entry;

    for (int i = 0; i < 5; i++) {
        objects[i] = (struct fbs_object){1, 1, forget};
        assert_ok(fbs_cache_get(&cache, &i, sizeof i, &entry));
        fbs_cache_fill(&cache, entry, &objects[i], OBJECT_BYTES);
        fbs_cache_end_frame(&cache, SIZE_MAX);
    }
    fbs_object_retain(&objects[1]);
    assert_int_equal(fbs_cache_find(&cache, &(int){0}, sizeof(int))->idle_frames, 5);
    fbs_cache_end_frame(&cache, OBJECT_BYTES * 3 / 2);

    /* Kept: what this frame used, what is held elsewhere, and the newest of the rest. */
    for (int i = 0; i < 5; i++) {
        assert_int_equal(objects[i].hash, i != 2 && i != 3);
        assert_int_equal(fbs_cache_find(&cache, &i, sizeof i) != NULL, objects[i].hash);
    }
    fbs_cache_finish(&cache);
    assert_int_equal(objects[0].hash, 0);
    assert_int_equal(objects[1].references, 1);
}

static enum fbs_status count_task(void *counts, int task, int worker,
                                  struct fbs_cancel_check *cancel)
{
    (void)cancel;
    atomic_fetch_add((atomic_int *)counts + task, 1);
    return worker < 3 ? FBS_OK : fbs_fail(FBS_ERROR_ARGUMENT, "there is no worker %d", worker);
}

/* Gives NULL if each task of each job ran once. */
static void *run_jobs(void *failure)
{
    bool right = true;

    fbs_thread_pool_retain();
    for (int round = 0; round < 200; round++) {
        atomic_int counts[TASKS] = {0};

        right &= fbs_parallel_for(&(struct fbs_job){count_task, counts, TASKS, 1 + round % 3},
                                  &(struct fbs_cancel_check){0}) == FBS_OK;
        for (int i = 0; i < TASKS; i++)
            right &= counts[i] == 1;
    }
    fbs_thread_pool_release();
    return right ? NULL : failure;
}

TEST(two_threads_can_use_the_pool_at_once)
{
    pthread_t other;
    void *result;

    assert_true(fbs_thread_start(&other, run_jobs, &other));
    assert_null(run_jobs(&other));
    assert_int_equal(pthread_join(other, &result), 0);
    assert_null(result);
}

TEST(a_child_of_fork_can_use_the_pool_and_end_it)
{
    int status;

    /*
     * ThreadSanitizer and qemu-user cannot start a thread in the child of a process with threads.
     * AddressSanitizer's allocator stays locked in the child if a thread was in it at the fork.
     */
#if defined __SANITIZE_THREAD__ || defined __SANITIZE_ADDRESS__
    skip();
#endif
    if (getenv("QEMU_LD_PREFIX"))
        skip();
    fbs_thread_pool_retain();
    assert_null(run_jobs(&status));

    pid_t child = fork();

    if (child == 0) {
        void *failure = run_jobs(&status);

        fbs_thread_pool_release();
        _exit(failure != NULL);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    fbs_thread_pool_release();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_least_recently_used_goes_first),
        cmocka_unit_test(two_threads_can_use_the_pool_at_once),
        cmocka_unit_test(a_child_of_fork_can_use_the_pool_and_end_it),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
