/* Errors name their place and cause, and limits their name. */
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

TEST(errors_name_their_cause)
{
    static const char *const cases[][3] = {
        {"cirlce 1 2 3", "1:1:", "did you mean 'circle'?"},
        {"circle 1 2", "1:11:", "takes CX CY R, but has 2 values"},
        {"circle 60 40 20,5", "1:14:", "decimal comma"},
        {"circle 6 4 2 width=1,5", "1:20:", "decimal comma"},
        {"circle 6 4 (2,5)", "1:14:", "decimal comma"},
        {"circle 1 2 10px", "1:12:", "'10px' has a unit"},
        {"rect 0 0 50% 9", "1:10:", "'50%' has a unit"},
        {"circle 1 2 -3", "1:12:", "negative"},
        {"circle 2e9 2 3", "1:8:", "1e9"},
        {"circle 1e999 2 3", "1:8:", "not finite"},
        {"group scale=1e6 {\n point 1e6 0\n}", "2:2:", "1e9"},
        {"circle W/2 2 3", "1:8:", "parentheses"},
        {"circle 1 2 3 fill=gren", "1:19:", "did you mean 'green'?"},
        {"circle 1 2 3 fill=#12345", "1:19:", "not a colour"},
        {"circle 1 2 3 fill=7", "1:19:", "not a number"},
        {"circle 1 2 3 radius=4", "1:14:", "circle does not take"},
        {"circle 1 2 3 stroke-width=4", "1:14:", "did you mean 'width'?"},
        {"circle 1 2 3 cap=rond", "1:18:", "did you mean 'round'?"},
        {"circle 1 2 3 opacity=50", "1:22:", "from 0 to 1"},
        {"circle 1 2 3 {", "1:14:", "end of the statement"},
        {"polygon 1 2 3 4 5 6 7", "1:22:", "pairs"},
        {"path \"M0 0 L1 1 X\"", "1:17:", "error: "},
        {"point 1 1\npath \"M0 0\npoint 1 1", "2:6:", "unclosed string"},
        {"path \"M0 0\nL1 1\"", "1:6:", "a final \\ continues"},
        {"text 1 1 \"{t?\"on\":\"off\"}\"", "1:14:", "write \\\" for a quote"},
        {"rect 0 0 1 1 rotate=3", "1:14:", "a group does"},
        {"let s \"a\\qb\"", "1:9:", "unknown escape"},
        {"group {\nif 1 {\n}\npoint 1 1", "1:7:", "unclosed block"},
        {"}", "1:1:", "closes no block"},
        {"group {\n} else {\n}", "2:3:", "else"},
        {"clip line 0 0 1 1 {\n}", "1:6:", "closed shape"},
        {"clip rect 0 0 1 1 fill=red {\n}", "1:19:", "clip does not take"},
        {"viewport 0 0 1 1 {\n}", "1:18:", "window="},
        {"viewport 0 0 1 1 window=0,0,0,1 {\n}", "1:29:", "no width"},
        {"flood 1 1", "1:1:", "fill="},
        {"gradient g linear 0 0 1 1 .5 red .2 blue", "1:34:", "less than"},
        {"pattern p bits red blue \"01\" \"0\"", "1:30:", "the first has 2"},
        {"pattern p bits red blue \"0x\"", "1:27:", "only 0 and 1"},
        {"fbscene 2", "1:9:", "version 2"},
        {"size 1 1\nsize 2 2", "2:1:", "already"},
        {"size 0 1", "1:6:", "more than 0"},
        {"var a 1\nvar a 2", "2:5:", "already"},
        {"var a t", "1:7:", "constant"},
        {"var speed 1\npoint Speed 1", "2:7:", "did you mean 'speed'?"},
        {"if 1 {\nlet a 1\n}\npoint a 1", "4:7:", "unknown name"},
        {"if 0 {\npoint (1 + \"a\") 1\n}", "2:12:", "expected a number, not a string"},
        {"let a (t ? 1 : red)", "1:16:", "expected a number, not a colour"},
        {"let a (1 < 2 < 3)", "1:14:", "chain"},
        {"let a (1 && 2)", "1:10:", "'and'"},
        {"let a (1 + 2", "1:7:", "unclosed parenthesis"},
        {"let a sqr(2)", "1:7:", "did you mean 'sqrt'?"},
        {"let a pow(2)", "1:7:", "takes 2 arguments"},
        {"let a age(t)", "1:11:", "name of a var"},
        {"repeat i -1 {\n}", "1:10:", "whole number"},
        {"rect 0 0 1 1 color=red", "1:14:", "did you mean 'fill'?"},
        {"for i 3 {\n}", "1:1:", "did you mean 'repeat'?"},
        {"var state ok", "1:11:", "double quotes"},
        {"image 0 0 logo.png", "1:11:", "double quotes"},
        {"if true {\n}", "1:4:", "1 for true"},
        {"let a (2 * pi)", "1:12:", "degrees"},
        {"let a (!t)", "1:8:", "write 'not'"},
        {"point 1 1 stroke=\"red\"", "1:18:", "no quotes"},
        {"point 1 1 stroke=0xff0000", "1:18:", "starts with '#'"},
        {"text 0 0 t", "1:10:", "\"{name}\""},
        {"text 0 0 (\"t is \" + t)", "1:11:", "\"{name}\""},
        {"point 1 \x1b[2J", "1:9:", "point 1 \\x1b[2J"},
    };

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        if (try_scene(cases[i][0]) == FBS_OK)
            fail_msg("accepted: %s", cases[i][0]);
        assert_message_has(cases[i][2]);
        if (strncmp(fbs_error_message() + strlen("test:"), cases[i][1], strlen(cases[i][1])) != 0)
            fail_msg("not at %s: %s", cases[i][1], fbs_error_message());
    }
}

static void note_line(const char *message, void *lines)
{
    *(unsigned *)lines |= 1u << strtol(message + strlen("test:"), NULL, 10);
}

TEST(every_error_is_reported_and_none_follows_from_another)
{
    static const char text[] = "let a (1 +)\n"
                               "point a a\n"
                               "repeat i nothing {\n"
                               "  point i \"}\"\n"
                               "  pont 1 1\n"
                               "}\n"
                               "if nothing {\n"
                               "} else {\n"
                               "}\n"
                               "point 1\n";
    unsigned lines = 0;
    struct fbs_scene_source source = {"test", text, sizeof text - 1, .on_error = note_line,
                                      .context = &lines};
    struct fbs_scene *scene;

    assert_int_equal(fbs_scene_read(&source, &scene), FBS_ERROR_SYNTAX);
    assert_null(scene);
    assert_message_has("test:1:");
    assert_int_equal(lines, 1 << 1 | 1 << 3 | 1 << 5 | 1 << 7 | 1 << 10);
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
        cmocka_unit_test(errors_name_their_cause),
        cmocka_unit_test(every_error_is_reported_and_none_follows_from_another),
        cmocka_unit_test(limits_are_refused_by_name),
        cmocka_unit_test(the_watchdog_stops_a_long_evaluation),
        cmocka_unit_test(a_long_line_is_quoted_near_the_caret),
    };

    return cmocka_run_group_tests_name("errors", tests, NULL, NULL);
}
