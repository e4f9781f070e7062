/* Clips, edges and damage only remove. And clips multiply coverage. */
#include <math.h>

#include "render/render.h"
#include "support/check.h"
#include "support/random.h"
#include "support/scenery.h"

static struct scenery random_small_scenery(void)
{
    int width = random_int(40, 200), height = random_int(40, 150);

    return random_scenery(width, height, random_int(1, 3), 5);
}

static struct fbs_box random_box(const struct scenery *scenery)
{
    int x = random_int(0, scenery->width - 1), y = random_int(0, scenery->height - 1);
    int right = random_int(x + 1, scenery->width);

    return (struct fbs_box){x, y, right, random_int(y + 1, scenery->height)};
}

/* `part` must show the scene within `box`, and `outside` everywhere else. */
static void expect_part(const struct scenery *scenery, struct picture part, struct fbs_box box,
                        uint32_t outside)
{
    struct picture whole = canvas_finish(scenery_record(scenery));

    for (int y = 0; y < part.height; y++) {
        for (int x = 0; x < part.width; x++) {
            bool within = x >= box.x0 && x < box.x1 && y >= box.y0 && y < box.y1;
            uint32_t expected = within ? picture_at(&whole, x, y) : outside;

            if (picture_at(&part, x, y) == expected)
                continue;
            print_error("cut to (%d, %d)-(%d, %d), pixel (%d, %d) is %08x and not %08x\n", box.x0,
                        box.y0, box.x1, box.y1, x, y, picture_at(&part, x, y), expected);
            scenery_fail(scenery);
        }
    }
    picture_destroy(&whole);
    picture_destroy(&part);
}

TEST(a_whole_pixel_clip_only_removes)
{
    FOR_EACH_SEED (200) {
        struct scenery scenery = random_small_scenery();
        struct fbs_box box = random_box(&scenery);
        struct fbs_shape clip = {FBS_RECT,
                                 .rect = {box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0, 0}};

        scenery.background = random_opaque();
        struct fbs_canvas *canvas =
            canvas_create(scenery.width, scenery.height, scenery.background);
        assert_ok(fbs_canvas_clip(canvas, &clip, FBS_RULE_NONZERO, random_one_in(2)));
        scenery_draw(&scenery, canvas);
        expect_part(&scenery, canvas_finish(canvas), box, scenery.background);
    }
}

TEST(a_smaller_surface_only_removes)
{
    FOR_EACH_SEED (200) {
        struct scenery scenery = random_small_scenery();
        struct fbs_box box = random_box(&scenery);
        struct fbs_canvas *canvas = canvas_create(box.x1, box.y1, scenery.background);

        scenery_draw(&scenery, canvas);
        expect_part(&scenery, canvas_finish(canvas), (struct fbs_box){0, 0, box.x1, box.y1}, 0);
    }
}

/* A very wide surface has bands of few rows, so their edges fall elsewhere. */
TEST(the_edges_of_bands_do_not_show)
{
    FOR_EACH_SEED (20) {
        struct scenery scenery = random_small_scenery();
        struct fbs_canvas *canvas =
            canvas_create(random_int(2000, 9000), scenery.height, scenery.background);

        scenery_draw(&scenery, canvas);
        struct picture wide = canvas_finish(canvas);
        wide.width = scenery.width;
        expect_part(&scenery, wide, (struct fbs_box){0, 0, scenery.width, scenery.height}, 0);
    }
}

TEST(a_region_is_rendered_as_in_the_whole_and_alone)
{
    FOR_EACH_SEED (200) {
        struct scenery scenery = random_small_scenery();
        struct fbs_region region = {1, {random_box(&scenery)}};
        struct fbs_canvas *canvas = scenery_record(&scenery);
        struct picture part = picture_create(scenery.width, scenery.height, FBS_FORMAT_ARGB8888, 0);

        assert_ok(fbs_canvas_render_region(canvas, part.surface, &region));
        fbs_canvas_destroy(canvas);
        expect_part(&scenery, part, region.boxes[0], UNTOUCHED * 0x01010101u);
    }
}

static void multiply_by_coverage(double product[][FIELD_WIDTH], const struct figure *figure)
{
    struct picture picture = figure_render(figure, FIELD_WIDTH, FIELD_HEIGHT, BLACK);

    for (int y = 0; y < FIELD_HEIGHT; y++)
        for (int x = 0; x < FIELD_WIDTH; x++)
            product[y][x] *= channel_of(picture_at(&picture, x, y), 0) / 255.0;
    picture_destroy(&picture);
}

TEST(nested_clips_multiply_their_coverage)
{
    FOR_EACH_SEED (400) {
        struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, BLACK);
        struct figure figure = random_white_figure(), clips[3];
        int depth = random_int(1, 3);
        double product[FIELD_HEIGHT][FIELD_WIDTH];

        for (int i = 0; i < FIELD_HEIGHT * FIELD_WIDTH; i++)
            product[i / FIELD_WIDTH][i % FIELD_WIDTH] = 255;
        for (int i = 0; i < depth; i++) {
            clips[i] = random_closed_shape();
            clips[i].style.fill = fbs_solid(WHITE);
            clips[i].style.crisp = random_one_in(3);
            figure_clip(&clips[i], canvas);
            multiply_by_coverage(product, &clips[i]);
        }
        multiply_by_coverage(product, &figure);
        assert_ok(figure_draw(&figure, canvas));
        struct picture picture = canvas_finish(canvas);
        for (int i = 0; i < FIELD_HEIGHT * FIELD_WIDTH; i++) {
            int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
            int drawn = channel_of(picture_at(&picture, x, y), 0);

            /* Each product is rounded to 8 bits. */
            if (fabs(drawn - product[y][x]) <= 0.5 * (depth + 1))
                continue;
            print_error("pixel (%d, %d) is %d, not %.1f, within\n", x, y, drawn, product[y][x]);
            while (depth > 0)
                figure_print(&clips[--depth]);
            figure_fail(&figure);
        }
        picture_destroy(&picture);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_whole_pixel_clip_only_removes),
        cmocka_unit_test(a_smaller_surface_only_removes),
        cmocka_unit_test(the_edges_of_bands_do_not_show),
        cmocka_unit_test(a_region_is_rendered_as_in_the_whole_and_alone),
        cmocka_unit_test(nested_clips_multiply_their_coverage),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
