/* The canvas's contract: what it refuses, what it keeps alive, and how it is interrupted. */
#include <string.h>

#include "base/budget.h"
#include "base/quota.h"
#include "canvas/canvas.h"
#include "support/check.h"

#define SIDE 256

static struct fbs_canvas *canvas;
static struct fbs_surface *surface;
static const struct fbs_shape disc = {FBS_CIRCLE, .circle = {128, 128, 120}};

static int set_up(void **state __attribute__((unused)))
{
    return fbs_canvas_create(SIDE, SIDE, &canvas) ||
           fbs_surface_create(SIDE, SIDE, FBS_FORMAT_XRGB8888, &surface);
}

static int tear_down(void **state __attribute__((unused)))
{
    fbs_canvas_destroy(canvas);
    fbs_surface_destroy(surface);
    return 0;
}

static uint32_t middle_pixel(void)
{
    return ((const uint32_t *)fbs_surface_pixels(surface))[SIDE / 2 * SIDE + SIDE / 2];
}

static void assert_refused(enum fbs_status got, enum fbs_status wanted, const char *cause)
{
    assert_int_equal(got, wanted);
    assert_non_null(strstr(fbs_error_message(), cause));
}

TEST(misuse_is_refused_by_name)
{
    struct fbs_style style = {.stroke = fbs_solid(0xffffffff), .pen.width = -1};
    struct fbs_canvas *other;

    assert_refused(fbs_canvas_create(0, 1, &other), FBS_ERROR_ARGUMENT, "no pixels");
    assert_refused(fbs_canvas_create(16385, 1, &other), FBS_ERROR_LIMIT, "16384");
    assert_refused(fbs_canvas_restore(canvas), FBS_ERROR_ARGUMENT, "no saved state");
    assert_refused(fbs_canvas_draw(canvas, &disc, &style), FBS_ERROR_ARGUMENT, "negative");
    assert_refused(fbs_canvas_draw(canvas, &(struct fbs_shape){.kind = FBS_PATH}, &style),
                   FBS_ERROR_ARGUMENT, "NULL");
    assert_refused(fbs_canvas_draw(canvas, &(struct fbs_shape){.circle = disc.circle}, &style),
                   FBS_ERROR_ARGUMENT, "kind");
    assert_refused(
        fbs_canvas_draw(canvas, &disc, &(struct fbs_style){.fill.kind = FBS_PAINT_SHADER}),
        FBS_ERROR_ARGUMENT, "shader");
    assert_refused(fbs_canvas_flood(canvas, (struct fbs_point){1, 1}, 6, NULL, &style),
                   FBS_ERROR_ARGUMENT, "connected");
    assert_refused(
        fbs_canvas_clip(canvas, &(struct fbs_shape){.kind = FBS_LINE}, FBS_RULE_NONZERO, false),
        FBS_ERROR_ARGUMENT, "closed");
    assert_refused(fbs_canvas_clip(canvas, &disc, 2, false), FBS_ERROR_ARGUMENT, "rule");
    style.pen = (struct fbs_pen){.width = 1, .join = 3};
    assert_refused(fbs_canvas_draw(canvas, &disc, &style), FBS_ERROR_ARGUMENT, "join");
    style = (struct fbs_style){.stroke = style.stroke, .mode = 3, .crisp = true};
    assert_refused(fbs_canvas_draw(canvas, &(struct fbs_shape){.kind = FBS_LINE}, &style),
                   FBS_ERROR_ARGUMENT, "mode");
    assert_ok(fbs_canvas_create(SIDE, SIDE + 1, &other));
    assert_refused(fbs_canvas_render(other, surface), FBS_ERROR_ARGUMENT, "does not fit");
    fbs_canvas_destroy(other);
}

/* Crisp lines and points are recorded by a shorter path than other shapes. */
TEST(a_bad_style_is_refused_for_every_shape)
{
    static const struct {
        struct fbs_style style;
        enum fbs_status status;
    } cases[] = {{{.rule = 2}, FBS_ERROR_ARGUMENT},
                 {{.mode = 3}, FBS_ERROR_ARGUMENT},
                 {{.pen.cap = 3}, FBS_ERROR_ARGUMENT},
                 {{.pen.join = 3}, FBS_ERROR_ARGUMENT},
                 {{.pen.miter_limit = -1}, FBS_ERROR_ARGUMENT},
                 {{.pen.miter_limit = NAN}, FBS_ERROR_RANGE},
                 {{.pen.dash_offset = INFINITY}, FBS_ERROR_RANGE},
                 {{.pen.cap = FBS_CAP_ROUND}, FBS_OK}};
    const struct fbs_shape shapes[] = {disc, {.kind = FBS_LINE}, {.kind = FBS_POINT}};

    for (size_t i = 0; i < FBS_COUNT(cases) * FBS_COUNT(shapes) * 2; i++) {
        struct fbs_style style = cases[i % FBS_COUNT(cases)].style;
        size_t variant = i / FBS_COUNT(cases);

        style.stroke = fbs_solid(0xffffffff);
        style.crisp = variant % 2;
        assert_int_equal(fbs_canvas_draw(canvas, &shapes[variant / 2], &style),
                         cases[i % FBS_COUNT(cases)].status);
    }
}

