/* Crisp hairlines are exactly the midpoint algorithms' pixels. */
#include <math.h>

#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

static struct figure hairline(struct figure figure)
{
    figure.style.stroke = fbs_solid(WHITE);
    figure.style.crisp = true;
    return figure;
}

static void expect_line(struct fbs_point from, struct fbs_point to)
{
    struct figure figure = hairline(figure_of(FBS_LINE));
    struct mask mask = {0};

    mask_draw_line(&mask, from, to);
    figure.shape.line = (struct fbs_line){from, to};
    expect_mask(&figure, &mask);
    figure.shape.line = (struct fbs_line){to, from};
    expect_mask(&figure, &mask);
}

static void expect_oval(struct figure figure, bool filled)
{
    struct fbs_ellipse ellipse = figure.shape.ellipse;
    struct mask mask = {0};

    if (figure.shape.kind == FBS_CIRCLE)
        ellipse.ry = ellipse.rx;
    figure = hairline(figure);
    if (filled)
        figure.style.fill = fbs_solid(WHITE);
    mask_draw_ellipse(&mask, &ellipse, filled);
    expect_mask(&figure, &mask);
}

/* The outline through `corners`, and the fill of the same rounded corners if the figure has one. */
static void expect_outline(const struct figure *figure, const struct fbs_point *corners, int count)
{
    struct fbs_point centers[FIGURE_POINTS];
    bool closed = figure->shape.kind != FBS_POLYLINE;
    struct mask mask = {0};

    for (int i = 0; i < count; i++) {
        struct fbs_point at = matrix_apply(&figure->matrix, corners[i]);

        centers[i] = (struct fbs_point){floor(at.x + 0.5) + 0.5, floor(at.y + 0.5) + 0.5};
        if (closed || i + 1 < count)
            mask_draw_line(&mask, at, matrix_apply(&figure->matrix, corners[(i + 1) % count]));
    }
    if (closed && figure->style.fill.kind != FBS_PAINT_NONE)
        mask_fill_polygon(&mask, centers, count, figure->style.rule);
    expect_mask(figure, &mask);
}

TEST(the_oracle_gives_the_textbook_pixels)
{
    static const int line[] = {3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8};
    static const int circle[] = {10, 10, 10, 10, 9, 9, 8, 7};
    static const int ellipse[] = {6, 6, 6, 6, 5, 5, 4, 3, 2};
    struct mask masks[4] = {0};

    mask_draw_line(&masks[0], (struct fbs_point){2, 3}, (struct fbs_point){12, 8});
    mask_draw_ellipse(&masks[1], &(struct fbs_ellipse){0, 0, 10, 10, 0}, false);
    mask_draw_ellipse(&masks[2], &(struct fbs_ellipse){0, 0, 8, 6, 0}, false);
    mask_draw_ellipse(&masks[3], &(struct fbs_ellipse){0, 0, 30, 1, 0}, false);
    for (size_t x = 0; x < FBS_COUNT(line); x++)
        assert_true(masks[0].on[line[x]][x + 2]);
    for (size_t x = 0; x < FBS_COUNT(circle); x++)
        assert_true(masks[1].on[circle[x]][x]);
    for (size_t x = 0; x < FBS_COUNT(ellipse); x++)
        assert_true(masks[2].on[ellipse[x]][x]);
    assert_true(masks[3].on[0][26] && masks[3].on[0][30] && !masks[3].on[0][25]);
}

TEST(short_lines_in_every_direction)
{
    for (int dy = -8; dy <= 8; dy++)
        for (int dx = -8; dx <= 8; dx++)
            expect_line((struct fbs_point){20, 20}, (struct fbs_point){20 + dx, 20 + dy});
}

TEST(lines_near_and_far)
{
    FOR_EACH_SEED (1000) {
        int grid = random_grid();
        struct fbs_point near = random_point(grid);
        struct fbs_point far = random_far_point(random_magnitude(20, 999000), grid);

        expect_line(near, random_one_in(2) ? far : random_point(grid));
        expect_line(far, random_point_opposite(far, grid));
    }
}

TEST(a_point_is_one_pixel)
{
    FOR_EACH_SEED (50) {
        struct figure figure = hairline(random_shape(FBS_POINT));

        expect_outline(&figure, &figure.shape.point, 1);
    }
}

TEST(polylines_and_polygons_under_any_transform)
{
    FOR_EACH_SEED (800) {
        struct figure figure =
            hairline(random_shape(random_one_in(2) ? FBS_POLYGON : FBS_POLYLINE));

        if (random_one_in(2))
            figure.style.fill = fbs_solid(WHITE);
        if (random_one_in(3))
            figure.matrix = random_matrix();
        else if (random_one_in(3))
            figure.points[1] = random_far_point(random_magnitude(100, 999000), 2);
        expect_outline(&figure, figure.points, figure.count);
    }
}

TEST(rects_include_their_far_sides)
{
    FOR_EACH_SEED (300) {
        struct figure figure = hairline(random_shape(FBS_RECT));
        struct fbs_rect *rect = &figure.shape.rect;

        rect->radius = 0;
        if (random_one_in(4))
            rect->height = random_on_grid(0.25, 2, 4);
        if (random_one_in(2))
            figure.style.fill = fbs_solid(WHITE);
        if (random_one_in(3))
            figure.matrix = random_matrix();
        double right = rect->x + rect->width, bottom = rect->y + rect->height;
        struct fbs_point corners[] = {
            {rect->x, rect->y}, {right, rect->y}, {right, bottom}, {rect->x, bottom}};
        expect_outline(&figure, corners, 4);
    }
}

