/* Wide strokes against SVG's definition of a stroke's shape. */
#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

static void expect_smooth_and_crisp(struct figure figure, enum bound bound)
{
    figure.style.stroke = fbs_solid(WHITE);
    expect_area(&figure, bound);
    figure.style.crisp = true;
    expect_area(&figure, bound);
}

static struct figure with_random_pen(struct figure figure)
{
    randomize_pen(&figure);
    if (random_one_in(3))
        figure.matrix = random_matrix();
    return figure;
}

static struct figure random_straight_shape(void)
{
    struct figure figure = random_shape((enum fbs_shape_kind)random_int(FBS_LINE, FBS_RECT));

    if (figure.shape.kind == FBS_RECT)
        figure.shape.rect.radius = 0;
    return with_random_pen(figure);
}

static enum bound bound_of_pen(const struct fbs_pen *pen)
{
    return pen->cap == FBS_CAP_ROUND || pen->join == FBS_JOIN_ROUND ? CURVE_BOUND : POLYGON_BOUND;
}

static void expect_with_every_cap_and_join(struct figure figure)
{
    for (int i = 0; i < 9; i++) {
        figure.style.pen.cap = (enum fbs_cap)(i % 3);
        figure.style.pen.join = (enum fbs_join)(i / 3);
        expect_smooth_and_crisp(figure, CURVE_BOUND);
    }
}

static void expect_path(const char *data, double width)
{
    struct figure figure = figure_of_path(data);

    figure.style.pen.width = width;
    expect_with_every_cap_and_join(figure);
}

static void expect_dashed_path(const char *data, double on, double off, double offset)
{
    struct figure figure = figure_of_path(data);

    figure.dashes[0] = on;
    figure.dashes[1] = off;
    figure.style.pen = (struct fbs_pen){.width = 5, .dash_count = 2, .dash_offset = offset};
    expect_with_every_cap_and_join(figure);
}

TEST(straight_strokes)
{
    FOR_EACH_SEED (60) {
        struct figure figure = random_straight_shape();

        expect_smooth_and_crisp(figure, bound_of_pen(&figure.style.pen));
    }
}

TEST(dashed_straight_strokes)
{
    FOR_EACH_SEED (40) {
        struct figure figure = random_straight_shape();

        randomize_dashes(&figure);
        expect_smooth_and_crisp(figure, bound_of_pen(&figure.style.pen));
    }
}

TEST(segments_shorter_than_the_pen_is_wide)
{
    FOR_EACH_SEED (80) {
        struct figure figure = with_random_pen(random_shape(FBS_POLYLINE));

        for (int i = 0; i < figure.count; i++) {
            figure.points[i].x = random_int(30, 34);
            figure.points[i].y = random_int(20, 24);
        }
        expect_smooth_and_crisp(figure, CURVE_BOUND);
    }
}

TEST(stroked_arcs_and_rounded_rects)
{
    FOR_EACH_SEED (60) {
        enum fbs_shape_kind kind = random_one_in(2) ? FBS_ARC : FBS_RECT;

        expect_smooth_and_crisp(with_random_pen(random_shape(kind)), CURVE_BOUND);
    }
}

TEST(stroked_ovals)
{
    FOR_EACH_SEED (40) {
        enum fbs_shape_kind kind = random_one_in(3) ? FBS_CIRCLE : FBS_ELLIPSE;

        expect_smooth_and_crisp(with_random_pen(random_shape(kind)), CURVE_BOUND);
    }
}

TEST(stroked_paths)
{
    FOR_EACH_SEED (50)
        expect_smooth_and_crisp(with_random_pen(random_shape(FBS_PATH)), CURVE_BOUND);
}

TEST(dashed_curves)
{
    FOR_EACH_SEED (50) {
        struct figure figure = with_random_pen(random_closed_shape());

        figure.style.stroke = fbs_solid(WHITE);
        randomize_dashes(&figure);
        expect_area(&figure, CURVE_BOUND);
    }
}

TEST(subpaths_of_no_length_are_their_caps)
{
    expect_path("M20 20 L20 20 M40 20 Z M55 20", 9);
    expect_path("M20 20 C20 20 20 20 20 20", 9);
}

TEST(repeated_points_change_no_join)
{
    expect_path("M10 10 L10 10 L40 12 L40 12 L40 12 L30 35 L30 35", 7);
    expect_path("M10 10 L50 12 L30 35 L10 10 Z", 7);
    expect_path("M10 30 C10 30 50 10 50 10 L55 35", 7);
}

TEST(reversals_have_no_miter)
{
    expect_path("M10 20 L50 20 L25 20", 9);
    expect_path("M15 10 L45 30 Z", 9);
}

TEST(a_cusp_is_round)
{
    struct figure figure = figure_of_path("M10 40 C55 5 10 5 55 40");

    figure.style.stroke = fbs_solid(WHITE);
    figure.style.pen.width = 10;
    /* The cusp is at (32.5, 13.75), and the pen turns about it. */
    struct mask mask = mask_of_figure(&figure);
    assert_true(mask.on[9][32] && mask.on[11][29] && mask.on[11][35]);
    assert_false(mask.on[7][32] || mask.on[9][27] || mask.on[9][37]);
}

TEST(a_pen_wider_than_the_radius)
{
    struct figure figure = figure_of(FBS_ARC);

    figure.shape.arc = (struct fbs_arc){33, 22, 4, 20, 100};
    figure.style.pen.width = 24;
    expect_with_every_cap_and_join(figure);
}

TEST(dashes_of_no_length_are_their_caps)
{
    expect_dashed_path("M8 8 L58 37", 0, 9, 0);
}

TEST(gaps_of_no_length_leave_no_gap)
{
    expect_dashed_path("M8 8 L58 37", 7, 0, 0);
    expect_dashed_path("M8 8 L58 37", 0, 0, 0);
}

TEST(a_dash_is_joined_across_the_start_of_a_closed_path)
{
    expect_dashed_path("M10 10 L50 10 L50 35 L10 35 Z", 17, 9, 6);
    expect_dashed_path("M10 10 L50 10 L50 35 L10 35 Z", 500, 9, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        MEASURED_TEST(straight_strokes),
        MEASURED_TEST(dashed_straight_strokes),
        MEASURED_TEST(segments_shorter_than_the_pen_is_wide),
        MEASURED_TEST(stroked_arcs_and_rounded_rects),
        MEASURED_TEST(stroked_ovals),
        MEASURED_TEST(stroked_paths),
        MEASURED_TEST(dashed_curves),
        MEASURED_TEST(subpaths_of_no_length_are_their_caps),
        MEASURED_TEST(repeated_points_change_no_join),
        MEASURED_TEST(reversals_have_no_miter),
        cmocka_unit_test(a_cusp_is_round),
        MEASURED_TEST(a_pen_wider_than_the_radius),
        MEASURED_TEST(dashes_of_no_length_are_their_caps),
        MEASURED_TEST(gaps_of_no_length_leave_no_gap),
        MEASURED_TEST(a_dash_is_joined_across_the_start_of_a_closed_path),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
