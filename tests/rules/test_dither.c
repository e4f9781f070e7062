/* Palettes, blue noise and the levels of panels, from their definitions in docs/pixel-rules.md. */
#include <math.h>

#include "pixel/blue_noise.h"
#include "pixel/surface.h"
#include "support/check.h"
#include "support/random.h"
#include "support/scenery.h"

#define SIDE FBS_BLUE_NOISE_SIDE
#define AREA (SIDE * SIDE)
#define RED 0xffff0000u

static const enum fbs_dither dithers[] = {FBS_DITHER_ORDERED, FBS_DITHER_BLUE, FBS_DITHER_OFF};

struct output {
    enum fbs_format format;
    enum fbs_dither dither;
    const struct fbs_palette *palette;
    const struct fbs_layout *panel_layout;
};

/* What the output shows for a canvas of SIDE x SIDE. */
static void show(struct fbs_canvas *canvas, struct output output, fbs_color shown[AREA])
{
    struct picture picture = picture_create(SIDE, SIDE, output.format, 0);

    picture.surface->dither = output.dither;
    picture.surface->palette = output.palette;
    picture.surface->panel_layout = output.panel_layout;
    assert_ok(fbs_canvas_render(canvas, picture.surface));
    for (ptrdiff_t y = 0; y < SIDE; y++)
        fbs_surface_read_row(picture.surface, (int)y, shown + y * SIDE);
    picture_destroy(&picture);
}

static void show_color(fbs_color color, struct output output, fbs_color shown[AREA])
{
    struct fbs_canvas *canvas = canvas_create(SIDE, SIDE, color);

    show(canvas, output, shown);
    fbs_canvas_destroy(canvas);
}

static int count_of(const fbs_color shown[AREA], fbs_color color)
{
    int count = 0;

    for (int i = 0; i < AREA; i++)
        count += shown[i] == color;
    return count;
}

static double mean_of(const fbs_color shown[AREA], int channel)
{
    double sum = 0;

    for (int i = 0; i < AREA; i++)
        sum += channel_of(shown[i], channel);
    return sum / AREA;
}

static void fill_palette(struct fbs_palette *palette, const fbs_color *colors, int count)
{
    palette->count = 0;
    for (int i = 0; i < count; i++)
        assert_ok(fbs_palette_add(palette, colors[i]));
}

static int random_palette(struct fbs_palette *palette, fbs_color colors[16])
{
    int count = random_int(2, 16);

    for (int i = 0; i < count; i++)
        colors[i] = BLACK | random_bits();
    fill_palette(palette, colors, count);
    return count;
}

static double distance(fbs_color a, fbs_color b)
{
    double blue = channel_of(a, 0) - channel_of(b, 0), red = channel_of(a, 2) - channel_of(b, 2);
    double luma = .299 * red + .587 * (channel_of(a, 1) - channel_of(b, 1)) + .114 * blue;

    return sqrt(luma * luma + (blue - luma) * (blue - luma) + (red - luma) * (red - luma));
}

TEST(without_dither_a_palette_gives_its_nearest_color)
{
    FOR_EACH_SEED (200) {
        struct fbs_palette palette;
        fbs_color colors[16], shown[AREA], color = BLACK | random_bits();
        int count = random_palette(&palette, colors), found = 0;

        show_color(color, (struct output){.dither = FBS_DITHER_OFF, &palette}, shown);
        assert_int_equal(count_of(shown, shown[0]), AREA);
        for (int i = 0; i < count; i++) {
            found += colors[i] == shown[0];
            /* Rounding the luma moves each colour by up to 1.5. */
            assert_true(distance(color, shown[0]) < distance(color, colors[i]) + 4);
        }
        assert_int_not_equal(found, 0);
    }
}

