/* SVG path data: each compact spelling against the plain one that SVG defines it by. */
#include <string.h>

#include "geometry/path.h"
#include "support/check.h"

static uint64_t hash_of(const char *data)
{
    struct fbs_path *path;

    assert_ok(fbs_path_parse(data, &path));

    uint64_t hash = path->object.hash;

    fbs_path_release(path);
    return hash;
}

TEST(spellings_mean_the_same)
{
    static const char *const pairs[][2] = {
        {"M1.5.5 1-2", "M 1.5 0.5 L 1 -2"},
        {"m1 1 2 2 3 3", "M 1 1 L 3 3 L 6 6"},
        {"M1,2h3v4H1V2", "M 1 2 L 4 2 L 4 6 L 1 6 L 1 2"},
        {"M1 1l4 0 0 4zl1 1", "M 1 1 L 5 1 L 5 5 Z M 1 1 L 2 2"},
        {"M1 1l4 0zm1 1h1", "M 1 1 L 5 1 Z M 2 2 L 3 2"},
        {"M0 0c1 2 3 2 4 0s3-2 4 0", "M 0 0 C 1 2 3 2 4 0 C 5 -2 7 -2 8 0"},
        {"M0 0L1 1S2 3 4 5", "M 0 0 L 1 1 C 1 1 2 3 4 5"},
        {"M0 0q3 3 6 0t6 0 6 0", "M 0 0 Q 3 3 6 0 Q 9 -3 12 0 Q 15 3 18 0"},
        {"M0 0C1 1 2 1 3 0T9 0", "M 0 0 C 1 1 2 1 3 0 Q 3 0 9 0"},
        {"M0 0a5 5 0 014 4", "M 0 0 A 5 5 0 0 1 4 4"},
        {"M0 0a5 5 0 10.5.5", "M 0 0 A 5 5 0 1 0 0.5 0.5"},
        {"M0 0A-5-5 0 0 1 4 4", "M 0 0 A 5 5 0 0 1 4 4"},
        {"M0 0A0 5 0 0 1 4 4", "M 0 0 L 4 4"},
        {"M0 0A1 1 0 0 1 8 0", "M 0 0 A 4 4 0 0 1 8 0"},
        {"M1 1A5 5 0 1 1 1 1", "M 1 1"},
        {"\tM1e1\n2E-1\r\n", "M 10 0.2"},
    };

    for (size_t i = 0; i < FBS_COUNT(pairs); i++)
        if (hash_of(pairs[i][0]) != hash_of(pairs[i][1]))
            fail_msg("\"%s\" is not \"%s\"", pairs[i][0], pairs[i][1]);
    assert_true(hash_of("M0 0A5 5 0 0 1 4 4") != hash_of("M0 0A5 5 0 0 0 4 4"));
}

TEST(errors_name_their_cause_and_place)
{
    static const struct {
        const char *data, *cause;
        size_t offset;
    } cases[] = {{"L1 1", "must start with M", 0},
                 {"M1", "takes 2 numbers, but has 1", 2},
                 {"M1 1X", "expected a path command", 4},
                 {"M1 1Z 2", "expected a path command", 6},
                 {"M0 0A1 1 0 2 0 1 1", "0 or 1", 11},
                 {"M0 2e9", "past 1e9", 3},
                 {"M0 1e9v9", "past 1e9", 6}};

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        struct fbs_path *path;
        size_t offset;

        assert_int_not_equal(fbs_path_parse_at(cases[i].data, &offset, &path), FBS_OK);
        assert_null(path);
        assert_non_null(strstr(fbs_error_message(), cases[i].cause));
        assert_int_equal(offset, cases[i].offset);
    }
}

TEST(verbs_and_numbers_must_match)
{
    const double numbers[] = {1, 2, 3, NAN};
    struct fbs_path *path;

    assert_ok(fbs_path_create("Mhz", numbers, 3, &path));
    assert_true(path->object.hash == hash_of("M1 2H4Z"));
    fbs_path_release(path);
    assert_int_equal(fbs_path_create("M", numbers, 3, &path), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_path_create("ML", numbers, 3, &path), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_path_create("L", numbers, 2, &path), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_path_create("M?", numbers, 2, &path), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_path_create("ML", numbers, 4, &path), FBS_ERROR_RANGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_mean_the_same),
        cmocka_unit_test(errors_name_their_cause_and_place),
        cmocka_unit_test(verbs_and_numbers_must_match),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
