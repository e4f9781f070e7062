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

struct bar {
    struct fbs_shape shape, clip;
    struct fbs_style style;
    struct fbs_matrix matrix;
};

static void draw_bar(struct fbs_canvas *canvas, const struct bar *bar)
{
    fbs_canvas_clear(canvas, BLACK);
    assert_ok(fbs_canvas_clip(canvas, &bar->clip, FBS_RULE_NONZERO, false));
    fbs_canvas_transform(canvas, &bar->matrix);
    assert_ok(fbs_canvas_draw(canvas, &bar->shape, &bar->style));
}

static void move_a_side(struct fbs_rect *rect, int grid)
{
    double step = random_one_in(3) ? random_on_grid(-90, 90, grid) : random_on_grid(-3, 3, grid);
    bool vertical = random_one_in(2);
    double *size = vertical ? &rect->height : &rect->width;

    if (*size + step < 0)
        return;
    *size += step;
    if (random_one_in(2))
        *(vertical ? &rect->y : &rect->x) -= step;
}

TEST(repainting_the_moved_sides_of_a_bar_matches_a_full_repaint)
{
    const struct fbs_stop stops[] = {{0, 0xffff0000}, {1, 0x8000ffff}};
    struct fbs_shader *gradient;

    assert_ok(fbs_shader_create_radial((struct fbs_point){60, 50}, 90, stops, 2, &gradient));
    FOR_EACH_SEED (300) {
        int grid = random_grid();
        double scale = random_one_in(2) ? 1 : random_real(0.7, 2);
        struct bar bar = {
            {FBS_RECT, .rect = {random_on_grid(-9, 40, grid), random_on_grid(-9, 40, grid), 90, 50,
                                random_one_in(3) ? 0 : random_on_grid(0, 30, grid)}},
            {FBS_RECT, .rect = {5, 5, 150, 110, random_one_in(3) ? 20 : 0}},
            {.fill = random_one_in(2) ? fbs_shaded(gradient) : fbs_solid(random_color()),
             .crisp = random_one_in(4)},
            {scale, 0, 0, random_one_in(2) ? scale : 1, random_on_grid(0, 1, grid), 0}};
        struct fbs_canvas *canvas = canvas_create(160, 120, BLACK);
        struct picture screen = picture_create(160, 120, FBS_FORMAT_ARGB8888, 0),
                       whole = picture_create(160, 120, FBS_FORMAT_ARGB8888, 0);

        for (int frame = 0; frame < 12; frame++) {
            struct fbs_region damage = {0};

            for (int moves = random_int(1, 2); moves > 0; moves--)
                move_a_side(random_one_in(5) ? &bar.clip.rect : &bar.shape.rect,
                            random_one_in(2) ? 1 : grid);
            draw_bar(canvas, &bar);
            assert_ok(fbs_canvas_find_damage(canvas, &damage));
            assert_ok(fbs_canvas_render_region(canvas, screen.surface, &damage));
            assert_ok(fbs_canvas_render(canvas, whole.surface));
            if (!pictures_equal(&screen, &whole))
                fail_msg("seed %lu, frame %d", random_seed(), frame);
        }
        fbs_canvas_destroy(canvas);
        picture_destroy(&screen);
        picture_destroy(&whole);
    }
    fbs_shader_release(gradient);
}

TEST(a_growing_bar_damages_only_its_end)
{
    for (int radius = 0; radius <= 8; radius += 8) {
        struct bar bar = {{FBS_RECT, .rect = {10, 10, 500, 20, radius}},
                          {FBS_RECT, .rect = {0, 0, 600, 40, 0}},
                          {.fill = fbs_solid(WHITE)},
                          {1, 0, 0, 1, 0, 0}};
        struct fbs_canvas *canvas = canvas_create(600, 40, BLACK);
        struct fbs_region first = {0}, step = {0};

        draw_bar(canvas, &bar);
        assert_ok(fbs_canvas_find_damage(canvas, &first));
        bar.shape.rect.width += 5;
        draw_bar(canvas, &bar);
        assert_ok(fbs_canvas_find_damage(canvas, &step));
        assert_int_equal(step.count, 1);
        assert_in_range(step.boxes[0].x0, 510 - radius - 2, 510 - radius);
        assert_int_equal(step.boxes[0].x1, 515);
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
        cmocka_unit_test(repainting_the_moved_sides_of_a_bar_matches_a_full_repaint),
        cmocka_unit_test(a_growing_bar_damages_only_its_end),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
