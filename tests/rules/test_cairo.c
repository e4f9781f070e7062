/* Random paths, strokes, dashes, transforms and clips, drawn by cairo too. */
#include <math.h>
#include <stdlib.h>

#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

#ifdef HAVE_CAIRO
#include <cairo.h>

struct tally {
    long compared, cairo_wrong;
};

static void add_path(cairo_t *cairo, const struct figure *figure)
{
    const struct fbs_point *p = figure->points;

    for (const char *verb = figure->verbs; *verb; p += verb_points(*verb++)) {
        if (*verb == 'M')
            cairo_move_to(cairo, p->x, p->y);
        else if (*verb == 'L')
            cairo_line_to(cairo, p->x, p->y);
        else if (*verb == 'Q')
            cairo_curve_to(cairo, (p[-1].x + 2 * p->x) / 3, (p[-1].y + 2 * p->y) / 3,
                           (p[1].x + 2 * p->x) / 3, (p[1].y + 2 * p->y) / 3, p[1].x, p[1].y);
        else if (*verb == 'C')
            cairo_curve_to(cairo, p->x, p->y, p[1].x, p[1].y, p[2].x, p[2].y);
        else
            cairo_close_path(cairo);
    }
    cairo_set_fill_rule(cairo, figure->style.rule == FBS_RULE_EVENODD ? CAIRO_FILL_RULE_EVEN_ODD
                                                                      : CAIRO_FILL_RULE_WINDING);
}

static void stroke(cairo_t *cairo, const struct figure *figure)
{
    static const cairo_line_cap_t caps[] = {CAIRO_LINE_CAP_BUTT, CAIRO_LINE_CAP_ROUND,
                                            CAIRO_LINE_CAP_SQUARE};
    static const cairo_line_join_t joins[] = {CAIRO_LINE_JOIN_MITER, CAIRO_LINE_JOIN_ROUND,
                                              CAIRO_LINE_JOIN_BEVEL};
    const struct fbs_pen *pen = &figure->style.pen;

    cairo_set_line_width(cairo, pen->width);
    cairo_set_line_cap(cairo, caps[pen->cap]);
    cairo_set_line_join(cairo, joins[pen->join]);
    cairo_set_miter_limit(cairo, pen->miter_limit > 0 ? pen->miter_limit : 4);
    cairo_set_dash(cairo, figure->dashes, (int)pen->dash_count, pen->dash_offset);
    cairo_stroke(cairo);
}

static void draw_with_cairo(const struct figure *figure, const struct figure *clip,
                            uint32_t pixels[FIELD_HEIGHT][FIELD_WIDTH])
{
    const struct fbs_matrix *m = &figure->matrix;
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (unsigned char *)pixels, CAIRO_FORMAT_ARGB32, FIELD_WIDTH, FIELD_HEIGHT, sizeof pixels[0]);
    cairo_t *cairo = cairo_create(surface);

    cairo_paint(cairo);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_set_tolerance(cairo, 0.01);
    add_path(cairo, clip);
    cairo_clip(cairo);
    cairo_transform(cairo, &(cairo_matrix_t){m->a, m->b, m->c, m->d, m->e, m->f});
    add_path(cairo, figure);
    if (figure->style.stroke.kind == FBS_PAINT_NONE)
        cairo_fill(cairo);
    else
        stroke(cairo, figure);
    assert_int_equal(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cairo);
    cairo_surface_destroy(surface);
}

static bool is_away_from_edges(uint32_t pixels[FIELD_HEIGHT][FIELD_WIDTH], int x, int y)
{
    for (int i = 0; i < 9; i++)
        if (pixels[y + i / 3 - 1][x + i % 3 - 1] != pixels[y][x])
            return false;
    return pixels[y][x] == BLACK || pixels[y][x] == WHITE;
}

static void measure(const struct figure *figure, struct coverage *coverage)
{
    struct area area = area_of_figure(figure);

    area_measure(&area, lines_for_bound(CURVE_BOUND), coverage);
    area_finish(&area);
}

static void compare(const struct figure *figure, const struct figure *clip, struct tally *tally)
{
    static uint32_t theirs[FIELD_HEIGHT][FIELD_WIDTH];
    static struct coverage shape, window;
    struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, BLACK);
    bool measured = false;

    figure_clip(clip, canvas);
    assert_ok(figure_draw(figure, canvas));
    struct picture ours = canvas_finish(canvas);
    draw_with_cairo(figure, clip, theirs);
    for (int y = 1; y < FIELD_HEIGHT - 1; y++) {
        for (int x = 1; x < FIELD_WIDTH - 1; x++) {
            int drawn = channel_of(picture_at(&ours, x, y), 0);

            if (!is_away_from_edges(theirs, x, y))
                continue;
            tally->compared++;
            if (abs(drawn - channel_of(theirs[y][x], 0)) <= CURVE_BOUND)
                continue;
            if (!measured) {
                measure(figure, &shape);
                measure(clip, &window);
                measured = true;
            }
            double exact = 255 * shape.share[y][x] * window.share[y][x];
            if (fabs(drawn - exact) > CURVE_BOUND) {
                print_error("pixel (%d, %d) is %d, cairo's is %d, and the definition's is %.1f, "
                            "within ",
                            x, y, drawn, channel_of(theirs[y][x], 0), exact);
                figure_print(clip);
                figure_fail(figure);
            }
            tally->cairo_wrong++;
        }
    }
    picture_destroy(&ours);
}

TEST(cairo_agrees_away_from_edges)
{
    struct tally tally = {0};

    FOR_EACH_SEED (400) {
        struct figure figure = random_shape(FBS_PATH);
        struct figure clip =
            random_one_in(3) ? random_shape(FBS_PATH) : figure_of_path("M0 0 L99 0 L99 99 L0 99 Z");

        if (random_one_in(4)) {
            figure.style.fill = fbs_solid(WHITE);
        } else {
            figure.style.stroke = fbs_solid(WHITE);
            randomize_pen(&figure);
            if (random_one_in(3))
                randomize_dashes(&figure);
        }
        if (random_one_in(2))
            figure.matrix = random_matrix();
        compare(&figure, &clip, &tally);
    }
    print_message("%ld pixels compared; at %ld the definition sides against cairo\n",
                  tally.compared, tally.cairo_wrong);
    /* More would mean that the library and the oracle misread the definition in the same way. */
    assert_true(tally.cairo_wrong * 2000 < tally.compared);
}
#else
TEST(cairo_agrees_away_from_edges)
{
    skip();
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cairo_agrees_away_from_edges),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
