/* Scan conversion against the definitions, and against the canvas. */
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/picture.h"
#include "support/random.h"

#define REACH 40
#define SIDE (2 * REACH + 1)

#define FOR_EACH_PIXEL(x, y)                                                                       \
    for (int(y) = -REACH; (y) <= REACH; (y)++)                                                     \
        for (int(x) = -REACH; (x) <= REACH; (x)++)

static bool field[SIDE][SIDE];
static int plotted;

static bool is_set(int x, int y)
{
    return field[y + REACH][x + REACH];
}

/* Every test that plots also checks that no pixel comes twice, as symmetry tends to make them. */
static bool plot(int x, int y, int count, void *context __attribute__((unused)))
{
    assert_true(count > 0 && x >= -REACH && x + count <= REACH + 1 && abs(y) <= REACH);
    for (int i = x; i < x + count; i++, plotted++) {
        assert_false(is_set(i, y));
        field[y + REACH][i + REACH] = true;
    }
    return true;
}

static const struct fbs_plotter *fresh(void)
{
    static const struct fbs_plotter plotter = {plot, NULL};

    memset(field, 0, sizeof field);
    plotted = 0;
    return &plotter;
}

/* Draws in white, with the origin's pixel in the middle. An area is moved on to its centre. */
static struct picture render(struct fbs_shape shape, struct fbs_style style)
{
    struct fbs_canvas *canvas = canvas_create(SIDE, SIDE, BLACK);
    double shift = style.stroke.kind == FBS_PAINT_NONE ? REACH + 0.5 : REACH;

    fbs_canvas_transform(canvas, &(struct fbs_matrix){1, 0, 0, 1, shift, shift});
    assert_ok(fbs_canvas_draw(canvas, &shape, &style));
    return canvas_finish(canvas);
}

static void assert_field_is(struct picture picture)
{
    FOR_EACH_PIXEL(x, y)
    {
        if (is_set(x, y) != (picture_at(&picture, x + REACH, y + REACH) == WHITE))
            fail_msg("seed %lu: the canvas differs at (%d,%d)", random_seed(), x, y);
    }
    picture_destroy(&picture);
}

static struct fbs_style hairline(void)
{
    return (struct fbs_style){.stroke = fbs_solid(WHITE), .crisp = true};
}

static void assert_nearest_to_line(enum fbs_line_method method, const int a[2], const int b[2])
{
    int along = abs(b[1] - a[1]) > abs(b[0] - a[0]), across = !along;
    const int *low = a[along] <= b[along] ? a : b, *high = low == a ? b : a;
    int length = high[along] - low[along], rise = high[across] - low[across];

    assert_ok(fbs_scan_line(method, a[0], a[1], b[0], b[1], fresh()));
    assert_int_equal(plotted, length + 1);
    for (int i = 0; i <= length; i++) {
        double ideal = low[across] + (length ? (double)(i * rise) / length : 0);
        int below[2], above[2];

        below[along] = above[along] = low[along] + i;
        below[across] = (int)ceil(ideal - 0.5);
        above[across] = (int)floor(ideal + 0.5);

        bool has_below = is_set(below[0], below[1]), has_above = is_set(above[0], above[1]);

        if (method == FBS_LINE_MIDPOINT)
            assert_true(rise > 0 ? has_below : has_above);
        else
            assert_true(has_above || (has_below && method != FBS_LINE_MIDPOINT_TIES_UP));
    }
}

TEST(lines_take_the_nearest_pixels)
{
    FOR_EACH_SEED (3000) {
        int ends[4];

        for (int i = 0; i < 4; i++)
            ends[i] = random_int(-9, 9);
        for (int method = FBS_LINE_MIDPOINT; method <= FBS_LINE_SLOPE; method++)
            assert_nearest_to_line(method, ends, ends + 2);
    }
}

static bool plot_if_visible(int x, int y, int count, void *context)
{
    return abs(x) > REACH || abs(y) > REACH || plot(x, y, count, context);
}

TEST(a_clipped_line_keeps_the_pixels_of_the_whole)
{
    FOR_EACH_SEED (200) {
        int n[4];

        for (int i = 0; i < 4; i++)
            n[i] = random_int(-3 * REACH, 3 * REACH);
        fresh();
        assert_ok(fbs_scan_line(FBS_LINE_MIDPOINT, n[0], n[1], n[2], n[3],
                                &(struct fbs_plotter){plot_if_visible, NULL}));
        assert_field_is(
            render((struct fbs_shape){FBS_LINE, .line = {{n[0], n[1]}, {n[2], n[3]}}}, hairline()));
    }
}

TEST(dashes_start_at_the_first_end_and_run_round_corners)
{
    const struct fbs_point corners[] = {{7, 0}, {0, 0}, {0, -9}};
    struct fbs_style style = hairline();

    style.pen = (struct fbs_pen){.dashes = (const double[]){3, 2}, .dash_count = 2};
    fresh();
    for (int i = 0; i <= 16; i++)
        if (i % 5 < 3)
            plot(i < 7 ? 7 - i : 0, i < 7 ? 0 : 7 - i, 1, NULL);
    assert_field_is(render((struct fbs_shape){FBS_POLYLINE, .points = {corners, 3}}, style));
}

