/* Pixel formats, dithering and rotation, from the definitions in <fbscene/surface.h>. */
#include <math.h>

#include "pixel/format.h"
#include "support/check.h"
#include "support/random.h"
#include "support/scenery.h"

#define TILE 16

/* Where blue, green and red lie. */
static const struct {
    int shift[3], bits[3];
} formats[] = {
    [FBS_FORMAT_XRGB8888] = {{0, 8, 16}, {8, 8, 8}},
    [FBS_FORMAT_ARGB8888] = {{0, 8, 16}, {8, 8, 8}},
    [FBS_FORMAT_XBGR8888] = {{16, 8, 0}, {8, 8, 8}},
    [FBS_FORMAT_RGBX8888] = {{8, 16, 24}, {8, 8, 8}},
    [FBS_FORMAT_BGRX8888] = {{24, 16, 8}, {8, 8, 8}},
    [FBS_FORMAT_XRGB2101010] = {{0, 10, 20}, {10, 10, 10}},
    [FBS_FORMAT_RGB888] = {{0, 8, 16}, {8, 8, 8}},
    [FBS_FORMAT_BGR888] = {{16, 8, 0}, {8, 8, 8}},
    [FBS_FORMAT_RGB565] = {{0, 5, 11}, {5, 6, 5}},
    [FBS_FORMAT_BGR565] = {{11, 5, 0}, {5, 6, 5}},
    [FBS_FORMAT_XRGB1555] = {{0, 5, 10}, {5, 5, 5}},
    [FBS_FORMAT_XBGR1555] = {{10, 5, 0}, {5, 5, 5}},
    [FBS_FORMAT_RGB332] = {{0, 2, 5}, {2, 3, 3}},
    [FBS_FORMAT_GRAY8] = {{0, 0, 0}, {8, 8, 8}},
    [FBS_FORMAT_MONO10] = {{0, 0, 0}, {1, 1, 1}},
    [FBS_FORMAT_MONO01] = {{0, 0, 0}, {1, 1, 1}},
    [FBS_FORMAT_GRAY2] = {{0, 0, 0}, {2, 2, 2}},
    [FBS_FORMAT_GRAY4] = {{0, 0, 0}, {4, 4, 4}},
};

_Static_assert(FBS_COUNT(formats) == FBS_FORMAT_COUNT, "each format needs a row");

static int top_level(enum fbs_format format, int channel)
{
    return (1 << formats[format].bits[channel]) - 1;
}

static int level_of(enum fbs_format format, uint32_t pixel, int channel)
{
    if (format == FBS_FORMAT_MONO01)
        pixel = !pixel;
    return (int)(pixel >> formats[format].shift[channel]) & top_level(format, channel);
}

/* Each channel takes every value as `value` does; formats with no colour get greys. */
static fbs_color test_color(enum fbs_format format, uint32_t value)
{
    if (formats[format].shift[0] == formats[format].shift[2])
        return BLACK | value * 0x010101;
    return BLACK | value << 16 | (255 - value) << 8 | (value * 7 & 0xff);
}

/* A row of tiles, one of each test colour. */
static struct picture render_tiles(enum fbs_format format, bool dither)
{
    struct fbs_canvas *canvas = canvas_create(256 * TILE, TILE, BLACK);
    struct picture picture = picture_create(256 * TILE, TILE, format, 3);

    for (int value = 0; value < 256; value++) {
        struct fbs_shape tile = {FBS_RECT, .rect = {value * TILE, 0, TILE, TILE, 0}};
        struct fbs_style style = {.fill = fbs_solid(test_color(format, value))};

        assert_ok(fbs_canvas_draw(canvas, &tile, &style));
    }
    fbs_surface_set_dither(picture.surface, dither);
    assert_ok(fbs_canvas_render(canvas, picture.surface));
    fbs_canvas_destroy(canvas);
    assert_true(picture_padding_is_untouched(&picture));
    return picture;
}

