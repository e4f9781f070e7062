/* Displays in memory, text and layers, through the public functions. Scenes are the reference. */
#include <math.h>
#include <poll.h>
#include <string.h>

#include "support/check.h"

#define WIDTH 160
#define HEIGHT 90
#define WHITE (&(struct fbs_style){.fill = fbs_solid(0xffffffff)})

static struct fbs_canvas *canvas;

static int make_canvas(void **state)
{
    (void)state;
    return fbs_canvas_create(WIDTH, HEIGHT, &canvas);
}

static int destroy_canvas(void **state)
{
    (void)state;
    fbs_canvas_destroy(canvas);
    return 0;
}

static enum fbs_status render(uint32_t pixels[WIDTH * HEIGHT])
{
    struct fbs_surface *surface;

    assert_ok(fbs_surface_wrap(pixels, WIDTH * sizeof *pixels, WIDTH, HEIGHT, FBS_FORMAT_XRGB8888,
                               &surface));

    enum fbs_status status = fbs_canvas_render(canvas, surface);

    fbs_surface_destroy(surface);
    return status;
}

/* Leaves the canvas empty. */
static void assert_draws_as(const char *text)
{
    static uint32_t ours[WIDTH * HEIGHT], wanted[WIDTH * HEIGHT];
    struct fbs_scene *scene;
    int inked = 0;

    assert_ok(render(ours));
    assert_ok(fbs_scene_parse(text, strlen(text), NULL, &scene));
    assert_ok(fbs_scene_draw(scene, canvas));
    assert_ok(render(wanted));
    fbs_scene_destroy(scene);
    fbs_canvas_clear(canvas, 0xff000000);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        inked += (wanted[i] & 0xffffff) != 0;
    assert_true(inked > 20);
    if (memcmp(ours, wanted, sizeof ours) != 0)
        fail_msg("the picture is not that of: %s", text);
}

TEST(text_is_drawn_as_in_a_scene)
{
    struct fbs_text_layout plain = {{10.25, 40}, .size = 20};
    struct fbs_text_layout wrapped = {
        {80, 45}, 14, FBS_ALIGN_CENTER, FBS_VALIGN_MIDDLE, .wrap = 70};
    struct fbs_stop stops[] = {{0, 0xffff0000}, {1, 0xff0000ff}};
    struct fbs_shader *fade;

    /* The second round finds each layout in the cache. */
    assert_ok(fbs_shader_create_linear((struct fbs_point){0, 0}, (struct fbs_point){99, 0}, stops,
                                       2, &fade));
    for (int round = 0; round < 2; round++) {
        assert_ok(fbs_canvas_draw_text(canvas, NULL, "Hello é", &plain, WHITE));
        assert_draws_as("text 10.25 40 \"Hello é\" size=20 fill=white");
        assert_ok(fbs_canvas_draw_text(canvas, NULL, "Hello é", &plain,
                                       &(struct fbs_style){fbs_solid(0xffffffff), .crisp = true}));
        assert_draws_as("text 10.25 40 \"Hello é\" size=20 fill=white aa=off");
        assert_ok(fbs_canvas_draw_text(canvas, NULL, "Hello é", &plain,
                                       &(struct fbs_style){.fill = fbs_shaded(fade)}));
        assert_draws_as("gradient g linear 0 0 99 0 0 red 1 blue\n"
                        "text 10.25 40 \"Hello é\" size=20 fill=g");
        assert_ok(fbs_canvas_draw_text(canvas, NULL, "one two three\nfour", &wrapped, WHITE));
        assert_draws_as("text 80 45 \"one two three\\nfour\" size=14 align=center valign=middle "
                        "wrap=70 fill=white");

        struct fbs_font *font;

        assert_ok(fbs_font_load(NULL, &font));
        assert_ok(fbs_canvas_draw_text(canvas, font, "Hello é", &plain, WHITE));
        fbs_font_destroy(font);
        assert_draws_as("text 10.25 40 \"Hello é\" size=20 fill=white font=builtin");
    }
    fbs_shader_release(fade);
}

TEST(text_is_measured_as_in_a_scene)
{
    struct fbs_text_layout layout = {{7, 7}, .size = 14, .wrap = 70};
    struct fbs_point size;

    assert_ok(fbs_canvas_measure_text(canvas, NULL, "one two three four", &layout, NULL, &size));
    assert_true(size.x <= 70 && size.y > 28);
    assert_ok(fbs_canvas_draw(
        canvas, &(struct fbs_shape){FBS_RECT, .rect = {0, 0, size.x, size.y, 0}}, WHITE));
    assert_draws_as("style size=14 wrap=70\nlet s \"one two three four\"\n"
                    "rect 0 0 (textwidth(s)) (textheight(s)) fill=white");
    assert_ok(fbs_canvas_measure_text(canvas, NULL, "", &layout, WHITE, &size));
    assert_true(size.x == 0);
}

