/* The values of expressions, both when folded at load and when computed in a frame. */
#include "support.h"

#include "scene/functions.h"
#include "scene/program.h"

/* Each `x` of the expression is 3. `binder` is let, which folds it, or var, which cannot. */
static double value_of(const char *binder, const char *expression)
{
    char text[256];

    snprintf(text, sizeof text, "%s x 3\n%s s \"b\"\nlet v (%s)", binder, binder, expression);

    struct fbs_scene *scene = parse(text);

    picture_of_scene(scene);

    const struct fbs_value *value = fbs_names_find(&scene->names, (struct fbs_word){"v", 1});
    double result = value->slot ? scene->slots[value->slot] : value->constant;

    fbs_scene_destroy(scene);
    return result;
}

TEST(expressions_have_their_values)
{
    static const struct {
        const char *expression;
        double value;
    } cases[] = {
        {"1 + x * 2", 7},
        {"(1 + x) * 2", 8},
        {"10 - x - 2", 5},
        {"12 / x / 2", 2},
        {"-x % 2", 1},
        {"7.5 % x", 1.5},
        {"2 - -x", 5},
        {"x-1", 2},
        {"x + 1 == 4", 1},
        {"(x != 3) + (x < 3) + (x > 3)", 0},
        {"(x <= 3) + (x >= 3)", 2},
        {"not x == 4", 1},
        {"not x and 0", 0},
        {"x or 0 and 0", 1},
        {"x AND 5", 1},
        {"x - 3 or 0", 0},
        {"x < 2 ? 10 : x < 4 ? 20 : 30", 20},
        {"0 or x ? 1 + 1 : 5", 2},
        {"s == \"b\" and s < \"c\" and s >= \"a\" and s != \"B\"", 1},
        {"(x ? s : \"z\") == s", 1},
        {"min(9, 5, x, 4) + MAX(1, x)", 6},
        {"clamp(x, 4, 9) + clamp(x, 0, 1)", 5},
        {"abs(-x) + floor(-x / 2) + ceil(x / 2)", 3},
        {"round(x / 2) + round(-x / 2)", 1},
        {"sqrt(x * 3) + pow(x, 4) + pow(4, -x / 3)", 84.25},
        {"sin(x * 10) + cos(x * 60) + tan(x * 15)", 0.5},
        {"atan2(x, 0) + atan(x / 3) + asin(x / 3) + acos(-x / 3)", 405},
        {"mix(10, 20, x)", 40},
        {"ease(x) + ease(-x) + ease(x / 12)", 1.15625},
        {"rgb(x, 300, -1)", 0xff03ff00},
        {"rgba(1, 2, x, 0.5)", 0x80010203},
        {"hsl(x * 40, 1, 0.25)", 0xff008000},
        {"hsl(-x * 50, 0.5, 0.5, 1)", 0xff4080bf},
        {"mix(black, #4080c0, x / 12)", 0xff102030},
        {"mix(red, none, x / 6)", 0x80ff0000},
        {"RebeccaPurple == #639 and aliceblue == #f0f8ff and yellowgreen == #9acd32", 1},
        {"#1234", 0x44112233},
    };

    for (size_t i = 0; i < 2 * FBS_COUNT(cases); i++) {
        double value = value_of(i % 2 ? "var" : "let", cases[i / 2].expression);

        if (value != cases[i / 2].value)
            fail_msg("%s is %.17g", cases[i / 2].expression, value);
    }
}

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

int run_expression_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_have_their_values),
        cmocka_unit_test(functions_agree_with_the_c_library),
    };

    return cmocka_run_group_tests_name("expressions", tests, NULL, NULL);
}
