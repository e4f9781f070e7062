/* Kernels, threads and partial repaints change no byte. */
#include <stdlib.h>
#include <string.h>

#include "pixel/surface.h"
#include "render/render.h"
#include "support/check.h"
#include "support/random.h"
#include "support/scenery.h"

struct output {
    enum fbs_format format;
    int quarters;
    size_t padding;
    enum fbs_dither dither;
    const struct fbs_palette *palette;
    const struct fbs_layout *panel_layout;
};

static const struct fbs_palette *three_colors(void)
{
    static const fbs_color colors[] = {BLACK, WHITE, 0xffff0000};
    static struct fbs_palette palette;

    for (size_t i = 0; i < FBS_COUNT(colors); i++)
        assert_ok(fbs_palette_add(&palette, colors[i]));
    return &palette;
}

static struct output random_output(void)
{
    struct output output = {FBS_FORMAT_XRGB8888, .padding = random_int(0, 7)};

    if (random_one_in(2))
        output.format = (enum fbs_format)random_int(0, FBS_FORMAT_COUNT - 1);
    else if (random_one_in(2))
        output.format = FBS_FORMAT_RGB565;
    output.quarters = random_one_in(2) ? 0 : random_int(1, 3);
    output.dither = random_one_in(3) ? FBS_DITHER_OFF : FBS_DITHER_ORDERED;
    if (random_one_in(6))
        output.dither = FBS_DITHER_BLUE;
    if (random_one_in(10))
        output.palette = three_colors();
    else if (random_one_in(10))
        output.panel_layout = fbs_format_layout(FBS_FORMAT_MONO10);
    return output;
}

static struct picture blank_picture(const struct scenery *scenery, struct output output)
{
    bool swapped = output.quarters % 2;
    struct picture picture =
        picture_create(swapped ? scenery->height : scenery->width,
                       swapped ? scenery->width : scenery->height, output.format, output.padding);

    assert_ok(fbs_surface_set_rotation(picture.surface, 90 * output.quarters));
    picture.surface->dither = output.dither;
    picture.surface->palette = output.palette;
    picture.surface->panel_layout = output.panel_layout;
    return picture;
}

static struct picture render(const struct scenery *scenery, struct output output, int threads)
{
    struct picture picture = blank_picture(scenery, output);
    struct fbs_canvas *canvas = scenery_record(scenery);

    fbs_canvas_set_threads(canvas, threads);
    assert_ok(fbs_canvas_render(canvas, picture.surface));
    fbs_canvas_destroy(canvas);
    return picture;
}

static void expect_same(const struct picture *picture, const struct scenery *scenery,
                        struct output output, int threads)
{
    struct picture other = render(scenery, output, threads);

    if (!pictures_equal(picture, &other)) {
        print_error("format %d, %d quarter turns, dither %d, %d threads, %s\n", output.format,
                    output.quarters, output.dither, threads, fbs_canvas_instruction_set());
        scenery_fail(scenery);
    }
    picture_destroy(&other);
}

/* False if this machine or this build lacks the set. */
static bool choose_kernels(const char *name)
{
    assert_int_equal(setenv("FBSCENE_SIMD", name, 1), 0);
    fbs_canvas_destroy(canvas_create(1, 1, BLACK));
    return strcmp(fbs_canvas_instruction_set(), name) == 0;
}

static void expect_kernels_match_scalar(const char *name)
{
    if (!choose_kernels(name)) {
        assert_int_equal(unsetenv("FBSCENE_SIMD"), 0);
        skip();
    }
    FOR_EACH_SEED (120) {
        int width = random_int(1, 260), height = random_int(1, 90);
        struct scenery scenery = random_scenery(width, height, random_int(1, 4), 10);
        struct output output = random_output();

        assert_true(choose_kernels("scalar"));
        struct picture scalar = render(&scenery, output, 1);
        assert_true(choose_kernels(name));
        expect_same(&scalar, &scenery, output, 1);
        picture_destroy(&scalar);
    }
    assert_int_equal(unsetenv("FBSCENE_SIMD"), 0);
}

TEST(sse2_matches_scalar)
{
    expect_kernels_match_scalar("sse2");
}

TEST(avx2_matches_scalar)
{
    expect_kernels_match_scalar("avx2");
}

TEST(avx512_matches_scalar)
{
    expect_kernels_match_scalar("avx512");
}

TEST(neon_matches_scalar)
{
    expect_kernels_match_scalar("neon");
}

