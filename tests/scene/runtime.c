/* A run leaves its program as it was, and evaluates it once a frame. */
#include "support.h"

#include "base/hash.h"
#include "scene/eval/evaluate.h"
#include "scene/internal.h"

/* Something of each kind that changes from frame to frame. */
static const char changing[] = "var n 3\n"
                               "var s \"a\"\n"
                               "gradient g linear 0 0 (n * 9) 0 0 red 1 blue\n"
                               "rect 0 0 40 9 fill=g\n"
                               "rect 0 10 9 9 fill=red\n"
                               "rect (n + 9) 10 9 9 fill=lime\n"
                               "line 0 21 40 21 dash=n,2\n"
                               "text 0 31 \"{s}{n}\" size=9 font=builtin\n";

static uint64_t hash_program(const struct fbs_program *program)
{
    const struct fbs_program_counts *used = &program->used;
    uint64_t hash = fbs_hash_bytes(0, program->code, used->code);

    hash = fbs_hash_bytes(hash, program->slots, used->slots * sizeof *program->slots);
    hash = fbs_hash_bytes(hash, program->styles, used->styles * sizeof *program->styles);
    hash = fbs_hash_bytes(hash, program->segments, used->segments * sizeof *program->segments);
    hash = fbs_hash_bytes(hash, program->shaders, used->shaders * sizeof(void *));
    for (size_t i = 0; i < used->strings; i++)
        hash = fbs_hash_bytes(hash, program->strings[i], strlen(program->strings[i]));
    return hash;
}

TEST(a_run_does_not_change_its_program)
{
    struct fbs_scene *scene = parse(changing);
    uint64_t before = hash_program(&scene->program);

    assert_ok(fbs_scene_set(scene, "n", "5"));
    assert_ok(fbs_scene_set(scene, "s", "b"));
    assert_false(same_picture(picture_of_scene(scene), picture_of(changing)));
    assert_int_equal(hash_program(&scene->program), before);

    struct fbs_runtime second = {.program = &scene->program, .images = &scene->images};
    struct fbs_canvas *canvas = new_canvas();

    assert_ok(fbs_runtime_grow(&second));
    assert_ok(fbs_evaluate(&second, canvas));
    assert_true(same_picture(picture_of_canvas(canvas), picture_of(changing)));
    fbs_runtime_finish(&second);
    fbs_scene_destroy(scene);
}

static bool count_call(void *calls)
{
    ++*(int *)calls;
    return false;
}

/* The cancel check is asked at a fixed number of steps, so its calls measure a frame's work. */
static int checks_in_frame(struct fbs_scene *scene, double time)
{
    struct fbs_canvas *canvas = new_canvas();
    int calls = 0;

    *fbs_canvas_cancel_check(canvas) =
        (struct fbs_cancel_check){.should_stop = count_call, .context = &calls};
    fbs_scene_set_time(scene, time);
    assert_ok(fbs_scene_draw(scene, canvas));
    fbs_canvas_destroy(canvas);
    return calls;
}

TEST(a_background_that_changes_costs_no_second_evaluation)
{
    struct fbs_scene *scene = parse("repeat i 1e6 {\n}\nbackground rgb(t, 0, 0)");

    checks_in_frame(scene, 1);

    int unchanged = checks_in_frame(scene, 1);

    assert_true(unchanged > 0);
    assert_int_equal(checks_in_frame(scene, 200), unchanged);
    assert_int_equal(picture_of_scene(scene).pixels[0][0], 0xffc80000);
    fbs_scene_destroy(scene);
}

static void count_warning(const char *message, void *warnings)
{
    (void)message;
    ++*(int *)warnings;
}

TEST(a_statement_that_replaces_a_dropped_one_has_its_own_warning)
{
    struct fbs_scene *scene = parse("point (1 / t) 0");
    int warnings = 0;

    fbs_set_warning_handler(count_warning, &warnings);
    for (int round = 1; round <= 2; round++) {
        assert_ok(fbs_scene_append(scene, "point 0 (1 / t)", "<draw>", NULL));
        picture_of_scene(scene);
        picture_of_scene(scene);
        assert_int_equal(warnings, 1 + round);
        fbs_scene_drop_appended(scene, false);
    }
    fbs_set_warning_handler(NULL, NULL);
    fbs_scene_destroy(scene);
}

int run_runtime_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_does_not_change_its_program),
        cmocka_unit_test(a_background_that_changes_costs_no_second_evaluation),
        cmocka_unit_test(a_statement_that_replaces_a_dropped_one_has_its_own_warning),
    };

    return cmocka_run_group_tests_name("runtime", tests, NULL, NULL);
}