TEST(every_small_ellipse)
{
    struct figure figure = figure_of(FBS_ELLIPSE);

    for (int rx = 0; rx <= 32; rx++) {
        for (int ry = 0; ry <= 22; ry++) {
            figure.shape.ellipse = (struct fbs_ellipse){33, 22, rx, ry, 0};
            expect_oval(figure, false);
            expect_oval(figure, true);
        }
    }
}

TEST(circles_of_every_size)
{
    FOR_EACH_SEED (400) {
        double radius = random_magnitude(0.2, 999000);
        struct figure figure = random_oval(FBS_CIRCLE, radius, radius);

        expect_oval(figure, random_one_in(2));
    }
}

TEST(ellipses_of_every_size)
{
    FOR_EACH_SEED (400) {
        double rx = random_magnitude(0.2, 999000);
        double ry = random_one_in(2) ? random_magnitude(0.2, 999000) : rx * random_real(0.5, 1);
        struct figure figure = random_oval(FBS_ELLIPSE, rx, ry);

        expect_oval(figure, random_one_in(2));
    }
}

/*
 * The rules leave an arc's very ends open, so a pixel's length either side of each is not judged.
 */
TEST(arcs_take_their_circles_pixels)
{
    FOR_EACH_SEED (400) {
        struct figure figure = hairline(random_shape(FBS_ARC));
        struct fbs_arc arc = figure.shape.arc;
        struct mask drawn = mask_of_figure(&figure), mask = {0};
        double slack = 180 / M_PI / arc.radius;

        mask_draw_ellipse(&mask, &(struct fbs_ellipse){arc.x, arc.y, arc.radius, arc.radius, 0},
                          false);
        for (int y = 0; y < FIELD_HEIGHT; y++) {
            for (int x = 0; x < FIELD_WIDTH; x++) {
                double angle = atan2(y - floor(arc.y + 0.5), x - floor(arc.x + 0.5)) * 180 / M_PI;
                double past_end =
                    fabs(remainder(angle - arc.start - arc.sweep / 2, 360)) - fabs(arc.sweep) / 2;

                mask.on[y][x] &= fabs(past_end) <= slack ? drawn.on[y][x] : past_end < 0;
            }
        }
        expect_mask(&figure, &mask);
    }
}

TEST(dashes_start_at_the_first_end_and_run_round_corners)
{
    FOR_EACH_SEED (300) {
        struct figure figure = hairline(figure_of(FBS_POLYLINE));
        int on = random_int(1, 6), off = random_int(1, 6), travelled = random_int(0, 20);
        int at[2] = {33, 22}, axis = random_int(0, 1);
        struct mask mask = {0};

        figure.dashes[0] = on;
        figure.dashes[1] = off;
        figure.style.pen = (struct fbs_pen){.dash_count = 2, .dash_offset = travelled};
        figure_add_point(&figure, (struct fbs_point){at[0], at[1]});
        for (int legs = random_int(1, 2); legs > 0; legs--, axis = !axis) {
            int step = random_one_in(2) ? 1 : -1;

            for (int left = random_int(1, 20); left > 0; left--, at[axis] += step)
                mask.on[at[1]][at[0]] = travelled++ % (on + off) < on;
            figure_add_point(&figure, (struct fbs_point){at[0], at[1]});
        }
        mask.on[at[1]][at[0]] = travelled % (on + off) < on;
        if (figure.count == 2 && random_one_in(2))
            figure.shape = (struct fbs_shape){FBS_LINE, .line = {{33, 22}, figure.points[1]}};
        expect_mask(&figure, &mask);
    }
}

TEST(dashes_only_remove_pixels)
{
    FOR_EACH_SEED (400) {
        struct figure figure = hairline(random_any_shape());
        struct mask mask = mask_of_figure(&figure);

        randomize_dashes(&figure);
        struct mask dashed = mask_of_figure(&figure);
        for (int y = 0; y < FIELD_HEIGHT; y++)
            for (int x = 0; x < FIELD_WIDTH; x++)
                mask.on[y][x] &= dashed.on[y][x];
        expect_mask(&figure, &mask);
    }
}

/* Wherever a filled pixel meets an empty one, one of the two would belong to the outline. */
TEST(no_fill_leaks_past_its_outline)
{
    FOR_EACH_SEED (400) {
        struct figure figure = hairline(random_shape(random_one_in(2) ? FBS_RECT : FBS_ELLIPSE));

        if (random_one_in(2))
            figure.matrix = random_matrix();
        struct mask outline = mask_of_figure(&figure);
        figure.style.fill = fbs_solid(WHITE);
        struct mask whole = mask_of_figure(&figure);
        for (int y = 1; y < FIELD_HEIGHT - 1; y++) {
            for (int x = 1; x < FIELD_WIDTH - 1; x++) {
                bool enclosed = whole.on[y][x - 1] && whole.on[y][x + 1] && whole.on[y - 1][x] &&
                                whole.on[y + 1][x];

                if (whole.on[y][x] && !outline.on[y][x] && !enclosed) {
                    print_error("the fill is open at (%d, %d)\n", x, y);
                    figure_fail(&figure);
                }
            }
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_oracle_gives_the_textbook_pixels),
        cmocka_unit_test(short_lines_in_every_direction),
        cmocka_unit_test(lines_near_and_far),
        cmocka_unit_test(a_point_is_one_pixel),
        cmocka_unit_test(polylines_and_polygons_under_any_transform),
        cmocka_unit_test(rects_include_their_far_sides),
        cmocka_unit_test(every_small_ellipse),
        cmocka_unit_test(circles_of_every_size),
        cmocka_unit_test(ellipses_of_every_size),
        cmocka_unit_test(arcs_take_their_circles_pixels),
        cmocka_unit_test(dashes_start_at_the_first_end_and_run_round_corners),
        cmocka_unit_test(dashes_only_remove_pixels),
        cmocka_unit_test(no_fill_leaks_past_its_outline),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