TEST(all_that_a_canvas_takes_from_the_budget_comes_back)
{
    size_t before = fbs_budget_used();
    struct fbs_canvas *other;

    assert_ok(fbs_canvas_create(SIDE, SIDE, &other));
    for (int i = 0; i < 1000; i++)
        assert_ok(fbs_canvas_draw(other, &(struct fbs_shape){FBS_ARC, .arc = {99, 99, 9, 0, 90}},
                                  &(struct fbs_style){.fill = fbs_solid(0xffffffff)}));
    assert_ok(fbs_canvas_render(other, surface));
    assert_true(fbs_budget_used() > before + 1000 * sizeof(struct fbs_shape));
    fbs_canvas_destroy(other);
    assert_int_equal(fbs_budget_used(), before);
    assert_refused(fbs_budget_acquire(SIZE_MAX - before), FBS_ERROR_MEMORY, "out of memory");
    assert_int_equal(fbs_budget_used(), before);
}

TEST(bad_surfaces_and_paints_are_refused_by_name)
{
    static const struct fbs_stop stops[FBS_MAX_GRADIENT_STOPS + 1] = {{1, 0}};
    const struct fbs_point at = {0, 0};
    struct fbs_surface *other;
    struct fbs_shader *shader;
    struct fbs_image *image;
    fbs_color pixels[2] = {0};

    assert_refused(fbs_surface_create(1, 1, 99, &other), FBS_ERROR_ARGUMENT, "format");
    assert_refused(fbs_surface_wrap(NULL, 4, 1, 1, FBS_FORMAT_XRGB8888, &other), FBS_ERROR_ARGUMENT,
                   "no memory");
    assert_refused(fbs_surface_wrap(pixels, 7, 2, 1, FBS_FORMAT_XRGB8888, &other),
                   FBS_ERROR_ARGUMENT, "cannot hold");
    assert_null(other);
    assert_refused(fbs_surface_set_rotation(surface, 45), FBS_ERROR_ARGUMENT, "45");
    assert_refused(fbs_image_create(pixels, 0, 1, &image), FBS_ERROR_ARGUMENT, "no pixels");
    assert_refused(fbs_image_create(pixels, 8193, 8192, &image), FBS_ERROR_LIMIT, "64 megapixels");
    assert_null(image);
    assert_refused(fbs_shader_create_linear(at, at, stops, 0, &shader), FBS_ERROR_ARGUMENT,
                   "needs a stop");
    assert_refused(fbs_shader_create_linear(at, at, stops, 2, &shader), FBS_ERROR_ARGUMENT, "rise");
    assert_refused(fbs_shader_create_radial(at, 1, stops, FBS_COUNT(stops), &shader),
                   FBS_ERROR_LIMIT, "256");
    assert_refused(fbs_shader_create_radial(at, 2e9, stops, 1, &shader), FBS_ERROR_RANGE, "1e9");
    assert_refused(fbs_shader_create_radial(at, -1, stops, 1, &shader), FBS_ERROR_ARGUMENT,
                   "negative");
    assert_null(shader);
}

/* Its corner and its size are each in range, but not their sum. */
TEST(a_hairline_may_end_past_the_guard_box)
{
    struct fbs_shape rect = {FBS_RECT, .rect = {100, 128, 1e9, 1e9, 0}};

    assert_ok(fbs_canvas_draw(canvas, &rect,
                              &(struct fbs_style){.stroke = fbs_solid(0xff123456), .crisp = true}));
    assert_ok(fbs_canvas_render(canvas, surface));
    assert_int_equal(middle_pixel(), 0xff123456);
}

TEST(nesting_has_limits)
{
    for (int i = 0; i < 255; i++) {
        assert_ok(fbs_canvas_save(canvas));
        assert_ok(fbs_canvas_clip(canvas, &disc, FBS_RULE_NONZERO, false));
    }
    assert_ok(fbs_canvas_draw(canvas, &disc, &(struct fbs_style){.fill = fbs_solid(0xff123456)}));
    assert_ok(fbs_canvas_save(canvas));
    assert_refused(fbs_canvas_save(canvas), FBS_ERROR_LIMIT, "256");
    assert_refused(fbs_canvas_clip(canvas, &disc, FBS_RULE_NONZERO, false), FBS_ERROR_LIMIT, "255");
    assert_ok(fbs_canvas_render(canvas, surface));
    assert_int_equal(middle_pixel(), 0xff123456);
}

TEST(too_many_dashes_leave_the_surface_untouched)
{
    struct fbs_style style = {.stroke = fbs_solid(0xffffffff),
                              .pen = {2, .dashes = (double[]){1e-9}, .dash_count = 1}};

    assert_ok(fbs_canvas_draw(canvas, &disc, &style));
    assert_refused(fbs_canvas_render(canvas, surface), FBS_ERROR_LIMIT, "50 million");
    assert_int_equal(middle_pixel(), 0);
}

