/* Each pixel is blended once, by its coverage. */
#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/generate.h"
#include "support/random.h"

static struct fbs_paint *paint_of(struct figure *figure)
{
    return figure->style.fill.kind != FBS_PAINT_NONE ? &figure->style.fill : &figure->style.stroke;
}

/* One channel of the result, or for xor its bits to flip. `under` is premultiplied. */
static int blend(struct figure *figure, fbs_color under, int channel, double coverage)
{
    fbs_color color = paint_of(figure)->color;
    double alpha = channel_of(color, 3) / 255.0 * figure->opacity;
    double source = (channel == 3 ? 255 : channel_of(color, channel)) * alpha * coverage;
    int old = channel_of(under, channel);

    if (figure->style.mode == FBS_MODE_XOR)
        return channel == 3 ? 0 : (int)lround(source);
    if (figure->style.mode == FBS_MODE_COPY)
        return (int)lround(source + old * (1 - coverage));
    return (int)lround(source + old * (1 - alpha * coverage));
}

/*
 * Takes each pixel's coverage from the figure in opaque white. A pixel that was painted twice shows
 * in that picture as if painted once, but not in the translucent one.
 */
static void expect_blend(enum fbs_mode mode, fbs_color background, double opacity)
{
    struct figure figure = random_white_figure();
    struct picture white = figure_render(&figure, FIELD_WIDTH, FIELD_HEIGHT, BLACK);
    struct picture before = canvas_finish(canvas_create(1, 1, background));
    fbs_color under = picture_at(&before, 0, 0);

    *paint_of(&figure) = fbs_solid(random_color());
    figure.style.mode = mode;
    figure.opacity = opacity;
    struct picture after = figure_render(&figure, FIELD_WIDTH, FIELD_HEIGHT, background);
    for (int y = 0; y < FIELD_HEIGHT; y++) {
        for (int x = 0; x < FIELD_WIDTH; x++) {
            int coverage = channel_of(picture_at(&white, x, y), 0);
            fbs_color drawn = picture_at(&after, x, y);
            fbs_color result = mode == FBS_MODE_XOR ? drawn ^ under : drawn;
            /* Xor is exact, but a partial coverage is only known to 8 bits. */
            int tolerance = mode != FBS_MODE_XOR || coverage % 255 != 0;

            for (int channel = 0; channel < 4 && (coverage > 0 || drawn != under); channel++) {
                int exact = blend(&figure, under, channel, coverage / 255.0);

                if (abs(channel_of(result, channel) - exact) <= tolerance)
                    continue;
                print_error("pixel (%d, %d), covered %d/255 over %08x, gives %08x, but channel %d "
                            "should be %02x\n",
                            x, y, coverage, under, result, channel, exact);
                figure_fail(&figure);
            }
        }
    }
    picture_destroy(&white);
    picture_destroy(&before);
    picture_destroy(&after);
}

TEST(over_is_within_one)
{
    FOR_EACH_SEED (1000)
        expect_blend(FBS_MODE_OVER, random_color(), 1);
}

TEST(opacity_multiplies_alpha)
{
    FOR_EACH_SEED (400) {
        fbs_color background = random_color();

        expect_blend(FBS_MODE_OVER, background, random_on_grid(0, 1, 100));
    }
}

TEST(copy_interpolates_by_coverage)
{
    FOR_EACH_SEED (400)
        expect_blend(FBS_MODE_COPY, random_color(), 1);
}

TEST(xor_flips_the_stated_bits)
{
    FOR_EACH_SEED (1000)
        expect_blend(FBS_MODE_XOR, random_opaque(), 1);
}

TEST(xor_twice_restores)
{
    FOR_EACH_SEED (300) {
        fbs_color background = random_opaque();
        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, background);
        struct picture before = canvas_finish(canvas_create(FIELD_WIDTH, FIELD_HEIGHT, background));
        struct figure figure = random_white_figure();

        figure.style.fill = fbs_solid(random_color());
        figure.style.mode = FBS_MODE_XOR;
        assert_ok(figure_draw(&figure, canvas));
        assert_ok(figure_draw(&figure, canvas));
        struct picture after = canvas_finish(canvas);
        if (!pictures_equal(&before, &after))
            figure_fail(&figure);
        picture_destroy(&before);
        picture_destroy(&after);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(over_is_within_one),
        cmocka_unit_test(opacity_multiplies_alpha),
        cmocka_unit_test(copy_interpolates_by_coverage),
        cmocka_unit_test(xor_flips_the_stated_bits),
        cmocka_unit_test(xor_twice_restores),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
