/* Layers, against a Gaussian summed in floating point, and against the same picture drawn
 * otherwise. */
#include <math.h>

#include "canvas/layers.h"
#include "canvas/state.h"
#include "render/filters.h"
#include "render/render.h"
#include "support/check.h"
#include "support/random.h"
#include "support/scenery.h"

#define WIDTH 150
#define HEIGHT 90

static void begin(struct fbs_canvas *canvas, struct fbs_layer_style style)
{
    assert_ok(fbs_canvas_save(canvas));
    assert_ok(fbs_canvas_begin_layer(canvas, &style));
}

static void fill_rect(struct fbs_canvas *canvas, struct fbs_rect rect, fbs_color color)
{
    assert_ok(fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_RECT, .rect = rect},
                              &(struct fbs_style){.fill = fbs_solid(color)}));
}

/* The share of a Gaussian round pixel `at` that falls on the pixels from `first` up to `end`. */
static double gaussian_share(int at, double first, double end, double sigma)
{
    double inside = 0, all = 0;

    for (int i = -(int)(6 * sigma) - 1; i <= 6 * sigma + 1; i++) {
        double weight = exp(-i * i / (2 * sigma * sigma));

        all += weight;
        inside += at + i >= first && at + i < end ? weight : 0;
    }
    return inside / all;
}

/* SVG allows three boxes to stand for a Gaussian, and puts their error at 3%. */
TEST(a_blur_and_a_shadow_are_gaussian)
{
    FOR_EACH_SEED (40) {
        struct fbs_rect rect = {random_int(-40, 100), random_int(-30, 60), random_int(1, 120),
                                random_int(1, 80), 0};
        struct fbs_point sigma = {random_magnitude(0.8, 40), random_magnitude(0.8, 40)};
        bool shadow = random_one_in(2);
        struct fbs_point move = {shadow * random_int(-60, 60), shadow * random_int(-60, 60)};
        struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
        double columns[WIDTH];

        begin(canvas, shadow ? (struct fbs_layer_style){.shadow_color = WHITE,
                                                        .shadow_offset = move,
                                                        .shadow_blur = sigma,
                                                        .shadow_only = true}
                             : (struct fbs_layer_style){.blur = sigma});
        fill_rect(canvas, rect, shadow ? random_opaque() : WHITE);
        assert_ok(fbs_canvas_restore(canvas));

        struct picture picture = canvas_finish(canvas);

        for (int x = 0; x < WIDTH; x++)
            columns[x] = gaussian_share(x, rect.x + move.x, rect.x + move.x + rect.width, sigma.x);
        for (int y = 0; y < HEIGHT; y++) {
            double row = gaussian_share(y, rect.y + move.y, rect.y + move.y + rect.height, sigma.y);

            for (int x = 0; x < WIDTH; x++)
                if (fabs(channel_of(picture_at(&picture, x, y), 1) - 255 * row * columns[x]) >
                    0.03 * 255)
                    fail_msg("pixel (%d, %d), FBSCENE_TEST_SEED=%lu", x, y, random_seed());
        }
        picture_destroy(&picture);
    }
}

TEST(a_plain_layer_on_nothing_is_its_contents)
{
    FOR_EACH_SEED (60) {
        struct scenery scenery = random_scenery(WIDTH, HEIGHT, 2, 5);
        struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, 0);

        scenery.background = 0;
        begin(canvas, (struct fbs_layer_style){0});
        scenery_draw(&scenery, canvas);
        assert_ok(fbs_canvas_restore(canvas));

        struct picture got = canvas_finish(canvas),
                       expected = canvas_finish(scenery_record(&scenery));

        for (int i = 0; i < WIDTH * HEIGHT * 4; i++) {
            uint32_t a = picture_at(&got, i / 4 % WIDTH, i / 4 / WIDTH),
                     b = picture_at(&expected, i / 4 % WIDTH, i / 4 / WIDTH);

            /* The xor mode can leave a channel above its alpha, which compositing cuts off. */
            if (fabs(channel_of(a, i % 4) - fmin(channel_of(b, i % 4), channel_of(b, 3))) > 1)
                scenery_fail(&scenery);
        }
        picture_destroy(&got);
        picture_destroy(&expected);
    }
}

