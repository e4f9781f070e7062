/* Smooth fills, rings and hairlines against their exact areas. */
#include <math.h>

#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

static void expect_fill(struct figure figure, enum bound bound)
{
    figure.style.fill = fbs_solid(WHITE);
    expect_area(&figure, bound);
}

static void expect_stroke(struct figure figure, double width, enum bound bound)
{
    figure.style.stroke = fbs_solid(WHITE);
    figure.style.pen.width = width;
    expect_area(&figure, bound);
}

/* Mostly small, where the curvature within a pixel is hardest to get right. */
static double random_radius(void)
{
    return random_magnitude(2, random_one_in(3) ? 999000 : 30);
}

TEST(the_oracle_measures_a_known_area)
{
    static struct coverage coverage;
    struct figure figure = figure_of_path("M10 10 L50 10 L50 30");
    double sum = 0;

    figure.style.stroke = fbs_solid(WHITE);
    figure.style.pen = (struct fbs_pen){.width = 8, .cap = FBS_CAP_ROUND, .join = FBS_JOIN_BEVEL};
    struct area area = area_of_figure(&figure);
    area_measure(&area, 256, &coverage);
    area_finish(&area);
    for (int y = 0; y < FIELD_HEIGHT; y++)
        for (int x = 0; x < FIELD_WIDTH; x++)
            sum += coverage.share[y][x];
    assert_true(fabs(sum - (60 * 8 - 16 + 8 + 16 * M_PI)) < 0.01);
}

TEST(polygons)
{
    FOR_EACH_SEED (40) {
        struct figure figure = random_shape(FBS_POLYGON);

        if (random_one_in(3))
            figure.matrix = random_matrix();
        expect_fill(figure, POLYGON_BOUND);
    }
}

TEST(far_triangles)
{
    FOR_EACH_SEED (30) {
        struct figure figure = figure_of(FBS_POLYGON);

        figure_add_point(&figure, random_far_point(random_magnitude(100, 999000), 256));
        figure_add_point(&figure, random_point_opposite(figure.points[0], 256));
        figure_add_point(&figure, random_far_point(random_magnitude(10, 999000), 256));
        expect_fill(figure, POLYGON_BOUND);
    }
}

TEST(rects)
{
    FOR_EACH_SEED (40) {
        struct figure figure = random_shape(FBS_RECT);

        figure.shape.rect.radius = 0;
        if (random_one_in(3))
            figure.shape.rect.width = random_real(0, 2);
        if (random_one_in(3))
            figure.shape.rect.height = random_real(0, 2);
        if (random_one_in(3))
            figure.matrix = random_matrix();
        expect_fill(figure, POLYGON_BOUND);
    }
}

TEST(discs)
{
    FOR_EACH_SEED (60) {
        double radius = random_radius();

        expect_fill(random_oval(FBS_CIRCLE, radius, radius), OVAL_BOUND);
    }
}

TEST(upright_ellipses)
{
    FOR_EACH_SEED (80) {
        double rx = random_radius(), ry = random_radius();

        expect_fill(random_oval(FBS_ELLIPSE, rx, ry), OVAL_BOUND);
    }
}

TEST(turned_and_transformed_ellipses)
{
    FOR_EACH_SEED (30) {
        struct figure figure = random_shape(FBS_ELLIPSE);

        if (fmin(figure.shape.ellipse.rx, figure.shape.ellipse.ry) >= 6)
            figure.matrix = random_matrix();
        expect_fill(figure, OVAL_BOUND);
    }
}

TEST(rings)
{
    FOR_EACH_SEED (80) {
        double radius = random_radius();
        double width = random_one_in(4) ? 0 : random_magnitude(0.1, fmin(3 * radius, 40));

        expect_stroke(random_oval(FBS_CIRCLE, radius, radius), width, OVAL_BOUND);
    }
}

TEST(tiny_ovals)
{
    FOR_EACH_SEED (100) {
        double rx = random_magnitude(0.05, 2), ry = random_magnitude(0.05, 20);

        expect_fill(random_oval(FBS_CIRCLE, rx, rx), CURVE_BOUND);
        expect_fill(random_oval(FBS_ELLIPSE, rx, ry), CURVE_BOUND);
        expect_stroke(random_oval(FBS_CIRCLE, rx, rx), random_on_grid(0, 3, 4), CURVE_BOUND);
    }
}

TEST(other_curved_fills)
{
    static const enum fbs_shape_kind kinds[] = {FBS_RECT, FBS_ARC, FBS_PATH};

    FOR_EACH_SEED (100) {
        struct figure figure = random_shape(kinds[random_int(0, 2)]);

        if (random_one_in(2))
            figure.matrix = random_matrix();
        expect_fill(figure, CURVE_BOUND);
    }
}

TEST(straight_hairlines)
{
    FOR_EACH_SEED (60) {
        struct figure figure = random_shape((enum fbs_shape_kind)random_int(FBS_POINT, FBS_RECT));

        if (figure.shape.kind == FBS_RECT)
            figure.shape.rect.radius = 0;
        if (figure.shape.kind != FBS_POINT && random_one_in(4))
            randomize_dashes(&figure);
        expect_stroke(figure, 0, POLYGON_BOUND);
    }
}

TEST(far_hairlines)
{
    FOR_EACH_SEED (30) {
        struct figure figure = figure_of(FBS_LINE);

        figure.shape.line.from = random_far_point(random_magnitude(100, 999000), 256);
        figure.shape.line.to = random_point_opposite(figure.shape.line.from, 256);
        expect_stroke(figure, 0, POLYGON_BOUND);
    }
}

TEST(hairlines_stay_one_pixel_wide_under_a_transform)
{
    FOR_EACH_SEED (30) {
        struct figure figure = random_shape(FBS_LINE);

        figure.style.stroke = fbs_solid(WHITE);
        struct figure model = figure;
        figure.matrix = random_matrix();
        model.shape.line.from = matrix_apply(&figure.matrix, figure.shape.line.from);
        model.shape.line.to = matrix_apply(&figure.matrix, figure.shape.line.to);
        expect_area_of(&figure, &model, POLYGON_BOUND);
    }
}

TEST(curved_hairlines)
{
    FOR_EACH_SEED (80)
        expect_stroke(random_closed_shape(), 0, CURVE_BOUND);
}

TEST(a_hairline_moves_its_fill_by_half_a_pixel)
{
    FOR_EACH_SEED (40) {
        struct figure figure = random_closed_shape();

        figure.style.fill = fbs_solid(WHITE);
        struct figure model = figure;
        figure.style.stroke = fbs_solid(0);
        model.matrix.e = model.matrix.f = 0.5;
        expect_area_of(&figure, &model, CURVE_BOUND);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_oracle_measures_a_known_area),
        MEASURED_TEST(polygons),
        MEASURED_TEST(far_triangles),
        MEASURED_TEST(rects),
        MEASURED_TEST(discs),
        MEASURED_TEST(upright_ellipses),
        MEASURED_TEST(turned_and_transformed_ellipses),
        MEASURED_TEST(rings),
        MEASURED_TEST(tiny_ovals),
        MEASURED_TEST(other_curved_fills),
        MEASURED_TEST(straight_hairlines),
        MEASURED_TEST(far_hairlines),
        MEASURED_TEST(hairlines_stay_one_pixel_wide_under_a_transform),
        MEASURED_TEST(curved_hairlines),
        MEASURED_TEST(a_hairline_moves_its_fill_by_half_a_pixel),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
