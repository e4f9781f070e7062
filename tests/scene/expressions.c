/* The functions that fbscene computes by itself, against the C library's. */
#include "support.h"

#include "base/number.h"
#include "scene/functions.h"
#include "scene/internal.h"

static void assert_near(double value, double expected)
{
    if (isnan(expected) ? !isnan(value)
                        : value != expected && !(fabs(value / expected - 1) < 1e-12))
        fail_msg("%.17g is not %.17g", value, expected);
}

TEST(functions_agree_with_the_c_library)
{
    static const double edges[] = {0, 1, -1, 0.5, -2.5, 2, 3, 1e300, 1e-300, 2001, INFINITY, NAN};

    for (size_t i = 0; i < FBS_COUNT(edges); i++)
        for (size_t j = 0; j < FBS_COUNT(edges); j++)
            if (edges[i] != 1 || !isnan(edges[j]))
                assert_near(fbs_compute(FBS_FN_POW, edges[i], edges[j], 0),
                            pow(edges[i], edges[j]));
    for (int i = 1; i < 1000; i++) {
        double x = i / 1000.0, base = i * 0.37, exponent = (i % 41 - 20) * 0.77;

        assert_near(fbs_compute(FBS_FN_POW, base, exponent, 0), pow(base, exponent));
        assert_near(fbs_compute(FBS_FN_ASIN, -x, 0, 0), asin(-x) / FBS_RADIANS_PER_DEGREE);
        assert_near(fbs_compute(FBS_FN_ACOS, -x, 0, 0), acos(-x) / FBS_RADIANS_PER_DEGREE);
        assert_near(fbs_compute(FBS_FN_TAN, 89 * x, 0, 0), tan(89 * x * FBS_RADIANS_PER_DEGREE));
    }
    assert_near(fbs_compute(FBS_FN_ASIN, 2, 0, 0), NAN);
}

/* Short numbers have a reader of their own, which must round as the general one does. */
TEST(a_literal_has_one_value_whatever_its_length)
{
    static const char digits[] = "9007199254740993123456";

    for (int whole = 1; whole < 20; whole++) {
        for (int decimals = 0; decimals < 20; decimals++) {
            char text[64];
            double expected;

            snprintf(text, sizeof text, "let m 0\nlet n -%.*s.%.*s\n", whole, digits, decimals,
                     digits + 3);
            fbs_scan_number(text + strlen("let m 0\nlet n "), &expected);

            struct fbs_scene *scene = parse(text);

            assert_true(scene->scope.names.entries[1].value.constant == expected);
            fbs_scene_destroy(scene);
        }
    }
}

int run_expression_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_agree_with_the_c_library),
        cmocka_unit_test(a_literal_has_one_value_whatever_its_length),
    };

    return cmocka_run_group_tests_name("expressions", tests, NULL, NULL);
}