/* The scenes are heavy, because a light frame is never shared out. */
TEST(every_thread_count_matches_one)
{
    static const int counts[] = {0, 2, 3, 8};

    FOR_EACH_SEED (4) {
        int width = random_int(700, 1100), height = random_int(500, 700);
        struct scenery scenery = random_scenery(width, height, 6, SCENERY_ITEMS);
        struct output output = random_output();
        struct picture single = render(&scenery, output, 1);

        for (size_t i = 0; i < FBS_COUNT(counts); i++)
            expect_same(&single, &scenery, output, counts[i]);
        picture_destroy(&single);
    }
}

static void change_at_random(struct scenery *scenery)
{
    uint32_t *items = scenery->items;
    int i = random_int(0, scenery->count - 1), j = random_int(0, scenery->count - 1);
    uint32_t item = items[i];
    int choice = random_int(0, 20);

    if (choice == 0) {
        scenery->background = random_color();
    } else if (choice < 6) {
        items[i] = items[j];
        items[j] = item;
    } else if (choice < 10 && scenery->count > 1) {
        memmove(items + i, items + i + 1, (--scenery->count - i) * sizeof item);
    } else if (choice < 15 && scenery->count < SCENERY_ITEMS) {
        memmove(items + j + 1, items + j, (scenery->count++ - j) * sizeof item);
        items[j] = random_one_in(2) ? item : random_bits();
    } else {
        items[i] = random_bits();
    }
}

/* Each buffer owes what has changed since it was last painted. */
static void expect_repaints_match(struct output output, int buffers)
{
    int width = random_int(60, 260), height = random_int(60, 200);
    struct scenery scenery = random_scenery(width, height, 1, 7);
    struct fbs_canvas *canvas = canvas_create(width, height, BLACK);
    struct picture screens[] = {blank_picture(&scenery, output), blank_picture(&scenery, output)};
    struct fbs_region owed[2] = {0};

    for (int frame = 0; frame < 10; frame++) {
        struct fbs_region damage = {0};
        int back = frame % buffers;

        for (int changes = random_int(0, 2); changes > 0; changes--)
            change_at_random(&scenery);
        fbs_canvas_clear(canvas, scenery.background);
        scenery_draw(&scenery, canvas);
        assert_ok(fbs_canvas_find_damage(canvas, &damage));
        for (int i = 0; i < buffers; i++)
            fbs_region_add_region(&owed[i], &damage);
        assert_ok(fbs_canvas_render_region(canvas, screens[back].surface, &owed[back]));
        owed[back].count = 0;
        expect_same(&screens[back], &scenery, output, 1);
    }
    fbs_canvas_destroy(canvas);
    picture_destroy(&screens[0]);
    picture_destroy(&screens[1]);
}

TEST(repainting_damage_matches_a_full_repaint)
{
    FOR_EACH_SEED (60)
        expect_repaints_match(random_output(), random_int(1, 2));
}

TEST(repainting_pixels_that_share_bytes_matches_too)
{
    static const enum fbs_format formats[] = {FBS_FORMAT_MONO10, FBS_FORMAT_GRAY2,
                                              FBS_FORMAT_GRAY4};

    FOR_EACH_SEED (24) {
        struct output output = random_output();

        output.format = formats[random_seed() % 3];
        output.quarters = (int)(random_seed() % 4);
        expect_repaints_match(output, 1);
    }
}

/* Even though its shaders, images and paths are new objects. */
TEST(the_same_picture_again_has_no_damage)
{
    FOR_EACH_SEED (30) {
        struct scenery scenery = random_scenery(200, 150, 1, 8);
        struct fbs_canvas *canvas = scenery_record(&scenery);
        struct fbs_region first = {0}, second = {0};

        assert_ok(fbs_canvas_find_damage(canvas, &first));
        fbs_canvas_clear(canvas, scenery.background);
        scenery_draw(&scenery, canvas);
        assert_ok(fbs_canvas_find_damage(canvas, &second));
        if (first.count == 0 || second.count != 0)
            scenery_fail(&scenery);
        fbs_canvas_destroy(canvas);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sse2_matches_scalar),
        cmocka_unit_test(avx2_matches_scalar),
        cmocka_unit_test(avx512_matches_scalar),
        cmocka_unit_test(neon_matches_scalar),
        cmocka_unit_test(every_thread_count_matches_one),
        cmocka_unit_test(repainting_damage_matches_a_full_repaint),
        cmocka_unit_test(repainting_pixels_that_share_bytes_matches_too),
        cmocka_unit_test(the_same_picture_again_has_no_damage),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
