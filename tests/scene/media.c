/* The files that text and images use, and what is kept of them from frame to frame. */
#include <sys/stat.h>
#include <unistd.h>

#include "scene/internal.h"
#include "support.h"

#define RED 0xffff0000
#define BLUE 0xff0000ff
#define BLACK 0xff000000

static char folder[] = "/tmp/fbscene-media-XXXXXX", home[4096];
static int warnings;

static void on_warning(const char *message, void *context)
{
    (void)message, (void)context;
    warnings++;
}

static void write_file(const char *name, const char *text)
{
    FILE *file = fopen(name, "w");

    assert_non_null(file);
    assert_true(fputs(text, file) >= 0);
    assert_int_equal(fclose(file), 0);
}

static int enter_folder(void **state)
{
    (void)state;
    if (!getcwd(home, sizeof home) || !mkdtemp(folder) || chdir(folder) != 0)
        return -1;
    fbs_set_warning_handler(on_warning, NULL);
    return mkdir("sub", 0700) | mkfifo("fifo", 0600);
}

static int leave_folder(void **state)
{
    (void)state;
    fbs_set_warning_handler(NULL, NULL);
    unlink("late.ppm");
    return unlink("fifo") | rmdir("sub") | chdir(home) | rmdir(folder);
}

TEST(a_fifo_is_refused)
{
    assert_int_not_equal(try_scene("image 0 0 \"fifo\""), FBS_OK);
    assert_message_has("not a regular file");
#ifdef HAVE_FREETYPE
    assert_int_not_equal(try_scene("text 0 0 \"a\" font=\"fifo\""), FBS_OK);
    assert_message_has("not a regular file");
#endif
}

TEST(layouts_are_kept_and_bounded)
{
    struct fbs_scene *scene = parse("var n 0\ntext t 20 \"{n}\" font=builtin");
    struct fbs_canvas *canvas = new_canvas();
    char value[16];

    for (int i = 0; i < 100000; i++) {
        snprintf(value, sizeof value, "%d", i);
        assert_ok(fbs_scene_set(scene, "n", value));
        assert_ok(fbs_scene_draw(scene, canvas));
        assert_true(scene->runtime.layouts.bytes < 300000);
    }

    uint64_t version = scene->runtime.layouts.version;

    fbs_scene_set_time(scene, 3);
    assert_true(
        same_picture(picture_of_scene(scene), picture_of("text 3 20 \"99999\" font=builtin")));
    assert_int_equal(scene->runtime.layouts.version, version);
    fbs_canvas_destroy(canvas);
    fbs_scene_destroy(scene);
}

TEST(gradients_follow_their_values)
{
    struct fbs_scene *scene =
        parse("var c red\ngradient g linear 0 0 W 0 0 c 1 c\nrect 0 0 9 9 fill=g");

    assert_int_equal(picture_of_scene(scene).pixels[0][0], RED);
    assert_ok(fbs_scene_set(scene, "c", "blue"));
    assert_int_equal(picture_of_scene(scene).pixels[0][0], BLUE);
    fbs_scene_destroy(scene);
}

TEST(a_computed_name_is_loaded_once_and_listed)
{
    static const char text[] = "var name \"late\"\nimage 0 0 \"../{name}.ppm\"";
    struct fbs_scene *scene;

    assert_ok(fbs_scene_parse(text, strlen(text), "sub/main", &scene));

    uint64_t version = fbs_scene_files_version(scene);

    warnings = 0;
    assert_int_equal(picture_of_scene(scene).pixels[0][0], BLACK);
    assert_int_equal(warnings, 1);
    assert_string_equal(fbs_scene_file(scene, 0), "sub/../late.ppm");
    assert_int_not_equal(fbs_scene_files_version(scene), version);
    write_file("late.ppm", "P3 1 1 255  0 0 255");
    assert_ok(fbs_scene_set(scene, "name", "late"));
    assert_int_equal(picture_of_scene(scene).pixels[0][0], BLUE);
    assert_int_equal(unlink("late.ppm"), 0);
    assert_int_equal(picture_of_scene(scene).pixels[0][0], BLUE);
    fbs_scene_destroy(scene);
}

int run_media_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fifo_is_refused),
        cmocka_unit_test(layouts_are_kept_and_bounded),
        cmocka_unit_test(gradients_follow_their_values),
        cmocka_unit_test(a_computed_name_is_loaded_once_and_listed),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