TEST(the_canvas_keeps_alive_what_it_was_given)
{
    struct fbs_style style = {.fill.kind = FBS_PAINT_SHADER};
    struct fbs_shape shape = {.kind = FBS_PATH};
    struct fbs_image *image;

    assert_ok(fbs_image_create((fbs_color[]){0xffabcdef}, 1, 1, &image));
    assert_ok(fbs_shader_create_pattern(image, false, &style.fill.shader));
    assert_ok(fbs_path_parse("M0 0H200V200H0z", &shape.path));
    assert_ok(fbs_canvas_draw(canvas, &shape, &style));
    fbs_image_release(image);
    fbs_shader_release(style.fill.shader);
    fbs_path_release(shape.path);
    assert_ok(fbs_canvas_render(canvas, surface));
    assert_int_equal(middle_pixel(), 0xffabcdef);
}

TEST(an_image_tells_its_size_and_can_have_round_corners)
{
    struct fbs_image *image;
    int width, height;

    assert_ok(fbs_image_create((fbs_color[]){0xffabcdef, 0xffabcdef}, 1, 2, &image));
    fbs_image_size(image, &width, &height);
    assert_int_equal(width, 1);
    assert_int_equal(height, 2);
    assert_ok(fbs_canvas_draw_image(canvas, image, &(struct fbs_rect){0, 0, SIDE, SIDE, 9},
                                    &(struct fbs_style){0}));
    fbs_image_release(image);
    assert_ok(fbs_canvas_render(canvas, surface));
    assert_int_equal(middle_pixel(), 0xffabcdef);
    assert_int_equal(*(const uint32_t *)fbs_surface_pixels(surface), 0xff000000);
}

TEST(threads_share_one_quota)
{
    struct fbs_quota quota = {3 * FBS_QUOTA_BATCH};
    struct fbs_quota_counter counters[] = {{&quota, "first", 0}, {&quota, "second", 0}};

    assert_ok(fbs_quota_charge(&counters[0], 2 * FBS_QUOTA_BATCH + 1));
    assert_ok(fbs_quota_charge(&counters[1], FBS_QUOTA_BATCH - 1));
    assert_ok(fbs_quota_flush(&counters[1]));
    assert_ok(fbs_quota_charge(&counters[1], 1));
    assert_refused(fbs_quota_flush(&counters[1]), FBS_ERROR_LIMIT, "second");
    assert_refused(fbs_quota_flush(&counters[0]), FBS_ERROR_LIMIT, "first");
    assert_refused(fbs_quota_charge(&counters[0], INT64_C(1) << 60), FBS_ERROR_LIMIT, "first");
}

static bool stop_at_once(void *questions)
{
    ++*(int *)questions;
    return true;
}

TEST(a_frame_can_be_abandoned_and_then_drawn)
{
    struct fbs_shape triangle = {FBS_POLYGON,
                                 .points = {(struct fbs_point[]){{0, 0}, {256, 9}, {99, 256}}, 3}};

    for (int threads = 1; threads <= 2; threads++) {
        int questions = 0;

        fbs_canvas_clear(canvas, 0xff000000);
        fbs_canvas_set_threads(canvas, threads);
        for (int i = 0; i < 3000; i++)
            assert_ok(fbs_canvas_draw(canvas, &triangle,
                                      &(struct fbs_style){.fill = fbs_solid(0xff000000 + i)}));
        *fbs_canvas_cancel_check(canvas) =
            (struct fbs_cancel_check){.should_stop = stop_at_once, .context = &questions};

        enum fbs_status status = fbs_canvas_render(canvas, surface);

        /* The other thread could have done it all before the caller's came to ask. */
        assert_int_equal(status, threads == 1 || questions ? FBS_ERROR_INTERRUPTED : FBS_OK);
        fbs_canvas_cancel_check(canvas)->should_stop = NULL;
        assert_ok(fbs_canvas_render(canvas, surface));
        assert_int_equal(middle_pixel(), 0xff000000 + 2999);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(misuse_is_refused_by_name, set_up, tear_down),
        cmocka_unit_test_setup_teardown(bad_surfaces_and_paints_are_refused_by_name, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_hairline_may_end_past_the_guard_box, set_up, tear_down),
        cmocka_unit_test_setup_teardown(nesting_has_limits, set_up, tear_down),
        cmocka_unit_test_setup_teardown(too_many_dashes_leave_the_surface_untouched, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(the_canvas_keeps_alive_what_it_was_given, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(an_image_tells_its_size_and_can_have_round_corners, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_bad_style_is_refused_for_every_shape, set_up, tear_down),
        cmocka_unit_test_setup_teardown(all_that_a_canvas_takes_from_the_budget_comes_back, set_up,
                                        tear_down),
        cmocka_unit_test(threads_share_one_quota),
        cmocka_unit_test_setup_teardown(a_frame_can_be_abandoned_and_then_drawn, set_up, tear_down),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
