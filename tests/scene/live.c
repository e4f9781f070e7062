/* Changing a scene after it is read: variables, time, appending and reloading. */
#include "support.h"

static void assert_variable(const struct fbs_scene *scene, const char *name, const char *expected)
{
    char *value;

    assert_ok(fbs_scene_get(scene, name, &value));
    assert_string_equal(value, expected);
    free(value);
}

static void assert_draws(struct fbs_scene *scene, const char *text)
{
    if (!same_picture(picture_of_scene(scene), picture_of(text)))
        fail_msg("the picture is not: %s", text);
}

TEST(variables_keep_their_type)
{
    struct fbs_scene *scene = parse("let k \"a\"\nvar n 1\nvar c red\nvar s k\nvar u k");

    assert_ok(fbs_scene_set(scene, "n", " -0.1 "));
    assert_ok(fbs_scene_set(scene, "c", "#1234"));
    assert_ok(fbs_scene_set(scene, "s", "(1/0) {n} \"\xff"));
    assert_variable(scene, "n", "-0.1");
    assert_variable(scene, "c", "#11223344");
    assert_variable(scene, "s", "(1/0) {n} \"\ufffd");
    assert_variable(scene, "u", "a");
    assert_int_equal(fbs_scene_set(scene, "n", "1+1"), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scene_set(scene, "n", "1e999"), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scene_set(scene, "n", ""), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scene_set(scene, "k", "b"), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scene_set(scene, "c", "\x1b"), FBS_ERROR_ARGUMENT);
    assert_message_has("takes a colour, not '\\x1b'");
    fbs_scene_destroy(scene);
}

TEST(settings_apply_all_or_none)
{
    static const struct fbs_setting settings[] = {{"x", "5"}, {"y", "6"}, {"x", "red"}};
    struct fbs_scene *scene = parse("var x 1\nvar y 2\npoint x y");

    assert_int_equal(fbs_scene_set_all(scene, settings, 3), FBS_ERROR_ARGUMENT);
    assert_draws(scene, "point 1 2");
    assert_ok(fbs_scene_set_all(scene, settings, 2));
    assert_draws(scene, "point 5 6");
    fbs_scene_destroy(scene);
}

TEST(set_values_and_their_ages_survive_a_reload)
{
    struct fbs_scene *old = parse("var a 1\nvar b 1\nvar c 1\nvar s \"\"");
    struct fbs_scene *scene = parse("var s \"\"\nvar a 2\nvar b 2\nvar c red\npoint a age(a)");

    fbs_scene_set_time(old, 10);
    assert_ok(
        fbs_scene_set_all(old, (struct fbs_setting[]){{"a", "7"}, {"c", "7"}, {"s", "x"}}, 3));
    fbs_scene_set_time(old, 13);
    assert_ok(fbs_scene_inherit(scene, old));
    fbs_scene_destroy(old);
    fbs_scene_set_time(scene, 1);
    assert_draws(scene, "point 7 4");
    assert_variable(scene, "b", "2");
    assert_variable(scene, "c", "#ff0000");
    assert_variable(scene, "s", "x");
    fbs_scene_destroy(scene);
}

TEST(motion_follows_what_was_evaluated)
{
    static const enum fbs_motion expected[] = {FBS_MOTION_NONE, FBS_MOTION_CLOCK, FBS_MOTION_TIME,
                                               FBS_MOTION_TIME, FBS_MOTION_NONE};
    struct fbs_scene *scene =
        parse("var m 0\nif (m == 1) { point second 0 }\npoint (m == 2 ? t + hour : 0) 0\n"
              "point (m == 3 and age(m) < 1) 0");

    for (size_t i = 0; i < FBS_COUNT(expected); i++) {
        assert_ok(fbs_scene_set(scene, "m", (char[]){(char)('0' + i), '\0'}));
        picture_of_scene(scene);
        assert_int_equal(fbs_scene_motion(scene), expected[i]);
    }
    fbs_scene_destroy(scene);
}

