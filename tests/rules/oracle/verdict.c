#include "rules/oracle/verdict.h"

#include <math.h>

#include "support/check.h"

static double worst_error;

int lines_for_bound(enum bound bound)
{
    return bound == CURVE_BOUND ? 96 : 384;
}

static struct picture render(const struct figure *figure)
{
    return figure_render(figure, FIELD_WIDTH, FIELD_HEIGHT, BLACK);
}

struct mask mask_of_figure(const struct figure *figure)
{
    struct picture picture = render(figure);
    struct mask mask;

    for (int y = 0; y < FIELD_HEIGHT; y++)
        for (int x = 0; x < FIELD_WIDTH; x++)
            mask.on[y][x] = picture_at(&picture, x, y) != BLACK;
    picture_destroy(&picture);
    return mask;
}

static void expect_pixel(const struct figure *figure, const struct picture *picture, int x, int y,
                         bool painted)
{
    if (picture_at(picture, x, y) == (painted ? WHITE : BLACK))
        return;
    print_error("pixel (%d, %d) is %08x, but should be %s\n", x, y, picture_at(picture, x, y),
                painted ? "white" : "black");
    figure_fail(figure);
}

void expect_mask(const struct figure *figure, const struct mask *mask)
{
    struct picture picture = render(figure);

    for (int y = 0; y < FIELD_HEIGHT; y++)
        for (int x = 0; x < FIELD_WIDTH; x++)
            expect_pixel(figure, &picture, x, y, mask->on[y][x]);
    picture_destroy(&picture);
}

/* Whether the outline passes within 1/256 of the pixel's centre, and the oracle's own 1/1000. */
static bool is_borderline(const struct area *area, int x, int y, bool center_inside)
{
    const double reach = 1.0 / 256 + 1.0 / 1000;
    bool inside[FIELD_WIDTH];

    for (int i = 0; i < 64; i++) {
        double angle = i * M_PI / 32;

        area_sample_row(area, y,
                        (struct fbs_point){0.5 + reach * cos(angle), 0.5 + reach * sin(angle)},
                        inside);
        if (inside[x] != center_inside)
            return true;
    }
    return false;
}

static void expect_centers(const struct figure *figure, const struct picture *picture,
                           const struct area *area)
{
    for (int y = 0; y < FIELD_HEIGHT; y++) {
        bool inside[FIELD_WIDTH];

        area_sample_row(area, y, (struct fbs_point){0.5, 0.5}, inside);
        for (int x = 0; x < FIELD_WIDTH; x++) {
            bool opposite = picture_at(picture, x, y) == (inside[x] ? BLACK : WHITE);

            if (!opposite || !is_borderline(area, x, y, inside[x]))
                expect_pixel(figure, picture, x, y, inside[x]);
        }
    }
}

static void expect_coverage(const struct figure *figure, const struct picture *picture,
                            const struct area *area, enum bound bound)
{
    static struct coverage coverage;

    area_measure(area, lines_for_bound(bound), &coverage);
    for (int y = 0; y < FIELD_HEIGHT; y++) {
        for (int x = 0; x < FIELD_WIDTH; x++) {
            int drawn = channel_of(picture_at(picture, x, y), 0);
            double exact = 255 * coverage.share[y][x];
            double error = fabs(drawn - exact);

            worst_error = fmax(worst_error, error);
            if (error > bound) {
                print_error("pixel (%d, %d) is %d, but should be %.1f\n", x, y, drawn, exact);
                figure_fail(figure);
            }
        }
    }
}

void expect_area_of(const struct figure *figure, const struct figure *model, enum bound bound)
{
    struct picture picture = render(figure);
    struct area area = area_of_figure(model);

    if (figure->style.crisp)
        expect_centers(figure, &picture, &area);
    else
        expect_coverage(figure, &picture, &area, bound);
    area_finish(&area);
    picture_destroy(&picture);
}

void expect_area(const struct figure *figure, enum bound bound)
{
    expect_area_of(figure, figure, bound);
}

int report_worst_error(void **state)
{
    (void)state;
    print_message("worst error of coverage: %.1f/255\n", worst_error);
    worst_error = 0;
    return 0;
}
