/* Text and images in scenes. */
#include <sys/stat.h>
#include <unistd.h>

#include "scene/program.h"
#include "support.h"

#define RED 0xffff0000
#define BLUE 0xff0000ff
#define BLACK 0xff000000

static char folder[] = "/tmp/fbscene-media-XXXXXX", home[4096];
static char warning[FBS_MESSAGE_SIZE];
static int warnings;

static void on_warning(const char *message, void *context)
{
    (void)context;
    snprintf(warning, sizeof warning, "%s", message);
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
    write_file("pair.ppm", "P3 2 1 255  255 0 0  0 0 255");
    write_file("red.ppm", "P3 1 1 255  255 0 0");
    return mkdir("sub", 0700) | mkfifo("fifo", 0600);
}

static int leave_folder(void **state)
{
    (void)state;
    fbs_set_warning_handler(NULL, NULL);
    unlink("late.ppm");
    return unlink("pair.ppm") | unlink("red.ppm") | unlink("fifo") | rmdir("sub") | chdir(home) |
           rmdir(folder);
}

static void assert_same(const char *a, const char *b)
{
    if (!same_picture(picture_of(a), picture_of(b)) || same_picture(picture_of(a), picture_of("")))
        fail_msg("not the same, or empty:\n%s\n%s", a, b);
}

TEST(values_are_inserted)
{
    static const char *const cases[][2] = {
        {"{n}", "7"},
        {"{n:02}:{n*9:02}", "07:63"},
        {"{-n:04}", "-007"},
        {"{-n:4}", "  -7"},
        {"{n/3:.1f}", "2.3"},
        {"{n/3:06.2f}", "002.33"},
        {"{n+.6:d}", "8"},
        {"{-n/1000:.1f}", "0.0"},
        {"{.1+.2}", "0.3"},
        {"{n*1e300:.2f}", "7e+300"},
        {"{n/0:05}", "  inf"},
        {"{red}", "#ff0000"},
        {"{{n}} }", "{n} }"},
        {"{s}{s}", "{n}%s{n}%s"},
        {"{n > 1 ? 2 : 3:.1f}", "2.0"},
        {"{n ? \\\"}\\\" : s}", "}"},
    };
    char text[128];

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        struct fbs_buffer out = {0};

        snprintf(text, sizeof text, "var n 7\nvar s \"\"\ntext 0 0 \"%s\" font=builtin",
                 cases[i][0]);

        struct fbs_scene *scene = parse(text);

        assert_ok(fbs_scene_set(scene, "s", "{n}%s"));
        picture_of_scene(scene);
        assert_ok(fbs_expand_text(scene, 0, &out));
        assert_string_equal(out.bytes, cases[i][1]);
        free(out.bytes);
        fbs_scene_destroy(scene);
    }
}

TEST(faults_have_their_place)
{
    static const char *const cases[][2] = {
        {"text 0 0 \"\\n{secnd}\"", ":1:14: error: unknown name or colour 'secnd'"},
        {"text 0 0 \"a{t\"", ":1:12: error: this '{' has no '}'"},
        {"text 0 0 \"{t:x}\"", ":1:14: error: expected a format"},
        {"text 0 0 \"{t:999}\"", "at most 32 wide"},
        {"text 0 0 \"{red:2}\"", "only a number"},
        {"text 0 0 5", "expected a string"},
        {"text 0 0 \"a\" size=-1", "negative"},
        {"text 0 0 \"a\" align=centre", "did you mean 'center'"},
        {"text 0 0 \"a\" font=bultin", "did you mean 'builtin'"},
        {"rect 0 0 1 1 align=left", "does not take"},
        {"image 0 0 \"no.ppm\"", ":1:11: error: cannot read no.ppm"},
        {"image 0 0 \"fifo\"", "not a regular file"},
        {"image 0 0 1 \"red.ppm\"", "image takes"},
        {"pattern p image \"{t}.ppm\"", "only constants"},
        {"repeat i 1e6 {\ntext 0 -99 \"abcdefgh\" font=builtin\n}", "evaluation steps"},
#ifdef HAVE_FREETYPE
        {"text 0 0 \"a\" font=\"fifo\"", "not a regular file"},
        {"text 0 0 \"a\" font=red.ppm", ":1:19: error: cannot read red.ppm: it is not a TrueType"},
#endif
    };

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        assert_int_not_equal(try_scene(cases[i][0]), FBS_OK);
        assert_message_has(cases[i][1]);
    }
}

