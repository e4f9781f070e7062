/* Far-off geometry is drawn without overflow, and refused past 1e9. */
#include <math.h>

#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

#define FAR 9.9e8

static void expect_uniform(const struct figure *figure, bool painted)
{
    struct mask mask;

    for (int y = 0; y < FIELD_HEIGHT; y++)
        for (int x = 0; x < FIELD_WIDTH; x++)
            mask.on[y][x] = painted;
    expect_mask(figure, &mask);
}

/* Past 1e6 the rules are not exact, so only pixels well clear of the outline are judged. */
static void expect_roughly(const struct figure *figure)
{
    static struct coverage coverage;
    struct mask drawn = mask_of_figure(figure);
    struct area area = area_of_figure(figure);

    area_measure(&area, 4, &coverage);
    area_finish(&area);
    for (int y = 2; y < FIELD_HEIGHT - 2; y++) {
        for (int x = 2; x < FIELD_WIDTH - 2; x++) {
            double around = 0;

            for (int i = 0; i < 25; i++)
                around += coverage.share[y + i / 5 - 2][x + i % 5 - 2];
            if (around == (drawn.on[y][x] ? 0 : 25)) {
                print_error("pixel (%d, %d) is on the wrong side\n", x, y);
                figure_fail(figure);
            }
        }
    }
}

TEST(huge_shapes_cover_the_field_and_their_outlines_miss_it)
{
    static const struct fbs_shape shapes[] = {
        {FBS_RECT, .rect = {-FAR / 2, -FAR / 2, FAR, FAR, 0}},
        {FBS_RECT, .rect = {-FAR / 2, -FAR / 2, FAR, FAR, FAR / 4}},
        {FBS_CIRCLE, .circle = {0, 0, FAR}},
        {FBS_ELLIPSE, .ellipse = {0, 0, FAR, FAR / 3, 0}},
        {FBS_ELLIPSE, .ellipse = {0, 0, FAR / 2, FAR / 3, 30}},
        {FBS_ARC, .arc = {-1000, -1000, FAR / 2, -20, 200}},
    };

    for (size_t i = 0; i < 2 * FBS_COUNT(shapes); i++) {
        struct figure figure = figure_of(FBS_RECT);

        figure.shape = shapes[i / 2];
        figure.style.crisp = i % 2;
        figure.style.stroke = fbs_solid(WHITE);
        expect_uniform(&figure, false);
        figure.style.pen.width = 10;
        expect_uniform(&figure, false);
        figure.style.fill = fbs_solid(WHITE);
        expect_uniform(&figure, true);
    }
}

TEST(far_edges_pass_where_they_should)
{
    FOR_EACH_SEED (300) {
        double reach = random_magnitude(1e6, FAR / 2);
        struct figure figure = random_oval(FBS_CIRCLE, reach, reach);
        int choice = random_int(0, 3);

        if (choice == 1)
            figure = random_oval(FBS_ELLIPSE, reach, reach * random_real(0.01, 1));
        if (choice >= 2) {
            figure = figure_of(FBS_POLYGON);
            figure_add_point(&figure, random_far_point(2 * reach, 1));
            figure_add_point(&figure, random_point_opposite(figure.points[0], 1));
            figure_add_point(&figure, random_far_point(2 * reach, 1));
        }
        figure.style.crisp = random_one_in(2);
        if (choice != 1 && random_one_in(2)) {
            figure.style.stroke = fbs_solid(WHITE);
            figure.style.pen.width = random_one_in(2) ? 0 : 12;
        } else {
            figure.style.fill = fbs_solid(WHITE);
        }
        expect_roughly(&figure);
    }
}

TEST(the_longest_crisp_lines_are_still_exact)
{
    FOR_EACH_SEED (200) {
        struct figure figure = figure_of(FBS_LINE);
        struct fbs_line *line = &figure.shape.line;
        struct mask mask = {0};

        line->from = random_far_point(random_magnitude(1e6, FAR), 1);
        line->to = random_point_opposite(line->from, 2);
        figure.style = (struct fbs_style){.stroke = fbs_solid(WHITE), .crisp = true};
        mask_draw_line(&mask, line->from, line->to);
        expect_mask(&figure, &mask);
    }
}

TEST(anything_magnified_is_drawn_or_refused)
{
    FOR_EACH_SEED (300) {
        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, BLACK);
        struct figure figure = random_white_figure();
        double zoom = random_magnitude(1e-12, 1e12);
        struct fbs_point focus = random_point(1);

        figure.matrix = (struct fbs_matrix){zoom, 0, 0, zoom, -focus.x * zoom, -focus.y * zoom};
        enum fbs_status status = figure_draw(&figure, canvas);
        if (status != FBS_OK && (status != FBS_ERROR_RANGE || zoom < 1e6)) {
            print_error("%s\n", fbs_error_message());
            figure_fail(&figure);
        }
        struct picture picture = canvas_finish(canvas);
        picture_destroy(&picture);
    }
}

TEST(what_is_out_of_range_is_refused_and_draws_nothing)
{
    const double values[] = {1.1e9, -1.1e9, 1e300, INFINITY, -INFINITY, NAN};

    FOR_EACH_SEED (300) {
        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, BLACK);
        struct figure figure = random_white_figure();
        double value = values[random_int(0, FBS_COUNT(values) - 1)];
        struct fbs_point *victim = figure.count ? &figure.points[1] : &figure.shape.point;

        figure.matrix = IDENTITY;
        if (random_one_in(3))
            figure.matrix.f = value;
        else
            *(random_one_in(2) ? &victim->x : &victim->y) = value;
        if (figure_draw(&figure, canvas) != FBS_ERROR_RANGE)
            figure_fail(&figure);
        struct picture picture = canvas_finish(canvas);
        for (int y = 0; y < FIELD_HEIGHT; y++)
            for (int x = 0; x < FIELD_WIDTH; x++)
                assert_int_equal(picture_at(&picture, x, y), BLACK);
        picture_destroy(&picture);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(huge_shapes_cover_the_field_and_their_outlines_miss_it),
        cmocka_unit_test(far_edges_pass_where_they_should),
        cmocka_unit_test(the_longest_crisp_lines_are_still_exact),
        cmocka_unit_test(anything_magnified_is_drawn_or_refused),
        cmocka_unit_test(what_is_out_of_range_is_refused_and_draws_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
