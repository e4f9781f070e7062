/* Caches and culling change no byte: a canvas that has drawn before matches one that has not. */
#include <string.h>

#include "base/budget.h"
#include "canvas/state.h"
#include "support/check.h"
#include "support/random.h"
#include "support/scenery.h"

#define WIDTH 400
#define HEIGHT 120

typedef void drawing(struct fbs_canvas *canvas, const void *subject);

static void move(struct fbs_canvas *canvas, struct fbs_point by)
{
    fbs_canvas_transform(canvas, &(struct fbs_matrix){1, 0, 0, 1, by.x, by.y});
}

/* Draws the next frame on `warm`, and the same on a new canvas. */
static bool matches_cold(struct fbs_canvas *warm, drawing *draw, const void *subject,
                         struct fbs_point at)
{
    struct fbs_canvas *cold = canvas_create(warm->box.x1, warm->box.y1, BLACK);
    struct picture got = picture_create(warm->box.x1, warm->box.y1, FBS_FORMAT_ARGB8888, 0);

    fbs_canvas_clear(warm, BLACK);
    move(warm, at);
    draw(warm, subject);
    assert_ok(fbs_canvas_render(warm, got.surface));
    move(cold, at);
    draw(cold, subject);

    struct picture expected = canvas_finish(cold);
    bool same = pictures_equal(&got, &expected);

    picture_destroy(&got);
    picture_destroy(&expected);
    return same;
}

/* How many parts of the latest frame were painted from masks, or else from edges. */
static int count_parts(const struct fbs_canvas *canvas, bool masked)
{
    int count = 0;

    for (size_t i = 0; i < canvas->list.count; i++)
        for (const struct fbs_part *part =
                 canvas->list.items[i].in_parts ? canvas->list.items[i].parts : NULL;
             part; part = part->next)
            count += (part->mask != NULL) == masked;
    return count;
}

static void draw_scenery(struct fbs_canvas *canvas, const void *scenery)
{
    scenery_draw(scenery, canvas);
}

TEST(any_picture_keeps_its_bytes_as_it_stays_and_moves)
{
    int masks = 0;

    FOR_EACH_SEED (150) {
        struct scenery scenery = random_scenery(WIDTH, HEIGHT, random_int(1, 6), 8);
        struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
        struct fbs_point at = {0, 0};

        fbs_canvas_set_threads(canvas, random_int(1, 3));
        for (int frame = 0; frame < 8; frame++) {
            if (frame >= 4)
                at = (struct fbs_point){random_on_grid(-90, 90, frame < 7 ? 1 : 1000),
                                        random_int(-40, 40)};
            if (!matches_cold(canvas, draw_scenery, &scenery, at))
                scenery_fail(&scenery);
            masks += count_parts(canvas, true);
        }
        fbs_canvas_destroy(canvas);
    }
    assert_true(masks > 0);
}

struct text {
    struct fbs_shape shape;
    struct fbs_style style;
};

static void draw_text(struct fbs_canvas *canvas, const void *subject)
{
    const struct text *text = subject;

    assert_ok(fbs_canvas_draw(canvas, &text->shape, &text->style));
}

/* In the default font if this build can read it, and else in the built-in one. */
static struct text lay_out(const char *string, double size, bool built_in)
{
    struct text text = {.shape.kind = FBS_PATH};
    struct fbs_font *font;

    if (built_in || fbs_font_load(FBS_DEFAULT_FONT, &font) != FBS_OK)
        assert_ok(fbs_font_load(NULL, &font));
    assert_ok(
        fbs_font_lay_out(font, string, &(struct fbs_text_layout){.size = size}, &text.shape.path));
    text.style.pen = (struct fbs_pen){
        .width = fbs_font_pen_width(font) * size, .cap = FBS_CAP_ROUND, .join = FBS_JOIN_ROUND};
    *(text.style.pen.width > 0 ? &text.style.stroke : &text.style.fill) = fbs_solid(WHITE);
    fbs_font_destroy(font);
    return text;
}