TEST(bad_text_is_refused)
{
    static char long_text[FBS_MAX_TEXT_BYTES + 2];
    static const struct {
        struct fbs_text_layout layout;
        enum fbs_status status;
    } cases[] = {
        {{.size = 0}, FBS_ERROR_ARGUMENT},
        {{.size = NAN}, FBS_ERROR_ARGUMENT},
        {{.size = 9, .wrap = -1}, FBS_ERROR_ARGUMENT},
        {{.size = 9, .align = (enum fbs_align)3}, FBS_ERROR_ARGUMENT},
        {{.size = INFINITY}, FBS_ERROR_RANGE},
        {{{NAN, 0}, .size = 9}, FBS_ERROR_RANGE},
    };
    struct fbs_point size;

    for (size_t i = 0; i < 2 * FBS_COUNT(cases); i++) {
        struct fbs_style style = {fbs_solid(0xffffffff), .crisp = i % 2};

        assert_int_equal(fbs_canvas_draw_text(canvas, NULL, "a", &cases[i / 2].layout, &style),
                         cases[i / 2].status);
    }
    memset(long_text, ' ', sizeof long_text - 1);
    assert_int_equal(fbs_canvas_measure_text(canvas, NULL, long_text,
                                             &(struct fbs_text_layout){.size = 9}, NULL, &size),
                     FBS_ERROR_LIMIT);
    assert_true(size.x == 0 && size.y == 0);
    assert_int_equal(fbs_canvas_restore(canvas), FBS_ERROR_ARGUMENT);
}

static void draw_discs(void)
{
    for (int x = 60; x <= 90; x += 30)
        assert_ok(
            fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_CIRCLE, .circle = {x, 40, 25}}, WHITE));
}

#define DISCS " {\ncircle 60 40 25 fill=white\ncircle 90 40 25 fill=white\n}"

TEST(layers_are_drawn_as_in_a_scene)
{
    fbs_canvas_fade(canvas, 0.5);
    assert_ok(fbs_canvas_save_layer(canvas, NULL));
    draw_discs();
    assert_ok(fbs_canvas_restore(canvas));
    assert_draws_as("layer opacity=0.5" DISCS);

    assert_ok(fbs_canvas_save_layer(canvas, &(struct fbs_effects){1.5, 0xffff0000, {5, 8}, 3}));
    draw_discs();
    assert_ok(fbs_canvas_restore(canvas));
    assert_draws_as("layer blur=1.5 shadow=5,8,3 shadowcolor=red" DISCS);
}

TEST(bad_layers_are_refused)
{
    static uint32_t pixels[WIDTH * HEIGHT];
    struct fbs_display *display;

    assert_int_equal(fbs_canvas_save_layer(canvas, &(struct fbs_effects){.blur = -1}),
                     FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_canvas_save_layer(canvas, &(struct fbs_effects){.shadow_blur = NAN}),
                     FBS_ERROR_RANGE);
    assert_int_equal(fbs_canvas_restore(canvas), FBS_ERROR_ARGUMENT);

    assert_ok(fbs_display_open("memory:160x90", &display));
    assert_ok(fbs_canvas_save_layer(canvas, &(struct fbs_effects){.blur = 9}));
    draw_discs();
    assert_int_equal(render(pixels), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_display_present(display, canvas), FBS_ERROR_ARGUMENT);
    assert_ok(fbs_canvas_restore(canvas));
    assert_ok(fbs_display_present(display, canvas));

    /* A clear forgets one that was left open. */
    assert_ok(fbs_canvas_save_layer(canvas, NULL));
    fbs_canvas_clear(canvas, 0xff000000);
    assert_ok(fbs_display_present(display, canvas));
    fbs_display_close(display);
}

TEST(a_display_in_memory_takes_frames_and_has_no_events)
{
    struct fbs_display *display, *other;
    struct fbs_display_event event;
    int width, height;

    assert_ok(fbs_display_open("memory:160x90", &display));
    assert_ok(fbs_display_open("memory:90x160", &other));
    fbs_display_size(other, &width, &height);
    assert_true(width == 90 && height == 160);
    draw_discs();
    assert_ok(fbs_display_present(display, canvas));
    assert_int_equal(fbs_display_present(other, canvas), FBS_ERROR_ARGUMENT);
    assert_string_equal(fbs_error_message(), "a canvas of 160x90 does not fit a display of 90x160");
    assert_false(fbs_display_next_event(display, 0, &event));
    assert_false(fbs_display_next_event(display, 2, &event));
    assert_true(fbs_display_fd(display) >= 0);
    assert_int_equal(poll(&(struct pollfd){fbs_display_fd(display), POLLIN, 0}, 1, 0), 0);
    assert_int_equal(fbs_display_open_input(display, NULL), FBS_ERROR_ARGUMENT);
    fbs_display_close(display);
    fbs_display_close(other);
    fbs_display_close(NULL);
}

TEST(bad_names_are_refused)
{
    static const char *const malformed[] = {
        "",           "fb0",        "memory",      "memory:",     "memory:64",   "memory:64x",
        "memory:x48", "memory:0x1", "memory:-1x1", "memory:1x1x", "memory: 1x1", "memory:1.5x1"};
    static const char *const huge[] = {"memory:16385x1", "memory:1x4294967297"};
    struct fbs_display *display;

    for (size_t i = 0; i < FBS_COUNT(malformed); i++) {
        assert_int_equal(fbs_display_open(malformed[i], &display), FBS_ERROR_ARGUMENT);
        assert_null(display);
    }
    for (size_t i = 0; i < FBS_COUNT(huge); i++)
        assert_int_equal(fbs_display_open(huge[i], &display), FBS_ERROR_LIMIT);
}

int main(void)
{
#define WITH_CANVAS(test) cmocka_unit_test_setup_teardown(test, make_canvas, destroy_canvas)
    const struct CMUnitTest tests[] = {
        WITH_CANVAS(text_is_drawn_as_in_a_scene),
        WITH_CANVAS(text_is_measured_as_in_a_scene),
        WITH_CANVAS(bad_text_is_refused),
        WITH_CANVAS(layers_are_drawn_as_in_a_scene),
        WITH_CANVAS(bad_layers_are_refused),
        WITH_CANVAS(a_display_in_memory_takes_frames_and_has_no_events),
        cmocka_unit_test(bad_names_are_refused),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
