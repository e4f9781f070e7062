/*
 * Stands in for cmocka in cross builds, where the target's own is not packaged beside its compiler.
 * It has what the tests that run there use, and stops at the first failure.
 */
#ifndef FBS_TESTS_CROSS_CMOCKA_H
#define FBS_TESTS_CROSS_CMOCKA_H

#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct CMUnitTest {
    const char *name;
    void (*test_func)(void **state);
};

#define cmocka_unit_test(function)                                                                 \
    {                                                                                              \
#function, function                                                                        \
    }

#define print_message(...) printf(__VA_ARGS__)
#define print_error(...) fprintf(stderr, __VA_ARGS__)
#define fail_msg(...)                                                                              \
    (print_error(__VA_ARGS__), print_error(" (%s:%d)\n", __FILE__, __LINE__), exit(1))
#define skip() longjmp(*skip_target(), 1)

#define assert_true(condition) ((condition) ? (void)0 : fail_msg("%s is false", #condition))
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_in_range(value, low, high) assert_true(in_range(value, low, high))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)

static inline int in_range(uintmax_t value, uintmax_t low, uintmax_t high)
{
    return low <= value && value <= high;
}

static inline jmp_buf *skip_target(void)
{
    static jmp_buf target;

    return &target;
}

static inline void run_one_test(const struct CMUnitTest *test, void *state)
{
    if (setjmp(*skip_target()) != 0) {
        printf("skipped %s\n", test->name);
        return;
    }
    test->test_func(&state);
    printf("passed %s\n", test->name);
}

static inline int run_test_group(const struct CMUnitTest *tests, size_t count,
                                 int (*setup)(void **state), int (*teardown)(void **state))
{
    void *state = NULL;

    if (setup && setup(&state) != 0)
        return 1;
    for (size_t i = 0; i < count; i++)
        run_one_test(&tests[i], state);
    return teardown ? teardown(&state) : 0;
}

#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    run_test_group(tests, sizeof(tests) / sizeof((tests)[0]), setup, teardown)

#endif