TEST(every_level_under_every_alpha_is_divided_exactly)
{
    struct fbs_tile tile = {{0, 0, 256, 256}, NULL};

    assert_ok(fbs_tile_allocate(&tile));
    for (uint32_t i = 0; i < 65536; i++)
        tile.image->pixels[i] = i / 256 << 24 | i % 256 * 0x010101;
    fbs_unpremultiply_tile(&tile);
    for (uint32_t i = 256; i < 65536; i++) {
        uint32_t alpha = i / 256, level = (i % 256 * 255 + alpha / 2) / alpha;

        assert_int_equal(tile.image->pixels[i],
                         alpha << 24 | (level > 255 ? 255 : level) * 0x010101);
    }
    assert_int_equal(tile.image->pixels[200], 0);
    fbs_image_release(tile.image);
}

TEST(a_mask_multiplies_its_layer)
{
    for (int by_luminance = 0; by_luminance < 2; by_luminance++) {
        struct fbs_canvas *canvas = canvas_create(3, 1, BLACK);

        begin(canvas, (struct fbs_layer_style){0});
        fill_rect(canvas, (struct fbs_rect){0, 0, 3, 1, 0}, WHITE);
        begin(canvas, (struct fbs_layer_style){.role = by_luminance ? FBS_LAYER_LUMINANCE_MASK
                                                                    : FBS_LAYER_ALPHA_MASK});
        fill_rect(canvas, (struct fbs_rect){0, 0, 1, 1, 0}, 0xff00ff00);
        fill_rect(canvas, (struct fbs_rect){1, 0, 1, 1, 0}, 0x80ffffff);
        assert_ok(fbs_canvas_restore(canvas));
        assert_ok(fbs_canvas_restore(canvas));

        struct picture picture = canvas_finish(canvas);

        assert_int_equal(channel_of(picture_at(&picture, 0, 0), 0),
                         by_luminance ? lround(0.7154 * 255) : 255);
        assert_int_equal(picture_at(&picture, 1, 0), 0xff808080);
        assert_int_equal(picture_at(&picture, 2, 0), BLACK);
        picture_destroy(&picture);
    }
}

TEST(a_mask_that_is_clipped_away_hides_its_layer)
{
    struct fbs_canvas *canvas = canvas_create(1, 1, BLACK);

    begin(canvas, (struct fbs_layer_style){0});
    fill_rect(canvas, (struct fbs_rect){0, 0, 1, 1, 0}, WHITE);
    assert_ok(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas, &(struct fbs_matrix){0});
    assert_ok(
        fbs_canvas_begin_layer(canvas, &(struct fbs_layer_style){.role = FBS_LAYER_ALPHA_MASK}));
    fill_rect(canvas, (struct fbs_rect){0, 0, 1, 1, 0}, WHITE);
    assert_ok(fbs_canvas_restore(canvas));
    assert_ok(fbs_canvas_restore(canvas));

    struct picture picture = canvas_finish(canvas);

    assert_int_equal(picture_at(&picture, 0, 0), BLACK);
    picture_destroy(&picture);
}

TEST(a_scene_that_fails_inside_a_layer_can_still_be_rendered)
{
    const char text[] = "clip circle 5 5 4 { arc 5 5 9 0 90 fill=red }\nlayer {\n"
                        "group scale=1e9 { point 9 9 } }";
    struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
    struct fbs_scene *scene;

    assert_ok(fbs_scene_parse(text, sizeof text - 1, NULL, &scene));
    assert_int_equal(fbs_scene_draw(scene, canvas), FBS_ERROR_RANGE);
    fbs_scene_destroy(scene);

    struct picture picture = canvas_finish(canvas);

    assert_int_equal(channel_of(picture_at(&picture, 99, 0), 2), 0);
    picture_destroy(&picture);
}