TEST(circles_take_the_nearest_pixels)
{
    for (int r = 0; r <= REACH; r++) {
        for (int method = FBS_CIRCLE_MIDPOINT; method <= FBS_CIRCLE_DIRECT; method++) {
            assert_ok(fbs_scan_circle(method, r, fresh()));
            FOR_EACH_PIXEL(x, y)
            {
                double near = fmin(abs(x), abs(y)), far = fmax(abs(x), abs(y));

                assert_int_equal(is_set(x, y),
                                 near <= r && far == round(sqrt(r * r - near * near)));
            }
        }
        assert_field_is(render((struct fbs_shape){FBS_CIRCLE, .circle = {0, 0, r}}, hairline()));
    }
}

static bool plot_from_corner(int x, int y, int count, void *context)
{
    return plot(x - REACH, y - REACH, count, context);
}

/* An outline with no gap holds a 4-connected fill. */
static void assert_closed(void)
{
    static fbs_color pixels[SIDE][SIDE];

    FOR_EACH_PIXEL(x, y)
    {
        pixels[y + REACH][x + REACH] = is_set(x, y);
    }
    fresh();
    assert_ok(fbs_scan_region(&pixels[0][0], SIDE, SIDE, 0, 0, 4, NULL,
                              &(struct fbs_plotter){plot_from_corner, NULL}));
    assert_true(is_set(REACH, REACH) && !is_set(0, 0));
}

TEST(polar_circles_are_close_and_closed)
{
    for (int r = 0; r < REACH; r++) {
        assert_ok(fbs_scan_circle(FBS_CIRCLE_POLAR, r, fresh()));
        FOR_EACH_PIXEL(x, y)
        {
            assert_true(!is_set(x, y) || fabs(hypot(x, y) - r) <= sqrt(0.5));
        }
        assert_closed();
    }
}

/* Whether the curve passes within half a pixel of (x, y), along its row or its column. */
static bool is_nearest_to_ellipse(double rx, double ry, int x, int y)
{
    return (abs(x) <= rx && fabs(ry * sqrt(1 - x * x / (rx * rx)) - abs(y)) <= 0.5) ||
           (abs(y) <= ry && fabs(rx * sqrt(1 - y * y / (ry * ry)) - abs(x)) <= 0.5);
}

/* The step that leaves region 1 cannot fall two rows, so it may end up one row too high. */
static bool is_just_above_the_turn(int rx, int ry, int x, int y)
{
    bool tall = ry > rx;
    int a = tall ? ry : rx, b = tall ? rx : ry, u = abs(tall ? y : x), v = abs(tall ? x : y);

    return b * b * u >= a * a * v && b * b * (u - 1) < a * a * (v + 1) &&
           is_nearest_to_ellipse(a, b, u, v - 1);
}

TEST(ellipses_take_nearest_pixels_and_reach_their_tips)
{
    FOR_EACH_SEED (400) {
        int rx = random_int(0, random_one_in(3) ? 3 : REACH - 1);
        int ry = random_int(0, random_one_in(3) ? 3 : REACH - 1);

        for (int method = 0; method <= FBS_ELLIPSE_FROM_Y_AXIS; method++) {
            assert_ok(fbs_scan_ellipse(method, rx, ry, fresh()));
            assert_true(is_set(rx, 0) && is_set(-rx, 0) && is_set(0, ry) && is_set(0, -ry));
            assert_closed();
        }
        assert_ok(fbs_scan_ellipse(FBS_ELLIPSE_FROM_SHORT_AXIS, rx, ry, fresh()));
        FOR_EACH_PIXEL(x, y)
        {
            if (rx && ry && is_set(x, y) && !is_nearest_to_ellipse(rx, ry, x, y) &&
                !is_just_above_the_turn(rx, ry, x, y))
                fail_msg("ellipse %d %d strays to (%d,%d)", rx, ry, x, y);
        }
        assert_field_is(
            render((struct fbs_shape){FBS_ELLIPSE, .ellipse = {0, 0, rx, ry, 0}}, hairline()));
    }
}

TEST(scan_lines_agree_with_the_inside_test_and_the_canvas)
{
    FOR_EACH_SEED (300) {
        struct fbs_point corners[9];
        struct fbs_points polygon = {corners, random_int(3, 9)};
        enum fbs_rule rule = random_int(0, 1);
        int grid = random_one_in(3) ? 256 : 1, reach = random_one_in(4) ? REACH : 5;

        for (size_t i = 0; i < polygon.count; i++) {
            corners[i].x = random_on_grid(-reach, reach, grid);
            corners[i].y = random_on_grid(-reach, reach, grid);
        }
        assert_ok(fbs_scan_polygon(polygon, rule, fresh()));
        FOR_EACH_PIXEL(x, y)
        {
            assert_int_equal(is_set(x, y),
                             fbs_polygon_contains(polygon, rule, (struct fbs_point){x, y}));
        }
        assert_field_is(
            render((struct fbs_shape){FBS_POLYGON, .points = polygon},
                   (struct fbs_style){.fill = fbs_solid(WHITE), .rule = rule, .crisp = true}));
    }
}

