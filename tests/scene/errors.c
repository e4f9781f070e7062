/* How errors reach a caller, and the limits. tests/language has the messages of most errors. */
#include "support.h"

TEST(an_error_has_a_place_a_caret_and_a_suggestion)
{
    assert_int_equal(try_scene("let s \"é\"\nif (s == \"é\") { rect 1 2 3 4 fil=red }"),
                     FBS_ERROR_SYNTAX);
    assert_string_equal(fbs_error_message(), "test:2:30: error: unknown attribute 'fil'\n"
                                             "if (s == \"é\") { rect 1 2 3 4 fil=red }\n"
                                             "                             ^\n"
                                             "did you mean 'fill'?");
}

TEST(a_control_character_is_quoted_as_an_escape)
{
    assert_int_equal(try_scene("point 1 \x1b[2J"), FBS_ERROR_SYNTAX);
    assert_message_has("test:1:9:");
    assert_message_has("point 1 \\x1b[2J");
}

static void count_error(const char *message, void *count)
{
    (void)message;
    ++*(int *)count;
}

TEST(the_handler_gets_every_error_and_the_caller_the_first)
{
    static const char text[] = "let a (1 +)\npoint 1\n";
    int errors = 0;
    struct fbs_scene_source source = {"test", text, sizeof text - 1, .on_error = count_error,
                                      .context = &errors};
    struct fbs_scene *scene;

    assert_int_equal(fbs_scene_read(&source, &scene), FBS_ERROR_SYNTAX);
    assert_null(scene);
    assert_message_has("test:1:");
    assert_int_equal(errors, 2);
}

static void assert_limit(char *text, const char *name)
{
    assert_int_equal(try_scene(text), FBS_ERROR_LIMIT);
    assert_message_has(name);
    free(text);
}

TEST(limits_are_refused_by_name)
{
    char *ends = repeated("", "}\n", FBS_MAX_NESTING, "");
    char *deepest = repeated("", "group scale=1.01 {\n", FBS_MAX_NESTING, ends);

    assert_ok(try_scene(deepest));
    assert_limit(repeated("if 1 {\n", deepest, 1, "}"), "nesting");
    assert_limit(repeated("let a ", "(", 100000, ""), "nesting");
    assert_limit(repeated("let a (", "-", 100000, "1)"), "nesting");
    assert_limit(repeated("gradient g radial 0 0 1", " 0 red", 257, ""), "256 stops");
    assert_limit(strdup("repeat i 1e18 {\n}"), "steps");
    assert_limit(strdup("repeat i 1e6 {\nlet slow (1e20 % (i + 1))\n}"), "steps");
    free(deepest);
    free(ends);
}

static bool always(void *context)
{
    (void)context;
    return true;
}

TEST(the_watchdog_stops_a_long_evaluation)
{
    struct fbs_scene *scene = parse("repeat i 1e7 {\n}");
    struct fbs_canvas *canvas = new_canvas();

    fbs_canvas_cancel_check(canvas)->should_stop = always;
    assert_int_equal(fbs_scene_draw(scene, canvas), FBS_ERROR_INTERRUPTED);
    fbs_canvas_destroy(canvas);
    fbs_scene_destroy(scene);
}

TEST(a_long_line_is_quoted_near_the_caret)
{
    char *text = repeated("polygon", " 1 2", 1000, " oops");

    assert_int_equal(try_scene(text), FBS_ERROR_SYNTAX);
    assert_message_has("test:1:4009:");
    assert_message_has("1 2 oops\n");
    assert_true(strlen(fbs_error_message()) < 400);
    free(text);
}

int run_error_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_error_has_a_place_a_caret_and_a_suggestion),
        cmocka_unit_test(a_control_character_is_quoted_as_an_escape),
        cmocka_unit_test(the_handler_gets_every_error_and_the_caller_the_first),
        cmocka_unit_test(limits_are_refused_by_name),
        cmocka_unit_test(the_watchdog_stops_a_long_evaluation),
        cmocka_unit_test(a_long_line_is_quoted_near_the_caret),
    };

    return cmocka_run_group_tests_name("errors", tests, NULL, NULL);
}