TEST(text_keeps_its_bytes_at_any_size_and_place)
{
    FOR_EACH_SEED (60) {
        struct text text =
            lay_out("Sphinx of black quartz, judge my vow! 0123456789\nfi AV To @&% gjpqy",
                    random_on_grid(6, 70, random_one_in(2) ? 1 : 10), random_one_in(4));
        struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
        struct fbs_point start = {random_on_grid(0, 9, random_grid()), random_on_grid(30, 60, 10)};

        text.style.crisp = random_one_in(3);
        for (int frame = 0; frame < 12; frame++) {
            struct fbs_point at = {start.x + random_int(-300, 40), start.y + random_int(-50, 50)};

            at.x += frame < 9 ? 0 : random_real(0, 1);
            if (!matches_cold(canvas, draw_text, &text, at))
                fail_msg("FBSCENE_TEST_SEED=%lu", random_seed());
        }
        fbs_canvas_destroy(canvas);
        fbs_path_release(text.shape.path);
    }
}

TEST(text_that_moves_by_whole_pixels_or_changes_colour_is_not_rasterized_again)
{
    struct text text = lay_out("The quick brown fox\njumps over the lazy dog", 20, false);
    struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);

    for (int frame = 0; frame < 12; frame++) {
        text.style.fill.color = text.style.stroke.color = random_opaque();
        assert_true(matches_cold(canvas, draw_text, &text,
                                 (struct fbs_point){30.3 - 5 * frame, 30.5 + frame}));
        if (frame < 2)
            continue;
        assert_true(count_parts(canvas, true) >= 2);
        assert_int_equal(count_parts(canvas, false), 0);
    }
    fbs_canvas_destroy(canvas);
    fbs_path_release(text.shape.path);
}

/*
 * The left side of a crisp box lies within a few roundings of where its fixed-point value passes a
 * pixel's centre. So the last bit of a sum decides a whole column of pixels.
 */
TEST(a_point_on_a_rounding_tie_falls_as_it_would_without_caches)
{
    struct fbs_canvas *canvas = canvas_create(WIDTH, 4, BLACK);

    FOR_EACH_SEED (150) {
        double left = random_real(-200, 0), right = random_real(200, 300);
        struct text box = {.shape.kind = FBS_PATH,
                           .style = {.fill = fbs_solid(WHITE), .crisp = true}};

        assert_ok(fbs_path_create("MLLLZ", (double[]){right, 0, right, 3, left, 3, left, 0}, 8,
                                  &box.shape.path));
        for (int i = -4; i <= 4; i++) {
            double tie = 300.5 + 0x1p-15 - 0x1p-38 + i * 0x1p-45;

            if (!matches_cold(canvas, draw_text, &box, (struct fbs_point){tie - left, 0}))
                fail_msg("FBSCENE_TEST_SEED=%lu", random_seed());
        }
        fbs_path_release(box.shape.path);
    }
    fbs_canvas_destroy(canvas);
}

static void draw_photo(struct fbs_canvas *canvas, const void *image)
{
    assert_ok(fbs_canvas_draw_image(canvas, (struct fbs_image *)image,
                                    &(struct fbs_rect){.width = 333.3, .height = 99},
                                    &(struct fbs_style){0}));
}

TEST(a_steady_image_is_kept_at_its_scale_and_a_moving_one_is_not)
{
    struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
    fbs_color pixels[50 * 40];
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(pixels); i++)
        pixels[i] = random_color();
    assert_ok(fbs_image_create(pixels, 50, 40, &image));
    for (int frame = 0; frame < 8; frame++) {
        assert_true(matches_cold(canvas, draw_photo, image,
                                 (struct fbs_point){frame < 4 ? frame * 0.3 : 7.5, 1}));
        assert_int_equal(canvas->list.items[0].shading->image != image, frame > 4);
    }
    fbs_image_release(image);
    fbs_canvas_destroy(canvas);
}

