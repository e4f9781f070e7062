/* The loader of optional libraries, as threads see it. libraries.sh has the missing ones. */
#include <pthread.h>
#include <unistd.h>

#include "base/library.h"
#include "support/check.h"

#define THREADS 8

static pthread_barrier_t start;

static void *load_all(void *result)
{
    enum fbs_status *statuses = result;

    pthread_barrier_wait(&start);
    for (enum fbs_library library = 0; library < FBS_LIBRARY_COUNT; library++)
        statuses[library] = fbs_library_load(library);
    return NULL;
}

static void check_path(enum fbs_library library)
{
    const char *path = fbs_library_path(library);

#ifdef FBS_LAZY_LOADING
    if (fbs_library_is_built_in(library)) {
        assert_true(path && access(path, R_OK) == 0);
        return;
    }
#endif
    assert_null(path);
}

TEST(threads_may_race_to_the_first_use)
{
    enum fbs_status statuses[THREADS][FBS_LIBRARY_COUNT];
    pthread_t threads[THREADS];

    for (enum fbs_library library = 0; library < FBS_LIBRARY_COUNT; library++)
        assert_null(fbs_library_path(library));
    assert_int_equal(pthread_barrier_init(&start, NULL, THREADS), 0);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, load_all, statuses[i]), 0);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    for (enum fbs_library library = 0; library < FBS_LIBRARY_COUNT; library++) {
        for (int i = 0; i < THREADS; i++)
            assert_int_equal(statuses[i][library],
                             fbs_library_is_built_in(library) ? FBS_OK : FBS_ERROR_UNSUPPORTED);
        check_path(library);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(threads_may_race_to_the_first_use)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