TEST(a_mixture_of_a_palettes_colors_keeps_its_mean)
{
    FOR_EACH_SEED (200) {
        struct fbs_palette palette;
        fbs_color colors[16], shown[AREA], color = BLACK;
        int count = random_palette(&palette, colors), found = 0, sums[3] = {0};

        for (int part = 0; part < 5; part++) {
            fbs_color taken = colors[random_int(0, count - 1)];

            for (int channel = 0; channel < 3; channel++)
                sums[channel] += channel_of(taken, channel);
        }
        for (int channel = 0; channel < 3; channel++)
            color |= (fbs_color)(sums[channel] + 2) / 5 << 8 * channel;
        show_color(color, (struct output){.dither = dithers[random_int(0, 1)], &palette}, shown);
        for (int i = 0; i < count; i++)
            found += count_of(shown, colors[i]);
        assert_int_equal(found, AREA);
        /* Two parts in 64 of the whole range. */
        for (int channel = 0; channel < 3; channel++)
            assert_true(fabs(mean_of(shown, channel) - channel_of(color, channel)) < 8);
    }
}

TEST(a_color_of_the_palette_is_never_dithered)
{
    /* The last two have the same rounded luma. */
    static const fbs_color colors[] = {BLACK, WHITE, RED, 0xff808080, 0xff106410, 0xff106310};
    struct fbs_palette palette;
    fbs_color shown[AREA];

    fill_palette(&palette, colors, FBS_COUNT(colors));
    for (size_t i = 0; i < FBS_COUNT(colors) * FBS_COUNT(dithers); i++) {
        show_color(colors[i / 3], (struct output){.dither = dithers[i % 3], &palette}, shown);
        assert_int_equal(count_of(shown, colors[i / 3]), AREA);
    }
}

TEST(a_color_of_the_format_is_never_dithered)
{
    static const struct {
        struct output output;
        int bits[3];
    } cases[] = {
        {{.format = FBS_FORMAT_GRAY2, FBS_DITHER_ORDERED}, {2, 2, 2}},
        {{.format = FBS_FORMAT_GRAY4, FBS_DITHER_ORDERED}, {4, 4, 4}},
        {{.format = FBS_FORMAT_GRAY2, FBS_DITHER_BLUE}, {2, 2, 2}},
        {{.format = FBS_FORMAT_GRAY4, FBS_DITHER_BLUE}, {4, 4, 4}},
        {{.format = FBS_FORMAT_MONO01, FBS_DITHER_BLUE}, {1, 1, 1}},
        {{.format = FBS_FORMAT_RGB332, FBS_DITHER_BLUE}, {2, 3, 3}},
        {{.format = FBS_FORMAT_RGB565, FBS_DITHER_BLUE}, {5, 6, 5}},
    };
    fbs_color shown[AREA];

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        for (int level = 0; level < 1 << cases[i].bits[1]; level++) {
            fbs_color color = BLACK;

            for (int channel = 0; channel < 3; channel++) {
                int levels = 1 << cases[i].bits[channel];

                color |= (fbs_color)lround(level % levels * 255.0 / (levels - 1)) << 8 * channel;
            }
            show_color(color, cases[i].output, shown);
            assert_int_equal(count_of(shown, color), AREA);
        }
    }
}

TEST(grays_take_no_ink_of_a_color_panel)
{
    static const fbs_color inks[] = {BLACK,      WHITE,      RED,       0xff00ff00,
                                     0xff0000ff, 0xffffff00, 0xffff8000};
    struct fbs_palette palette;
    fbs_color shown[AREA];

    fill_palette(&palette, inks, FBS_COUNT(inks));
    for (fbs_color gray = 0; gray < 256; gray++) {
        show_color(BLACK | gray * 0x010101, (struct output){.palette = &palette}, shown);
        assert_int_equal(count_of(shown, BLACK) + count_of(shown, WHITE), AREA);
    }
}

static void expect_same_look(struct fbs_canvas *canvas, struct output first, struct output second)
{
    fbs_color one[AREA], other[AREA];

    show(canvas, first, one);
    show(canvas, second, other);
    assert_memory_equal(one, other, sizeof one);
}