static void draw_layers(struct fbs_canvas *canvas, const struct scenery sceneries[3],
                        const struct fbs_layer_style styles[2])
{
    fbs_canvas_clear(canvas, sceneries[0].background);
    scenery_draw(&sceneries[0], canvas);
    for (int i = 0; i < 2; i++) {
        begin(canvas, styles[i]);
        scenery_draw(&sceneries[i + 1], canvas);
    }
    assert_ok(fbs_canvas_restore(canvas));
    assert_ok(fbs_canvas_restore(canvas));
}

static struct fbs_layer_style random_style(void)
{
    return (struct fbs_layer_style){
        .blur = {random_one_in(2) * random_real(0, 9), random_one_in(2) * random_real(0, 9)},
        .shadow_color = random_one_in(2) ? random_color() : 0,
        .shadow_offset = random_point(4),
        .shadow_blur = {random_real(0, 9), random_real(0, 9)}};
}

TEST(damage_threads_and_caches_change_no_byte)
{
    FOR_EACH_SEED (25) {
        struct scenery sceneries[3];
        struct fbs_layer_style styles[] = {random_style(), random_style()};
        struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
        struct picture screen = picture_create(WIDTH, HEIGHT, FBS_FORMAT_ARGB8888, 0);

        for (int i = 0; i < 3; i++)
            sceneries[i] = random_scenery(WIDTH, HEIGHT, 1, 2);
        fbs_canvas_set_threads(canvas, 3);
        for (int frame = 0; frame < 6; frame++) {
            struct fbs_canvas *fresh = canvas_create(WIDTH, HEIGHT, BLACK);
            struct fbs_region damage = {0};

            if (random_one_in(4))
                styles[frame % 2] = random_style();
            else
                sceneries[random_int(0, 2)].items[0] = random_bits();
            draw_layers(canvas, sceneries, styles);
            assert_ok(fbs_canvas_find_damage(canvas, &damage));
            assert_ok(fbs_canvas_check_region(canvas, &damage));
            assert_ok(fbs_canvas_render_region(canvas, screen.surface, &damage));
            fbs_canvas_set_threads(fresh, 1);
            draw_layers(fresh, sceneries, styles);

            struct picture expected = canvas_finish(fresh);

            if (!pictures_equal(&screen, &expected))
                fail_msg("FBSCENE_TEST_SEED=%lu", random_seed());
            picture_destroy(&expected);
        }
        picture_destroy(&screen);
        fbs_canvas_destroy(canvas);
    }
}

TEST(a_layer_takes_only_its_box_and_is_blurred_once)
{
    struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
    struct picture screen = picture_create(WIDTH, HEIGHT, FBS_FORMAT_ARGB8888, 0);
    const struct fbs_image *first = NULL;

    for (int frame = 0; frame < 3; frame++) {
        fbs_canvas_clear(canvas, random_opaque());
        fbs_canvas_fade(canvas, 1 - frame * 0.3);
        begin(canvas, (struct fbs_layer_style){.blur = {2, 2}});
        fill_rect(canvas, (struct fbs_rect){40, 40, 10, 10, 0}, WHITE);
        assert_ok(fbs_canvas_restore(canvas));
        assert_ok(fbs_canvas_render(canvas, screen.surface));

        const struct fbs_image *image = canvas->list.items[0].shading->image;

        /* Holding it keeps a new image from having the same address. */
        if (frame == 0)
            fbs_object_retain((struct fbs_object *)&(first = image)->object);
        assert_ptr_equal(image, first);
        assert_int_equal(image->width, 10 + 2 * 3 * 2);
    }
    fbs_image_release((struct fbs_image *)first);
    picture_destroy(&screen);
    fbs_canvas_destroy(canvas);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_blur_and_a_shadow_are_gaussian),
        cmocka_unit_test(a_plain_layer_on_nothing_is_its_contents),
        cmocka_unit_test(every_level_under_every_alpha_is_divided_exactly),
        cmocka_unit_test(a_mask_multiplies_its_layer),
        cmocka_unit_test(a_mask_that_is_clipped_away_hides_its_layer),
        cmocka_unit_test(a_scene_that_fails_inside_a_layer_can_still_be_rendered),
        cmocka_unit_test(damage_threads_and_caches_change_no_byte),
        cmocka_unit_test(a_layer_takes_only_its_box_and_is_blurred_once),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