TEST(what_is_kept_does_not_grow_with_ever_new_text)
{
    struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
    struct picture picture = picture_create(WIDTH, HEIGHT, FBS_FORMAT_XRGB8888, 0);
    size_t before = fbs_budget_used(), made = 0;

    for (int i = 0; i < 300; i++) {
        struct text text = lay_out("Ever new text, at ever new sizes\nand on two lines of it",
                                   24 + i / 64.0, false);

        for (int frame = 0; frame < 3; frame++) {
            fbs_canvas_clear(canvas, BLACK);
            move(canvas, (struct fbs_point){0, 40});
            draw_text(canvas, &text);
            assert_ok(fbs_canvas_render(canvas, picture.surface));
        }
        made += count_parts(canvas, true) > 0;
        fbs_path_release(text.shape.path);
        assert_true(fbs_budget_used() < before + (3 << 20));
    }
    assert_int_equal(made, 300);
    picture_destroy(&picture);
    fbs_canvas_destroy(canvas);
}

static void draw_panel(struct fbs_canvas *canvas, uint64_t seed)
{
    uint64_t outer = random_swap_state(seed);
    int grid = random_grid();
    struct fbs_shape panel = {
        FBS_RECT, .rect = {random_on_grid(-60, 90, grid), random_on_grid(-30, 30, grid),
                           random_on_grid(200, 500, grid), random_on_grid(60, 160, grid), 0}};
    struct fbs_style style = {.fill = fbs_solid(random_color()),
                              .mode = random_one_in(2) ? FBS_MODE_OVER : random_int(0, 2)};
    struct fbs_image *image;

    assert_ok(fbs_image_create((fbs_color[]){random_opaque(), random_color()}, 2, 1, &image));
    if (random_one_in(2))
        assert_ok(fbs_canvas_draw(canvas, &panel, &style));
    else
        assert_ok(fbs_canvas_draw_image(canvas, image, &panel.rect, &style));
    fbs_image_release(image);
    random_swap_state(outer);
}

/* A picture with a flood, even one that paints nothing, has every item drawn in full. */
TEST(leaving_out_what_is_hidden_changes_nothing)
{
    int occluders = 0;

    FOR_EACH_SEED (200) {
        struct scenery under = random_scenery(WIDTH, HEIGHT, 2, 6),
                       over = random_scenery(WIDTH, HEIGHT, 1, random_int(0, 2));
        uint32_t seeds[] = {random_bits(), random_bits()};
        struct picture pictures[2];

        for (int whole = 0; whole < 2; whole++) {
            struct fbs_canvas *canvas = scenery_record(&under);

            draw_panel(canvas, seeds[0]);
            scenery_draw(&over, canvas);
            if (seeds[1] % 2)
                draw_panel(canvas, seeds[1]);
            if (whole)
                assert_ok(fbs_canvas_flood(canvas, (struct fbs_point){0, 0}, 4, NULL,
                                           &(struct fbs_style){.fill = fbs_solid(0)}));
            occluders += canvas->list.occluder_count;
            pictures[whole] = canvas_finish(canvas);
        }
        if (!pictures_equal(&pictures[0], &pictures[1]))
            scenery_fail(&under);
        picture_destroy(&pictures[0]);
        picture_destroy(&pictures[1]);
    }
    assert_true(occluders > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_picture_keeps_its_bytes_as_it_stays_and_moves),
        cmocka_unit_test(text_keeps_its_bytes_at_any_size_and_place),
        cmocka_unit_test(text_that_moves_by_whole_pixels_or_changes_colour_is_not_rasterized_again),
        cmocka_unit_test(a_point_on_a_rounding_tie_falls_as_it_would_without_caches),
        cmocka_unit_test(a_steady_image_is_kept_at_its_scale_and_a_moving_one_is_not),
        cmocka_unit_test(what_is_kept_does_not_grow_with_ever_new_text),
        cmocka_unit_test(leaving_out_what_is_hidden_changes_nothing),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
