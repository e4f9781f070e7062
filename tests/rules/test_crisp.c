/* Crisp fills paint exactly the pixels whose centres are inside. */
#include <math.h>

#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

static void fill_crisply(struct figure *figure)
{
    figure->style.fill = fbs_solid(WHITE);
    figure->style.crisp = true;
}

static void expect_exact_polygon(struct figure *figure)
{
    struct fbs_point corners[FIGURE_POINTS];
    struct mask mask = {0};

    for (int i = 0; i < figure->count; i++)
        corners[i] = matrix_apply(&figure->matrix, figure->points[i]);
    mask_fill_polygon(&mask, corners, figure->count, figure->style.rule);
    fill_crisply(figure);
    expect_mask(figure, &mask);
}

TEST(polygons_are_exact)
{
    FOR_EACH_SEED (800) {
        struct figure figure = random_shape(FBS_POLYGON);

        if (random_one_in(4))
            figure.matrix = (struct fbs_matrix){0, 1, -1, 0, FIELD_WIDTH - 0.5, -10.25};
        expect_exact_polygon(&figure);
    }
}

TEST(ties_and_repeated_corners_are_exact)
{
    FOR_EACH_SEED (500) {
        struct figure figure = random_shape(FBS_POLYGON);

        for (int i = 0; i < figure.count; i++) {
            figure.points[i].x = random_on_grid(-1, 5, 2);
            figure.points[i].y = random_on_grid(-1, 5, 2);
        }
        expect_exact_polygon(&figure);
    }
}

TEST(far_polygons_are_exact)
{
    FOR_EACH_SEED (600) {
        struct figure figure = random_shape(FBS_POLYGON);
        int grid = random_grid();

        for (int i = 0; i + 1 < figure.count; i += 2) {
            double distance = random_one_in(2) ? 999000 : random_magnitude(100, 999000);

            figure.points[i] = random_far_point(distance, grid);
            figure.points[i + 1] = random_point_opposite(figure.points[i], grid);
        }
        expect_exact_polygon(&figure);
    }
}

TEST(rects_are_exact)
{
    FOR_EACH_SEED (300) {
        struct figure figure = random_shape(FBS_RECT);
        struct fbs_rect *rect = &figure.shape.rect;
        struct mask mask = {0};

        rect->radius = 0;
        if (random_one_in(3))
            rect->width = random_on_grid(0, 1.5, 4);
        double right = rect->x + rect->width, bottom = rect->y + rect->height;
        struct fbs_point corners[] = {
            {rect->x, rect->y}, {right, rect->y}, {right, bottom}, {rect->x, bottom}};
        mask_fill_polygon(&mask, corners, 4, FBS_RULE_NONZERO);
        fill_crisply(&figure);
        expect_mask(&figure, &mask);
    }
}

/* With xor, a pixel painted twice is as black as one that was missed. */
TEST(shared_edges_leave_no_gap_and_no_overlap)
{
    FOR_EACH_SEED (200) {
        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, BLACK);
        struct fbs_point hub = random_point(random_grid());
        double reach = random_magnitude(200, 9e8), turn = random_real(0, 1);
        int slices = random_int(5, 12);
        struct figure slice = figure_of(FBS_POLYGON);

        fill_crisply(&slice);
        slice.style.mode = FBS_MODE_XOR;
        for (int i = 0; i < slices; i++) {
            slice.count = 0;
            figure_add_point(&slice, hub);
            for (int side = 0; side < 2; side++) {
                double angle = turn + (i + side) % slices * 2 * M_PI / slices;

                figure_add_point(&slice,
                                 (struct fbs_point){reach * cos(angle), reach * sin(angle)});
            }
            assert_ok(figure_draw(&slice, canvas));
        }
        struct picture picture = canvas_finish(canvas);
        for (int y = 0; y < FIELD_HEIGHT; y++)
            for (int x = 0; x < FIELD_WIDTH; x++)
                if (picture_at(&picture, x, y) != WHITE)
                    figure_fail(&slice);
        picture_destroy(&picture);
    }
}

TEST(curved_shapes_paint_the_centres_inside)
{
    FOR_EACH_SEED (600) {
        struct figure figure = random_closed_shape();

        if (random_one_in(2))
            figure.matrix = random_matrix();
        fill_crisply(&figure);
        expect_area(&figure, CURVE_BOUND);
    }
}

TEST(ovals_of_every_size_paint_the_centres_inside)
{
    FOR_EACH_SEED (600) {
        double rx = random_magnitude(0.3, 999000), ry = random_magnitude(0.3, 999000);
        struct figure figure =
            random_one_in(2) ? random_oval(FBS_CIRCLE, rx, rx) : random_oval(FBS_ELLIPSE, rx, ry);

        fill_crisply(&figure);
        expect_area(&figure, CURVE_BOUND);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(polygons_are_exact),
        cmocka_unit_test(ties_and_repeated_corners_are_exact),
        cmocka_unit_test(far_polygons_are_exact),
        cmocka_unit_test(rects_are_exact),
        cmocka_unit_test(shared_edges_leave_no_gap_and_no_overlap),
        cmocka_unit_test(curved_shapes_paint_the_centres_inside),
        cmocka_unit_test(ovals_of_every_size_paint_the_centres_inside),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