TEST(text_takes_styles_and_paints)
{
    assert_same("style size=20 align=right font=builtin\ntext 40 20 \"Hi\"",
                "text 40 20 \"Hi\" size=20 align=right font=builtin fill=white");
    /* The gradient stays where it is, so that all of the text is past its end. */
    assert_same("gradient g linear 0 0 20 0 0 red 1 blue\ntext 24 20 \"Hi\" fill=g font=builtin",
                "text 24 20 \"Hi\" fill=blue font=builtin");
    warnings = 0;
    fbs_scene_destroy(parse("text 2 20 \"a\" font=no.ttf\ntext 2 20 \"b\" font=no.ttf"));
    assert_int_equal(warnings, 1);
    assert_non_null(strstr(warning, "built-in font stands in"));
    assert_same("text 2 20 \"Hi\" font=no.ttf", "text 2 20 \"Hi\" font=builtin");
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
        assert_true(scene->layout_cache.bytes < 300000);
    }

    uint64_t version = scene->layout_cache.version;

    fbs_scene_set_time(scene, 3);
    assert_true(
        same_picture(picture_of_scene(scene), picture_of("text 3 20 \"99999\" font=builtin")));
    assert_int_equal(scene->layout_cache.version, version);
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

TEST(images_are_fitted)
{
    assert_same("image 3 4 \"pair.ppm\"", "rect 3 4 1 1 fill=red\nrect 4 4 1 1 fill=blue");
    assert_same("image 2 2 20 10 \"red.ppm\"", "rect 7 2 10 10 fill=red");
    assert_same("image 2 2 20 10 \"red.ppm\" fit=stretch", "rect 2 2 20 10 fill=red");
    assert_same("image 2 2 20 10 \"pair.ppm\" fit=none", "image 11 6 \"pair.ppm\"");
    assert_same("image 10 0 10 10 \"pair.ppm\" fit=cover",
                "clip rect 10 0 10 10 {\nimage 5 0 20 10 \"pair.ppm\"\n}");
    assert_same("pattern p image \"pair.ppm\"\nrect 0 0 9 9 fill=p",
                "pattern p bits red blue \"01\"\nrect 0 0 9 9 fill=p");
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

TEST(values_cannot_leave_the_folder)
{
    static const char *const cases[][3] = {
        {"\"{v}\"", "./red.ppm", "'/'"},       {"v", "./red.ppm", "'/'"},
        {"\"sub/{v}/red.ppm\"", "..", "'..'"}, {"\"sub/{v}{v}/red.ppm\"", ".", "'..'"},
        {"\"sub/..{v}/red.ppm\"", "", "'..'"}, {"\"{v}/red.ppm\"", "", "empty"},
        {"\"{v}\"", "a\x1b", "a\\x1b"},
    };
    char text[128];

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        snprintf(text, sizeof text, "var v \"\"\nimage 0 0 %s", cases[i][0]);

        struct fbs_scene *scene = parse(text);

        warning[0] = '\0';
        assert_ok(fbs_scene_set(scene, "v", cases[i][1]));
        assert_int_equal(picture_of_scene(scene).pixels[0][0], BLACK);
        assert_non_null(strstr(warning, cases[i][2]));
        fbs_scene_destroy(scene);
    }
    assert_same("let up \"sub/..\"\nimage 0 0 \"{up}/red.ppm\"", "image 0 0 \"red.ppm\"");
}

int run_media_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_inserted),
        cmocka_unit_test(faults_have_their_place),
        cmocka_unit_test(text_takes_styles_and_paints),
        cmocka_unit_test(layouts_are_kept_and_bounded),
        cmocka_unit_test(gradients_follow_their_values),
        cmocka_unit_test(images_are_fitted),
        cmocka_unit_test(a_computed_name_is_loaded_once_and_listed),
        cmocka_unit_test(values_cannot_leave_the_folder),
    };

    return cmocka_run_group_tests(tests, enter_folder, leave_folder);
}
