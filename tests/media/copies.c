/* Copies of images that are made row by row, against plain sums over the whole image. */
#include <math.h>
#include <string.h>

#include "canvas/image_choice.h"
#include "pixel/image_builder.h"
#include "support/check.h"
#include "support/random.h"

#define LARGEST_SIDE 90
#define SCREEN 24
#define ROUNDS 1500

struct sample {
    int width, height;
    fbs_color pixels[LARGEST_SIDE * LARGEST_SIDE];
    struct fbs_orientation turn;
};

static void make_sample(struct sample *sample)
{
    sample->width = random_int(1, LARGEST_SIDE);
    sample->height = random_int(1, LARGEST_SIDE);
    sample->turn = (struct fbs_orientation){random_int(0, 1), random_int(0, 1), random_int(0, 1)};

    int count = sample->width * sample->height, opaque_count = random_int(0, 2 * count);

    for (int i = 0; i < count; i++) {
        fbs_color alpha = i < opaque_count ? 255 : random_int(0, 1) * random_int(0, 255);

        sample->pixels[i] = alpha << 24 | (fbs_color)random_int(0, 0xffffff);
    }
}

/* Feeds the sample to a builder as a file of its orientation would hold it. */
static struct fbs_image *build(const struct sample *sample, const struct fbs_image_spec *spec)
{
    struct fbs_orientation turn = sample->turn;
    int width = turn.transpose ? sample->height : sample->width,
        height = turn.transpose ? sample->width : sample->height;
    struct fbs_image_builder *builder;

    assert_ok(fbs_image_builder_create(width, height, turn, spec, &builder));
    for (int row = 0; row < height; row++) {
        for (int column = 0; column < width; column++) {
            int x = turn.transpose ? row : column, y = turn.transpose ? column : row;

            x = turn.mirror_x ? sample->width - 1 - x : x;
            y = turn.mirror_y ? sample->height - 1 - y : y;
            fbs_image_builder_row(builder)[column] = sample->pixels[y * sample->width + x];
        }
        fbs_image_builder_add(builder);
    }

    struct fbs_image *image = fbs_image_builder_take(builder);

    fbs_image_builder_destroy(builder);
    return image;
}

/* The share of old pixel `from` in new pixel `to`, in 256ths, as the released halving has it. */
static double weigh_for_half(int from, int to, int size, int half)
{
    if (size % 2 == 0)
        return from / 2 == to ? 128 : 0;

    int before = to * 256 / size, after = (half - 1 - to) * 256 / size;

    if (abs(from - 2 * to) > 1)
        return 0;
    return from < 2 * to ? before : from > 2 * to ? after : 256 - before - after;
}

static double weigh_by_area(int from, int to, int size, int new_size)
{
    double ratio = (double)size / new_size;

    return fmax(fmin(from + 1, (to + 1) * ratio) - fmax(from, to * ratio), 0) * 256 / ratio;
}

static void shrink(struct sample *sample, int width, int height,
                   double (*weigh)(int from, int to, int size, int new_size))
{
    static struct sample old;

    old = *sample;
    sample->width = width;
    sample->height = height;
    for (int i = 0; i < width * height; i++) {
        int x = i % width, y = i / width, left = x * old.width / width,
            top = y * old.height / height;
        double sums[4] = {0};

        for (int v = fbs_max(top - 1, 0); v < fbs_min(top + 4, old.height); v++) {
            for (int u = fbs_max(left - 1, 0); u < fbs_min(left + 4, old.width); u++) {
                fbs_color color = old.pixels[v * old.width + u];
                double weight =
                    weigh(u, x, old.width, width) * weigh(v, y, old.height, height) * (color >> 24);

                for (int c = 0; c < 4; c++)
                    sums[c] += c == 3 ? weight : weight * (color >> 8 * c & 255);
            }
        }
        sample->pixels[i] = (fbs_color)(sums[3] / 65536 + 0.5) << 24;
        for (int c = 0; c < 3 && sums[3] > 0; c++)
            sample->pixels[i] |= (fbs_color)((sums[c] + floor(sums[3] / 2)) / sums[3]) << 8 * c;
    }
}

TEST(halves_are_exact_in_any_orientation)
{
    static struct sample sample, expected;

    FOR_EACH_SEED (ROUNDS) {
        make_sample(&sample);
        expected = sample;
        for (int times = random_int(0, 4); times > 0 && expected.width * expected.height > 1;
             times--)
            shrink(&expected, (expected.width + 1) / 2, (expected.height + 1) / 2, weigh_for_half);

        struct fbs_image *image = build(
            &sample, &(struct fbs_image_spec){expected.width, expected.height, .exact = true});

        assert_memory_equal(image->pixels, expected.pixels,
                            sizeof(fbs_color) * expected.width * expected.height);
        assert_int_equal(image->opaque, fbs_pixels_are_opaque(sample.pixels, (size_t)sample.width *
                                                                                 sample.height));
        fbs_image_release(image);
    }
}

TEST(other_sizes_average_areas)
{
    static struct sample sample, expected;

    FOR_EACH_SEED (ROUNDS) {
        make_sample(&sample);
        for (int i = 0; i < sample.width * sample.height; i++)
            sample.pixels[i] |= 0xff000000;
        expected = sample;
        shrink(&expected, random_int((sample.width + 1) / 2, sample.width),
               random_int((sample.height + 1) / 2, sample.height), weigh_by_area);

        struct fbs_image *image = build(
            &sample, &(struct fbs_image_spec){.width = expected.width, .height = expected.height});

        /* Weights are in 256ths. */
        for (int i = 0; i < expected.width * expected.height; i++)
            for (int shift = 0; shift < 32; shift += 8)
                assert_true(abs((int)(image->pixels[i] >> shift & 255) -
                                (int)(expected.pixels[i] >> shift & 255)) <= 3);
        fbs_image_release(image);
    }
}

