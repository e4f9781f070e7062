/* Large images in a scene: when they are decoded, how much is held, and what if they change. */
#include <math.h>
#include <sys/eventfd.h>

#include <fbscene/media.h>

#include "base/budget.h"
#include "media/sample.h"
#include "scene/loading.h"
#include "scene/scene.h"

/* Too large to be held whole, and odd. */
#define WIDTH 2301
#define HEIGHT 1903
#define HEADER "P5 2301 1903 255\n"
#define FILE_SIZE (sizeof HEADER - 1 + (size_t)WIDTH * HEIGHT)

#define SIDE 64
#define SCREEN ((struct fbs_box){0, 0, SIDE, SIDE})

/* `%s` is the file. At a zoom of 1 it is drawn from a sixteenth of its pixels, and at 2 a quarter.
 */
#define ZOOMING "size 64 64\nvar zoom 1\nimage 0 0 (W * zoom) (H * zoom) \"%s\" fit=stretch\n"

static char photo[FILE_SIZE] = HEADER;
static struct fbs_canvas *canvas;
static struct fbs_background background;

struct picture {
    fbs_color pixels[SIDE * SIDE];
};

static int set_up(void **state)
{
    (void)state;
    for (size_t i = sizeof HEADER - 1; i < FILE_SIZE; i++)
        photo[i] = (char)(i % WIDTH / 40 * (i / WIDTH / 50) + i * i % 23);
    background.wake_fd = eventfd(0, 0);
    fbs_set_warning_handler(keep_warning, NULL);
    return fbs_canvas_create(SIDE, SIDE, &canvas) != FBS_OK || background.wake_fd < 0;
}

static int tear_down(void **state)
{
    (void)state;
    fbs_canvas_destroy(canvas);
    return close(background.wake_fd);
}

static enum fbs_status parse(const char *format, size_t file_size, struct fbs_scene **scene)
{
    const char *mark = strstr(format, "%s");
    char text[PATH_MAX + 200];
    int size = snprintf(text, sizeof text, "%.*s%s%s", (int)(mark - format), format,
                        sample_file(photo, file_size), mark + 2);

    sample_warning[0] = '\0';
    fbs_canvas_clear(canvas, 0);
    return fbs_scene_parse(text, (size_t)size, "test", scene);
}

static struct picture render(void)
{
    struct picture picture;
    struct fbs_surface *surface;

    assert_ok(fbs_surface_wrap(picture.pixels, SIDE * sizeof(fbs_color), SIDE, SIDE,
                               FBS_FORMAT_ARGB8888, &surface));
    assert_ok(fbs_canvas_render(canvas, surface));
    fbs_surface_destroy(surface);
    return picture;
}

/* What is on the canvas is what the whole image gives. */
static void check_picture(double zoom)
{
    struct picture got = render();
    struct fbs_image *image;

    assert_ok(fbs_image_load(sample_path, &image));
    fbs_canvas_clear(canvas, 0xff000000);
    assert_ok(fbs_canvas_draw_image(canvas, image,
                                    &(struct fbs_rect){0, 0, SIDE * zoom, SIDE * zoom, 0},
                                    &(struct fbs_style){0}));
    fbs_image_release(image);

    struct picture expected = render();

    assert_memory_equal(&got, &expected, sizeof got);
}

TEST(only_the_half_that_is_drawn_is_held)
{
    struct fbs_scene *scene;
    size_t before = fbs_budget_used();

    assert_ok(parse(ZOOMING, FILE_SIZE, &scene));
    assert_true(fbs_budget_used() - before < (size_t)WIDTH * HEIGHT * sizeof(fbs_color) / 15);
    assert_ok(fbs_scene_draw(scene, canvas));
    check_picture(1);
    assert_ok(fbs_scene_set(scene, "zoom", "2"));
    assert_ok(fbs_scene_draw(scene, canvas));
    check_picture(2);
    assert_ok(fbs_scene_set(scene, "zoom", "0.25"));
    assert_ok(fbs_scene_draw(scene, canvas));
    check_picture(0.25);
    fbs_scene_destroy(scene);
}

TEST(a_damaged_one_fails_in_reading_even_if_it_is_not_drawn)
{
    struct fbs_scene *scene;

    assert_fails(parse(ZOOMING, FILE_SIZE - 1, &scene), FBS_ERROR_SYNTAX, "test:3:33: error:");
    assert_null(scene);
    assert_fails(parse("if (t > 9) {\nimage 0 0 \"%s\"\n}", FILE_SIZE - 1, &scene),
                 FBS_ERROR_SYNTAX, "cut short");
}

TEST(a_change_is_not_needed_for_the_first_frame_and_is_reported_later)
{
    struct fbs_scene *scene;

    assert_ok(parse(ZOOMING, FILE_SIZE, &scene));
    sample_file("P2 1 1 1 1", 10);
    assert_ok(fbs_scene_draw(scene, canvas));
    assert_string_equal(sample_warning, "");
    assert_null(fbs_scene_image_error(scene));

    struct picture first = render();

    assert_ok(fbs_scene_set(scene, "zoom", "2"));
    assert_ok(fbs_scene_draw(scene, canvas));
    assert_non_null(strstr(sample_warning, "has changed"));
    assert_non_null(strstr(fbs_scene_image_error(scene), "has changed"));

    struct picture second = render();

    /* The old picture, enlarged. */
    for (int y = 0; y < SIDE / 8; y++)
        assert_true(abs((int)(first.pixels[y * SIDE + 1] & 255) -
                        (int)(second.pixels[2 * y * SIDE + 2] & 255)) < 8);
    assert_true(second.pixels[SIDE * 8 + 8] != 0xff000000);
    fbs_scene_destroy(scene);
}

