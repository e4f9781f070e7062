/* Gradients, patterns and Gouraud triangles: each pixel takes the colour at its centre. */
#include <math.h>

#include "rules/oracle/verdict.h"
#include "support/check.h"
#include "support/random.h"

#define TOLERANCE 2

/* A gradient may be kept as a table, so a pixel may take the colour of an offset this far off. */
#define OFFSET_SLACK (1.0 / 256)

struct gradient {
    struct fbs_stop stops[5];
    int count;
    struct fbs_point from, to;
    double radius; /* 0 if linear */
};

static struct picture paint_field(struct fbs_shader *shader, struct fbs_matrix matrix)
{
    struct figure figure = figure_of(FBS_RECT);

    figure.shape.rect = (struct fbs_rect){-1000, -1000, 2000, 2000, 0};
    figure.style.fill = fbs_shaded(shader);
    figure.matrix = matrix;
    struct picture picture = figure_render(&figure, FIELD_WIDTH, FIELD_HEIGHT, 0);
    fbs_shader_release(shader);
    return picture;
}

static void expect_channel(const struct picture *picture, int x, int y, int channel, double low,
                           double high)
{
    int drawn = channel_of(picture_at(picture, x, y), channel);

    if (drawn < low - TOLERANCE || drawn > high + TOLERANCE)
        fail_msg("channel %d of pixel (%d, %d) is %d, not %.1f to %.1f; FBSCENE_TEST_SEED=%lu",
                 channel, x, y, drawn, low, high, random_seed());
}

static struct gradient random_gradient(bool opaque)
{
    struct gradient gradient = {.count = random_int(2, 5)};
    double offset = 0;

    for (int i = 0; i < gradient.count; i++) {
        if (!random_one_in(4))
            offset = fmin(1, offset + random_real(0.1, 0.6));
        gradient.stops[i] = (struct fbs_stop){offset, opaque ? random_opaque() : random_color()};
    }
    gradient.from = random_point(256);
    gradient.to = random_point(256);
    gradient.radius = random_one_in(2) ? random_real(2, 60) : 0;
    return gradient;
}

static double gradient_offset(const struct gradient *gradient, struct fbs_point at)
{
    double x = at.x - gradient->from.x, y = at.y - gradient->from.y;
    double dx = gradient->to.x - gradient->from.x, dy = gradient->to.y - gradient->from.y;

    if (gradient->radius > 0)
        return hypot(x, y) / gradient->radius;
    return (x * dx + y * dy) / (dx * dx + dy * dy);
}

/* As in SVG, colour and alpha are interpolated apart. The result is then premultiplied. */
static double gradient_channel(const struct gradient *gradient, double offset, int channel)
{
    const struct fbs_stop *a = gradient->stops, *last = a + gradient->count - 1;

    while (a < last && a[1].offset <= offset)
        a++;
    const struct fbs_stop *b = a < last && offset >= a->offset ? a + 1 : a;
    double t = a == b ? 0 : (offset - a->offset) / (b->offset - a->offset);
    double alpha = channel_of(a->color, 3) * (1 - t) + channel_of(b->color, 3) * t;
    double value = channel_of(a->color, channel) * (1 - t) + channel_of(b->color, channel) * t;

    return channel == 3 ? alpha : value * alpha / 255;
}

static void expect_gradient(const struct gradient *g)
{
    struct fbs_matrix matrix = random_one_in(2) ? random_matrix() : IDENTITY;
    struct fbs_matrix inverse = matrix_inverse(&matrix);
    struct fbs_shader *shader;

    if (g->radius > 0)
        assert_ok(fbs_shader_create_radial(g->from, g->radius, g->stops, g->count, &shader));
    else
        assert_ok(fbs_shader_create_linear(g->from, g->to, g->stops, g->count, &shader));
    struct picture picture = paint_field(shader, matrix);
    for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
        int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
        double offset =
            gradient_offset(g, matrix_apply(&inverse, (struct fbs_point){x + 0.5, y + 0.5}));

        for (int channel = 0; channel < 4; channel++) {
            double before = gradient_channel(g, offset - OFFSET_SLACK, channel);
            double here = gradient_channel(g, offset, channel);
            double after = gradient_channel(g, offset + OFFSET_SLACK, channel);

            expect_channel(&picture, x, y, channel, fmin(here, fmin(before, after)),
                           fmax(here, fmax(before, after)));
        }
    }
    picture_destroy(&picture);
}

TEST(opaque_gradients)
{
    FOR_EACH_SEED (80) {
        struct gradient gradient = random_gradient(true);

        expect_gradient(&gradient);
    }
}

TEST(translucent_gradients)
{
    FOR_EACH_SEED (40) {
        struct gradient gradient = random_gradient(false);

        expect_gradient(&gradient);
    }
}

static int wrap(double coordinate, int size)
{
    return (int)(floor(coordinate) - size * floor(coordinate / size));
}

static bool is_nearly_whole(double value)
{
    return fabs(value - round(value)) < 1.0 / 256;
}

