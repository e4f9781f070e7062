/*
 * Stands in for cmocka in cross and musl builds, whose compilers are packaged without it.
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
    int (*setup_func)(void **state), (*teardown_func)(void **state);
};

/* clang-format off */
#define cmocka_unit_test_setup_teardown(test, setup, teardown) {#test, test, setup, teardown}
/* clang-format on */
#define cmocka_unit_test_setup(test, setup) cmocka_unit_test_setup_teardown(test, setup, NULL)
#define cmocka_unit_test_teardown(test, teardown)                                                  \
    cmocka_unit_test_setup_teardown(test, NULL, teardown)
#define cmocka_unit_test(test) cmocka_unit_test_setup_teardown(test, NULL, NULL)

#define print_message(...) printf(__VA_ARGS__)
#define print_error(...) fprintf(stderr, __VA_ARGS__)
#define fail_msg(...)                                                                              \
    (print_error(__VA_ARGS__), print_error(" (%s:%d)\n", __FILE__, __LINE__), exit(1))
#define fail() fail_msg("failed")
#define skip() longjmp(cmocka_skip_target, 1)

#define assert_true(condition) ((condition) ? (void)0 : fail_msg("%s is false", #condition))
#define assert_false(condition) assert_true(!(condition))
#define assert_null(pointer) assert_true((pointer) == NULL)
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#define assert_int_equal(a, b) assert_true((uintmax_t)(a) == (uintmax_t)(b))
#define assert_int_not_equal(a, b) assert_true((uintmax_t)(a) != (uintmax_t)(b))
#define assert_ptr_equal(a, b) assert_true((const void *)(a) == (const void *)(b))
#define assert_ptr_not_equal(a, b) assert_true((const void *)(a) != (const void *)(b))
#define assert_in_range(value, low, high) assert_true(cmocka_in_range(value, low, high))
#define assert_float_equal(a, b, epsilon) assert_true(__builtin_fabs((a) - (b)) <= (epsilon))
#define assert_string_equal(a, b) assert_true(strcmp(a, b) == 0)
#define assert_string_not_equal(a, b) assert_true(strcmp(a, b) != 0)
#define assert_memory_equal(a, b, size) assert_true(memcmp(a, b, size) == 0)
#define assert_memory_not_equal(a, b, size) assert_true(memcmp(a, b, size) != 0)
#define assert_return_code(result, error) assert_true((result) >= 0)

/* Weak, so that the files of a program share one. */
__attribute__((weak)) jmp_buf cmocka_skip_target;

static inline int cmocka_in_range(uintmax_t value, uintmax_t low, uintmax_t high)
{
    return low <= value && value <= high;
}

static inline void cmocka_run_body(const struct CMUnitTest *test, void **state)
{
    if (setjmp(cmocka_skip_target) != 0) {
        printf("[  SKIPPED ] %s\n", test->name);
        return;
    }
    test->test_func(state);
}

static inline void cmocka_run_test(const struct CMUnitTest *test, void *state)
{
    printf("[ RUN      ] %s\n", test->name);
    fflush(stdout);
    assert_true(!test->setup_func || test->setup_func(&state) == 0);
    cmocka_run_body(test, &state);
    assert_true(!test->teardown_func || test->teardown_func(&state) == 0);
}

static inline int cmocka_run_group(const struct CMUnitTest *tests, size_t count,
                                   int (*setup)(void **state), int (*teardown)(void **state))
{
    void *state = NULL;

    if (setup && setup(&state) != 0)
        return 1;
    for (size_t i = 0; i < count; i++)
        cmocka_run_test(&tests[i], state);
    return teardown ? teardown(&state) : 0;
}

#define cmocka_run_group_tests(tests, setup, teardown)                                             \
    cmocka_run_group(tests, sizeof(tests) / sizeof((tests)[0]), setup, teardown)
#define cmocka_run_group_tests_name(name, ...) cmocka_run_group_tests(__VA_ARGS__)

#endif