TEST(a_panel_or_a_palette_looks_like_the_format_with_its_colors)
{
    static const enum fbs_format formats[] = {FBS_FORMAT_MONO10, FBS_FORMAT_GRAY2,
                                              FBS_FORMAT_GRAY4};
    struct fbs_palette palette;

    fill_palette(&palette, (fbs_color[]){WHITE, BLACK}, 2);
    FOR_EACH_SEED (60) {
        struct scenery scenery = random_scenery(SIDE, SIDE, 1, 6);
        struct fbs_canvas *canvas = scenery_record(&scenery);
        struct output plain = {.format = formats[random_int(0, 2)], dithers[random_int(0, 2)]};

        expect_same_look(canvas, plain,
                         (struct output){.dither = plain.dither,
                                         .panel_layout = fbs_format_layout(plain.format)});
        expect_same_look(canvas, (struct output){.format = FBS_FORMAT_MONO10},
                         (struct output){.format = FBS_FORMAT_RGB565, .palette = &palette});
        fbs_canvas_destroy(canvas);
    }
}

TEST(blue_noise_keeps_the_mean_of_every_gray)
{
    fbs_color shown[AREA];

    for (fbs_color gray = 0; gray < 256; gray++) {
        show_color(BLACK | gray * 0x010101,
                   (struct output){.format = FBS_FORMAT_MONO10, FBS_DITHER_BLUE}, shown);
        assert_true(fabs(mean_of(shown, 0) - gray) < 0.1);
    }
}

/* One term of the Fourier spectrum of the white dots, where white noise has a mean of 1. */
static double power_at(const fbs_color shown[AREA], int u, int v)
{
    double share = (double)count_of(shown, WHITE) / AREA, real = 0, imaginary = 0;
    int dots_by_phase[SIDE] = {0};

    for (int i = 0; i < AREA; i++)
        dots_by_phase[(u * (i % SIDE) + v * (i / SIDE)) & (SIDE - 1)] += shown[i] == WHITE;
    for (int phase = 0; phase < SIDE; phase++) {
        real += dots_by_phase[phase] * cos(2 * M_PI * phase / SIDE);
        imaginary += dots_by_phase[phase] * sin(2 * M_PI * phase / SIDE);
    }
    return (real * real + imaginary * imaginary) / (AREA * share * (1 - share));
}

TEST(blue_noise_has_neither_blotches_nor_a_grid)
{
    fbs_color shown[AREA];

    for (fbs_color gray = 32; gray < 256; gray += 48) {
        double low = 0, peak = 0;
        int terms = 0;

        show_color(BLACK | gray * 0x010101,
                   (struct output){.format = FBS_FORMAT_MONO10, FBS_DITHER_BLUE}, shown);
        for (int v = 0; v <= SIDE / 2; v++) {
            for (int u = v ? -SIDE / 2 : 1; u <= SIDE / 2; u++) {
                double power = power_at(shown, u, v);
                bool is_low = hypot(u, v) <= SIDE / 8.0;

                peak = fmax(peak, power);
                low += is_low ? power : 0;
                terms += is_low;
            }
        }
        assert_true(low / terms < 0.1);
        assert_true(peak < 30); /* Bayer's matrix has peaks of several hundred */
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_dither_a_palette_gives_its_nearest_color),
        cmocka_unit_test(a_mixture_of_a_palettes_colors_keeps_its_mean),
        cmocka_unit_test(a_color_of_the_palette_is_never_dithered),
        cmocka_unit_test(a_color_of_the_format_is_never_dithered),
        cmocka_unit_test(grays_take_no_ink_of_a_color_panel),
        cmocka_unit_test(a_panel_or_a_palette_looks_like_the_format_with_its_colors),
        cmocka_unit_test(blue_noise_keeps_the_mean_of_every_gray),
        cmocka_unit_test(blue_noise_has_neither_blotches_nor_a_grid),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