TEST(patterns_tile_from_the_origin)
{
    FOR_EACH_SEED (200) {
        int width = random_int(1, 9), height = random_int(1, 9);
        bool shifted_only = random_one_in(2);
        struct fbs_matrix matrix = shifted_only
                                       ? (struct fbs_matrix){1, 0, 0, 1, random_int(-99, 99), 7}
                                       : random_matrix();
        struct fbs_matrix inverse = matrix_inverse(&matrix);
        fbs_color tile[9 * 9];
        struct fbs_image *image;
        struct fbs_shader *shader;

        for (int i = 0; i < width * height; i++)
            tile[i] = random_opaque();
        assert_ok(fbs_image_create(tile, width, height, &image));
        /* Filtering must change nothing while the tile's pixels lie on the surface's. */
        assert_ok(fbs_shader_create_pattern(image, shifted_only && random_one_in(2), &shader));
        fbs_image_release(image);
        struct picture picture = paint_field(shader, matrix);
        for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
            int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
            struct fbs_point at = matrix_apply(&inverse, (struct fbs_point){x + 0.5, y + 0.5});
            fbs_color expected = tile[wrap(at.y, height) * width + wrap(at.x, width)];

            if (picture_at(&picture, x, y) != expected && !is_nearly_whole(at.x) &&
                !is_nearly_whole(at.y))
                fail_msg("pixel (%d, %d) is %08x, not %08x; FBSCENE_TEST_SEED=%lu", x, y,
                         picture_at(&picture, x, y), expected, random_seed());
        }
        picture_destroy(&picture);
    }
}

static double twice_the_area(struct fbs_point a, struct fbs_point b, struct fbs_point c)
{
    return (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
}

static double shade(const struct fbs_point *corners, const fbs_color *colors, struct fbs_point at,
                    int channel)
{
    double sum = 0;

    for (int i = 0; i < 3; i++)
        sum += channel_of(colors[i], channel) *
               twice_the_area(at, corners[(i + 1) % 3], corners[(i + 2) % 3]);
    return sum / twice_the_area(corners[0], corners[1], corners[2]);
}

TEST(triangles_weigh_their_corners_by_area)
{
    FOR_EACH_SEED (300) {
        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, 0);
        int grid = random_grid();
        struct fbs_point corners[3];
        fbs_color colors[3];
        struct mask mask = {0};

        for (int i = 0; i < 3; i++) {
            corners[i] = random_one_in(8) ? random_far_point(1e5, grid) : random_point(grid);
            colors[i] = random_opaque();
        }
        mask_fill_polygon(&mask, corners, 3, FBS_RULE_NONZERO);
        assert_ok(
            fbs_canvas_draw_triangle(canvas, corners, colors, &(struct fbs_style){.crisp = true}));
        struct picture picture = canvas_finish(canvas);
        for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
            int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
            struct fbs_point center = {x + 0.5, y + 0.5};

            for (int channel = 0; channel < 4; channel++) {
                double exact = mask.on[y][x] ? shade(corners, colors, center, channel) : 0;

                expect_channel(&picture, x, y, channel, exact, exact);
            }
        }
        picture_destroy(&picture);
    }
}

/* A pixel on the border may have its centre outside, where the colours go on to their limits. */
static void expect_shaded(const struct picture *picture, const struct fbs_point *corners,
                          const fbs_color *colors, const struct coverage *coverage)
{
    for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
        int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
        double share = coverage->share[y][x], color[4];
        double slack = share > 0 && share < 1 ? 1.0 / 255 : 0;

        for (int channel = 0; channel < 4; channel++) {
            double plane = shade(corners, colors, (struct fbs_point){x + 0.5, y + 0.5}, channel);

            color[channel] = fmin(fmax(plane, 0), 255);
        }
        for (int channel = 0; channel < 4; channel++) {
            double whole = channel == 3 ? color[3] : color[channel] * color[3] / 255;

            expect_channel(picture, x, y, channel, whole * (share - slack),
                           whole * (share + slack));
        }
    }
}

TEST(smooth_triangles_are_shaded_by_their_coverage)
{
    FOR_EACH_SEED (150) {
        struct fbs_matrix matrix = random_one_in(2) ? random_matrix() : IDENTITY;
        struct fbs_point corners[3], mapped[3];
        fbs_color colors[3];
        struct area area = {0};
        struct coverage coverage;

        for (int i = 0; i < 3; i++) {
            corners[i] = random_one_in(8) ? random_far_point(1e5, 256) : random_point(256);
            mapped[i] = matrix_apply(&matrix, corners[i]);
            colors[i] = random_color();
        }
        area_add_piece(&area, mapped, 3);
        area_measure(&area, lines_for_bound(POLYGON_BOUND), &coverage);
        area_finish(&area);

        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, 0);

        fbs_canvas_transform(canvas, &matrix);
        assert_ok(fbs_canvas_draw_triangle(canvas, corners, colors, &(struct fbs_style){0}));
        struct picture picture = canvas_finish(canvas);
        expect_shaded(&picture, mapped, colors, &coverage);
        picture_destroy(&picture);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opaque_gradients),
        cmocka_unit_test(translucent_gradients),
        cmocka_unit_test(patterns_tile_from_the_origin),
        cmocka_unit_test(triangles_weigh_their_corners_by_area),
        cmocka_unit_test(smooth_triangles_are_shaded_by_their_coverage),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