static bool is_in_polygon(struct fbs_point point, void *context)
{
    return fbs_polygon_contains(*(struct fbs_points *)context, FBS_RULE_NONZERO, point);
}

TEST(supersampling_agrees_with_smooth_fills)
{
    enum { N = 64 };

    FOR_EACH_SEED (10) {
        struct fbs_point corners[3];
        struct fbs_points triangle = {corners, 3};

        for (int i = 0; i < 3; i++) {
            corners[i].x = random_real(-3, 3);
            corners[i].y = random_real(-3, 3);
        }

        struct picture picture = render((struct fbs_shape){FBS_POLYGON, .points = triangle},
                                        (struct fbs_style){.fill = fbs_solid(WHITE)});

        for (int i = 0; i < 7 * 7; i++) {
            int x = i % 7 - 3, y = i / 7 - 3,
                drawn = picture_at(&picture, x + REACH, y + REACH) & 255;
            double coverage;

            assert_ok(fbs_supersample(x, y, N, is_in_polygon, &triangle, &coverage));
            /* Each of three edges may cost half a sample in each row; the canvas may be 3 out. */
            assert_true(fabs(255 * coverage - drawn) <= 255 * 1.5 / N + 3);
        }
        picture_destroy(&picture);
    }
}

static bool paint_with_2(int x, int y, int count, void *context)
{
    for (int i = 0; i < count; i++)
        ((fbs_color *)context)[y * 4 + x + i] = 2;
    return plot(x, y, count, NULL);
}

static int count_filled(int x, int connectivity, const fbs_color *boundary)
{
    fbs_color pixels[] = {0, 2, 0, 1, /**/ 0, 2, 1, 0, /**/ 1, 1, 0, 0};

    fresh();
    assert_ok(fbs_scan_region(pixels, 4, 3, x, 0, connectivity, boundary,
                              &(struct fbs_plotter){paint_with_2, pixels}));
    return plotted;
}

TEST(region_fills_pass_their_own_colour_and_end)
{
    const fbs_color wall = 1;

    assert_int_equal(count_filled(0, 4, &wall), 5);
    assert_int_equal(count_filled(0, 8, &wall), 8);
    assert_int_equal(count_filled(3, 4, &wall), 0);
    assert_int_equal(count_filled(1, 4, NULL), 2);
    assert_int_equal(count_filled(2, 4, NULL), 1);
    assert_int_equal(count_filled(2, 8, NULL), 4);
}

static bool refuse(int x __attribute__((unused)), int y __attribute__((unused)), int count,
                   void *context)
{
    *(int *)context = count;
    return false;
}

TEST(bad_input_is_refused_and_a_plotter_can_stop)
{
    const struct fbs_point huge[] = {{-1e6, -1e6}, {1e6, -1e6}, {1e6, 1e6}}, bad[3] = {{NAN, 0}};
    int count = 0;
    const struct fbs_plotter once = {refuse, &count};
    const fbs_color pixel = 0;

    assert_int_equal(fbs_scan_line(0, INT32_MIN, 0, INT32_MAX, 0, &once), FBS_ERROR_RANGE);
    assert_int_equal(fbs_scan_line(9, 0, 0, 1, 1, &once), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scan_circle(0, -1, &once), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scan_ellipse(0, 1, 30001, &once), FBS_ERROR_RANGE);
    assert_int_equal(fbs_scan_polygon((struct fbs_points){bad, 3}, 0, &once), FBS_ERROR_RANGE);
    assert_int_equal(fbs_scan_region(&pixel, 1, 1, 1, 0, 4, NULL, &once), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_scan_region(&pixel, 1, 1, 0, 0, 6, NULL, &once), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_supersample(0, 0, 0, is_in_polygon, NULL, NULL), FBS_ERROR_ARGUMENT);
    assert_int_equal(count, 0);
    assert_int_equal(fbs_scan_circle(0, 1000000000, &once), FBS_ERROR_INTERRUPTED);
    assert_int_equal(fbs_scan_polygon((struct fbs_points){huge, 3}, 0, &once),
                     FBS_ERROR_INTERRUPTED);
    assert_int_equal(count, 2000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_take_the_nearest_pixels),
        cmocka_unit_test(a_clipped_line_keeps_the_pixels_of_the_whole),
        cmocka_unit_test(dashes_start_at_the_first_end_and_run_round_corners),
        cmocka_unit_test(circles_take_the_nearest_pixels),
        cmocka_unit_test(polar_circles_are_close_and_closed),
        cmocka_unit_test(ellipses_take_nearest_pixels_and_reach_their_tips),
        cmocka_unit_test(scan_lines_agree_with_the_inside_test_and_the_canvas),
        cmocka_unit_test(supersampling_agrees_with_smooth_fills),
        cmocka_unit_test(region_fills_pass_their_own_colour_and_end),
        cmocka_unit_test(bad_input_is_refused_and_a_plotter_can_stop),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