/* Errors are in levels of the format: the most for any pixel, and for the mean of a tile. */
static void expect_tiles(enum fbs_format format, bool dither, double pixel_error, double mean_error)
{
    struct picture picture = render_tiles(format, dither);

    for (int i = 0; i < 256 * 3; i++) {
        int value = i / 3, channel = i % 3;
        fbs_color color = test_color(format, value);
        double exact = channel_of(color, channel) * top_level(format, channel) / 255.0;
        double worst = 0, mean = 0;

        for (int j = 0; j < TILE * TILE; j++) {
            uint32_t pixel = picture_at(&picture, value * TILE + j % TILE, j / TILE);
            double error = level_of(format, pixel, channel) - exact;

            worst = fmax(worst, fabs(error));
            mean += error / (TILE * TILE);
        }
        if (worst >= pixel_error || fabs(mean) > mean_error)
            fail_msg("format %d stores channel %d of %08x up to %.2f levels off, %.2f on average",
                     format, channel, color, worst, mean);
    }
    picture_destroy(&picture);
}

TEST(without_dither_each_channel_takes_the_nearest_level)
{
    for (size_t format = 0; format < FBS_COUNT(formats); format++)
        expect_tiles((enum fbs_format)format, false, 0.5, 0.5);
}

TEST(dither_mixes_the_two_nearest_levels_to_the_right_mean)
{
    for (int format = FBS_FORMAT_RGB565; format < FBS_FORMAT_COUNT; format++)
        expect_tiles((enum fbs_format)format, true, 1, 1.0 / 16);
}

static struct picture render_turned(struct fbs_canvas *canvas, const struct scenery *scenery,
                                    enum fbs_format format, bool dither, int quarters)
{
    struct picture picture =
        picture_create(quarters % 2 ? scenery->height : scenery->width,
                       quarters % 2 ? scenery->width : scenery->height, format, random_int(0, 5));

    fbs_surface_set_dither(picture.surface, dither);
    assert_ok(fbs_surface_set_rotation(picture.surface, 90 * quarters));
    assert_ok(fbs_canvas_render(canvas, picture.surface));
    assert_true(picture_padding_is_untouched(&picture));
    return picture;
}

/* A clockwise quarter turn takes the left column, from the bottom up, to the top row. */
static void expect_quarter_turn(const struct picture *before, const struct picture *after,
                                const struct scenery *scenery)
{
    for (int y = 0; y < before->height; y++) {
        for (int x = 0; x < before->width; x++) {
            if (picture_at(before, x, y) != picture_at(after, before->height - 1 - y, x)) {
                print_error("pixel (%d, %d) changed as it turned\n", x, y);
                scenery_fail(scenery);
            }
        }
    }
}

TEST(rotation_only_moves_finished_pixels)
{
    FOR_EACH_SEED (96) {
        enum fbs_format format = (enum fbs_format)(random_seed() % FBS_COUNT(formats));
        int width = random_int(1, 200), height = random_int(1, 200);
        struct scenery scenery = random_scenery(width, height, 3, 6);
        struct fbs_canvas *canvas = scenery_record(&scenery);
        bool dither = !random_one_in(3);
        struct picture before = render_turned(canvas, &scenery, format, dither, 0);

        for (int quarters = 1; quarters < 4; quarters++) {
            struct picture after = render_turned(canvas, &scenery, format, dither, quarters);

            expect_quarter_turn(&before, &after, &scenery);
            picture_destroy(&before);
            before = after;
        }
        picture_destroy(&before);
        fbs_canvas_destroy(canvas);
    }
}

TEST(a_format_without_alpha_shows_the_picture_over_black)
{
    FOR_EACH_SEED (20) {
        struct scenery scenery = random_scenery(FIELD_WIDTH, FIELD_HEIGHT, 1, 6);
        struct fbs_canvas *canvas = scenery_record(&scenery);
        struct picture opaque = render_turned(canvas, &scenery, FBS_FORMAT_XRGB8888, false, 0);
        struct picture premultiplied = canvas_finish(canvas);

        for (int y = 0; y < FIELD_HEIGHT; y++)
            for (int x = 0; x < FIELD_WIDTH; x++)
                if ((picture_at(&opaque, x, y) ^ picture_at(&premultiplied, x, y)) & 0xffffff)
                    scenery_fail(&scenery);
        picture_destroy(&opaque);
        picture_destroy(&premultiplied);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_dither_each_channel_takes_the_nearest_level),
        cmocka_unit_test(dither_mixes_the_two_nearest_levels_to_the_right_mean),
        cmocka_unit_test(rotation_only_moves_finished_pixels),
        cmocka_unit_test(a_format_without_alpha_shows_the_picture_over_black),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