TEST(loading_one_does_not_make_a_starting_value_ease)
{
    struct fbs_scene *scene;

    assert_ok(parse("var ink black ease=1\nimage 9 9 2 2 \"%s\"\nrect 0 0 1 1 fill=ink", FILE_SIZE,
                    &scene));
    assert_ok(fbs_scene_set(scene, "ink", "red"));
    assert_ok(fbs_scene_draw(scene, canvas));
    assert_int_equal(render().pixels[0], 0xffff0000);
    fbs_scene_destroy(scene);
}

static void finish_loading(struct fbs_scene *scene)
{
    for (fbs_scene_poll_images(scene); fbs_scene_is_loading(scene, INFINITY);
         fbs_scene_poll_images(scene))
        assert_int_equal(eventfd_read(background.wake_fd, &(eventfd_t){0}), 0);
}

static enum fbs_image_lack draw_at(struct fbs_scene *scene, double time)
{
    enum fbs_image_lack lack;

    fbs_scene_set_time(scene, time);
    assert_ok(fbs_scene_draw_without_waiting(scene, canvas, &lack));
    return lack;
}

TEST(a_smaller_copy_stands_in_until_the_background_has_the_right_one)
{
    struct fbs_scene *scene;

    assert_ok(parse(ZOOMING, FILE_SIZE, &scene));
    fbs_scene_set_background(scene, &background);
    assert_ok(fbs_scene_set(scene, "zoom", "2"));
    assert_int_equal(draw_at(scene, 0), FBS_LACK_COPY);
    fbs_scene_poll_images(scene);
    assert_true(render().pixels[SIDE * 8 + 8] != 0xff000000);
    finish_loading(scene);
    assert_int_equal(draw_at(scene, 0), FBS_LACK_NOTHING);
    check_picture(2);
    fbs_scene_destroy(scene);
}

#define LATER "var none \"\"\nif (t > 5) {\nimage 0 0 W H \"%s{none}\" fit=stretch\n}"

TEST(looking_ahead_has_an_image_ready_for_its_time)
{
    struct fbs_scene *scene;

    assert_ok(parse(LATER, FILE_SIZE, &scene));
    fbs_scene_set_background(scene, &background);
    assert_int_equal(draw_at(scene, 4), FBS_LACK_NOTHING);
    fbs_scene_look_ahead(scene, SCREEN, 0.5, NULL);
    assert_false(fbs_scene_is_loading(scene, INFINITY));
    fbs_scene_look_ahead(scene, SCREEN, 2, NULL);
    finish_loading(scene);
    assert_int_equal(draw_at(scene, 4.5), FBS_LACK_NOTHING);
    assert_int_equal(draw_at(scene, 6), FBS_LACK_NOTHING);
    check_picture(1);
    fbs_scene_destroy(scene);
}

TEST(a_need_that_is_not_renewed_lapses)
{
    struct fbs_scene *scene;

    assert_ok(parse(LATER, FILE_SIZE, &scene));
    fbs_scene_set_background(scene, &background);
    assert_int_equal(draw_at(scene, 6), FBS_LACK_IMAGE);
    background.now += 2;
    fbs_scene_poll_images(scene);
    assert_false(fbs_scene_is_loading(scene, INFINITY));
    assert_int_equal(draw_at(scene, 6), FBS_LACK_IMAGE);
    fbs_scene_poll_images(scene);
    /* With its decode under way. */
    fbs_scene_destroy(scene);
}

static bool stop(void *context)
{
    (void)context;
    return true;
}

TEST(a_decode_obeys_the_cancel_check)
{
    struct fbs_cancel_check cancel = {.should_stop = stop};
    struct fbs_scene *scene;
    char text[PATH_MAX + 20];
    int size = snprintf(text, sizeof text, "image 0 0 \"%s\"", sample_file(photo, FILE_SIZE));

    assert_ok(fbs_scene_read(
        &(struct fbs_scene_source){.name = "test", .text = text, .size = (size_t)size}, &scene));
    assert_int_equal(fbs_scene_load_images(scene, SCREEN, &cancel), FBS_ERROR_INTERRUPTED);
    assert_ok(fbs_scene_load_images(scene, SCREEN, NULL));
    fbs_scene_destroy(scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_half_that_is_drawn_is_held),
        cmocka_unit_test(a_damaged_one_fails_in_reading_even_if_it_is_not_drawn),
        cmocka_unit_test(a_change_is_not_needed_for_the_first_frame_and_is_reported_later),
        cmocka_unit_test(loading_one_does_not_make_a_starting_value_ease),
        cmocka_unit_test(a_smaller_copy_stands_in_until_the_background_has_the_right_one),
        cmocka_unit_test(looking_ahead_has_an_image_ready_for_its_time),
        cmocka_unit_test(a_need_that_is_not_renewed_lapses),
        cmocka_unit_test(a_decode_obeys_the_cancel_check),
    };

    return cmocka_run_group_tests(tests, set_up, tear_down);
}