struct prefiltering {
    const struct sample *sample;
    struct fbs_image *made;
};

static enum fbs_status find_prefiltered(void *context, const struct fbs_image_spec *wanted,
                                        struct fbs_image_copy *copy)
{
    struct prefiltering *prefiltering = context;

    copy->spec = *wanted;
    copy->spec.box = (struct fbs_box){0, 0, SCREEN, SCREEN - 1};
    copy->spec.reach = fbs_filter_reach(&wanted->to_paint);
    copy->image = prefiltering->made = build(prefiltering->sample, &copy->spec);
    return FBS_OK;
}

static void render(struct fbs_canvas *canvas, fbs_color *pixels)
{
    struct fbs_surface *surface;

    assert_ok(fbs_surface_wrap(pixels, SCREEN * sizeof *pixels, SCREEN, SCREEN - 1,
                               FBS_FORMAT_ARGB8888, &surface));
    assert_ok(fbs_canvas_render(canvas, surface));
    fbs_surface_destroy(surface);
}

TEST(prefiltering_gives_the_renderers_pixels)
{
    static struct sample sample;
    struct fbs_canvas *canvas;

    assert_ok(fbs_canvas_create(SCREEN, SCREEN - 1, &canvas));
    FOR_EACH_SEED (ROUNDS) {
        fbs_color pictures[2][SCREEN * (SCREEN - 1)];
        struct fbs_rect place = {random_int(-200, 20) / 13.0, random_int(-200, 20) / 13.0,
                                 random_int(9, 400) / 7.0, random_int(9, 400) / 7.0, 0};
        struct fbs_matrix mirror = {random_int(0, 1) ? -1 : 1, 0,     0,
                                    random_int(0, 1) ? -1 : 1, 12.25, 11};
        struct prefiltering prefiltering = {&sample, NULL};
        struct fbs_style style = {0};
        struct fbs_image *whole;

        make_sample(&sample);
        assert_ok(fbs_image_create(sample.pixels, sample.width, sample.height, &whole));
        for (int i = 0; i < 2; i++) {
            struct fbs_image_source source = {sample.width, sample.height, find_prefiltered,
                                              &prefiltering};

            fbs_canvas_clear(canvas, 0);
            fbs_canvas_transform(canvas, &mirror);
            assert_ok(i ? fbs_canvas_draw_source(canvas, &source, FBS_FILTER_ON, &place, &style)
                        : fbs_canvas_draw_image(canvas, whole, &place, &style));
            render(canvas, pictures[i]);
        }
        assert_non_null(prefiltering.made);
        assert_memory_equal(pictures[0], pictures[1], sizeof pictures[0]);
        fbs_image_release(prefiltering.made);
        fbs_image_release(whole);
    }
    fbs_canvas_destroy(canvas);
}

static enum fbs_status note_box(void *box, const struct fbs_image_spec *wanted,
                                struct fbs_image_copy *copy)
{
    (void)copy;
    *(struct fbs_box *)box = wanted->box;
    return FBS_OK;
}

/* A layer's pixels are shifted by the reach of its blur, and so go on past the screen's. */
TEST(a_prefiltered_copy_covers_its_place_in_a_layer)
{
    struct fbs_box box = {0};
    struct fbs_canvas *canvas;

    assert_ok(fbs_canvas_create(880, 640, &canvas));
    assert_ok(fbs_canvas_save_layer(canvas, &(struct fbs_effects){.blur = 20}));
    assert_ok(fbs_canvas_draw_source(canvas, &(struct fbs_image_source){4400, 3200, note_box, &box},
                                     FBS_FILTER_ON, &(struct fbs_rect){0, 0, 880, 640, 0},
                                     &(struct fbs_style){0}));
    assert_int_equal(box.x1 - box.x0, 880 + 2);
    assert_int_equal(box.y1 - box.y0, 640 + 2);
    fbs_canvas_destroy(canvas);
}

static struct fbs_image_spec choose_fast(int width, int height, double scale)
{
    const struct fbs_box screen = {0, 0, 1920, 1080};

    return fbs_choose_copy(
        &(struct fbs_image_view){width, height, FBS_FILTER_FAST, {.a = scale, .d = scale}}, screen,
        screen);
}

TEST(a_fast_copy_suits_the_drawn_size_and_outlasts_a_slow_zoom)
{
    FOR_EACH_SEED (ROUNDS) {
        int width = random_int(2000, 8000), height = random_int(1200, 8000);
        double scale = random_int(1, 1000) / 1000.0, cover = fmax(1920.0 / width, 1080.0 / height);
        struct fbs_image_spec spec = choose_fast(width, height, scale),
                              start = choose_fast(width, height, cover),
                              end = choose_fast(width, height, cover * 1.3);

        assert_true(spec.width >= width * scale && spec.width < 2 * width * scale + 1);
        assert_true(spec.height >= height * scale && spec.height < 2 * height * scale + 1);
        assert_true(fbs_specs_are_equal(&start, &end));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(halves_are_exact_in_any_orientation),
        cmocka_unit_test(other_sizes_average_areas),
        cmocka_unit_test(prefiltering_gives_the_renderers_pixels),
        cmocka_unit_test(a_prefiltered_copy_covers_its_place_in_a_layer),
        cmocka_unit_test(a_fast_copy_suits_the_drawn_size_and_outlasts_a_slow_zoom),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