TEST(a_clock_without_seconds_changes_by_the_minute)
{
    static const struct {
        const char *text;
        enum fbs_motion motion;
    } cases[] = {
        {"point minute day", FBS_MOTION_MINUTE},
        {"let s date(\"%a %H:%M, 100%%S\")", FBS_MOTION_MINUTE},
        {"let s date(\"%H:%M:%S\")", FBS_MOTION_CLOCK},
        {"let s date(\"%T\")\npoint hour 0", FBS_MOTION_CLOCK},
        {"point (now % 9) 0", FBS_MOTION_CLOCK},
    };

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        struct fbs_scene *scene = parse(cases[i].text);

        picture_of_scene(scene);
        assert_int_equal(fbs_scene_motion(scene), cases[i].motion);
        fbs_scene_destroy(scene);
    }
}

TEST(motion_ends_with_the_ease)
{
    struct fbs_scene *scene = parse("var n 0 ease=2\npoint n 0");

    fbs_scene_set_time(scene, 1);
    assert_ok(fbs_scene_set(scene, "n", "9"));
    for (int time = 1; time < 5; time++) {
        fbs_scene_set_time(scene, time);
        picture_of_scene(scene);
        assert_int_equal(fbs_scene_motion(scene), time < 3 ? FBS_MOTION_TIME : FBS_MOTION_NONE);
        assert_variable(scene, "n", "9");
    }
    assert_ok(fbs_scene_set(scene, "n", "9"));
    picture_of_scene(scene);
    assert_int_equal(fbs_scene_motion(scene), FBS_MOTION_NONE);
    fbs_scene_destroy(scene);
}

TEST(a_fixed_clock_gives_the_date_and_its_weekday)
{
    struct fbs_scene *scene =
        parse("point (year-1999) month\npoint day weekday\npoint hour 20\npoint minute (second%7)");
    char text[128];

    for (time_t when = 946684800; when < 2000000000; when += 19 * 86400 * 11 + 3661) {
        struct tm clock;

        gmtime_r(&when, &clock);
        snprintf(text, sizeof text, "point %d %d\npoint %d %d\npoint %d 20\npoint %d %d",
                 clock.tm_year - 99, clock.tm_mon + 1, clock.tm_mday, clock.tm_wday, clock.tm_hour,
                 clock.tm_min, clock.tm_sec % 7);
        clock.tm_wday = 0;
        fbs_scene_set_clock(scene, &clock);
        assert_draws(scene, text);
    }
    fbs_scene_destroy(scene);
}

TEST(appended_statements_can_be_dropped)
{
    struct fbs_scene *scene = parse("let x 3\nstyle stroke=red\npoint 1 1");

    assert_ok(fbs_scene_append(scene, "point x 2\nlet x 5", "draw", NULL));
    assert_int_equal(fbs_scene_append(scene, "style stroke=blue\nlet x 9\npath \"M0 0H9\"\nif 1 {",
                                      "draw", NULL),
                     FBS_ERROR_SYNTAX);
    assert_ok(fbs_scene_append(scene, "var v \"s\"\nbackground navy\npoint x 3", "draw", NULL));
    assert_draws(scene, "background navy\nstyle stroke=red\npoint 1 1\npoint 3 2\npoint 5 3");
    fbs_scene_drop_appended(scene, true);
    assert_false(fbs_scene_has_variable(scene, "v"));
    assert_draws(scene, "style stroke=red\npoint 1 1\npoint 3 2");
    fbs_scene_drop_appended(scene, false);
    assert_ok(fbs_scene_append(scene, "point x 9", "draw", NULL));
    assert_draws(scene, "style stroke=red\npoint 1 1\npoint 3 9");
    fbs_scene_destroy(scene);
}

int run_live_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(variables_keep_their_type),
        cmocka_unit_test(settings_apply_all_or_none),
        cmocka_unit_test(set_values_and_their_ages_survive_a_reload),
        cmocka_unit_test(motion_follows_what_was_evaluated),
        cmocka_unit_test(a_clock_without_seconds_changes_by_the_minute),
        cmocka_unit_test(motion_ends_with_the_ease),
        cmocka_unit_test(a_fixed_clock_gives_the_date_and_its_weekday),
        cmocka_unit_test(appended_statements_can_be_dropped),
    };

    return cmocka_run_group_tests_name("live", tests, NULL, NULL);
}
