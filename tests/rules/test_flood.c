/* Flood and boundary fill, against a fill that goes pixel by pixel. */
#include <sys/resource.h>

#include "rules/oracle/exact.h"
#include "support/check.h"
#include "support/random.h"

#define RED 0xffff0000u

struct flood {
    fbs_color pixels[FIELD_HEIGHT][FIELD_WIDTH];
    struct mask reached;
    fbs_color key; /* the seed's colour, or the boundary's */
    bool bounded;
    int connectivity;
};

static void spread(struct flood *flood, int x, int y)
{
    if (x < 0 || x >= FIELD_WIDTH || y < 0 || y >= FIELD_HEIGHT || flood->reached.on[y][x] ||
        (flood->pixels[y][x] == flood->key) == flood->bounded)
        return;
    flood->reached.on[y][x] = true;
    for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++)
            if (flood->connectivity == 8 || dx == 0 || dy == 0)
                spread(flood, x + dx, y + dy);
}

static void draw_box(struct fbs_canvas *canvas, int x, int y, int width, int height,
                     fbs_color color)
{
    struct fbs_shape box = {FBS_RECT, .rect = {x, y, width, height, 0}};

    assert_ok(fbs_canvas_draw(canvas, &box, &(struct fbs_style){.fill = fbs_solid(color)}));
}

/* The fill's own colour is among the noise, and at times is the seed's. */
static void expect_flood_of_noise(bool bounded)
{
    static struct flood flood;
    struct fbs_canvas *canvas = canvas_create(FIELD_WIDTH, FIELD_HEIGHT, BLACK);
    int density = random_int(10, 60);
    int seed_x = random_int(0, FIELD_WIDTH - 1), seed_y = random_int(0, FIELD_HEIGHT - 1);
    struct fbs_style style = {.fill = fbs_solid(random_one_in(8) ? BLACK : RED)};

    flood = (struct flood){.bounded = bounded, .connectivity = random_one_in(2) ? 4 : 8};
    for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
        int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;

        flood.pixels[y][x] = random_int(0, 99) >= density ? BLACK : random_one_in(6) ? RED : WHITE;
        if (flood.pixels[y][x] != BLACK)
            draw_box(canvas, x, y, 1, 1, flood.pixels[y][x]);
    }
    flood.key = bounded ? WHITE : flood.pixels[seed_y][seed_x];
    spread(&flood, seed_x, seed_y);
    if (random_one_in(3))
        style.mode = FBS_MODE_XOR;
    assert_ok(fbs_canvas_flood(canvas, (struct fbs_point){seed_x, seed_y}, flood.connectivity,
                               bounded ? &flood.key : NULL, &style));
    /* What is drawn later neither stops the flood nor lies under it. */
    draw_box(canvas, 30, 0, 1, FIELD_HEIGHT, WHITE);
    struct picture picture = canvas_finish(canvas);
    for (int i = 0; i < FIELD_WIDTH * FIELD_HEIGHT; i++) {
        int x = i % FIELD_WIDTH, y = i / FIELD_WIDTH;
        fbs_color old = flood.pixels[y][x], color = style.fill.color;
        fbs_color filled = style.mode == FBS_MODE_XOR ? (old ^ color) | BLACK : color;
        fbs_color expected = x == 30 ? WHITE : flood.reached.on[y][x] ? filled : old;

        if (picture_at(&picture, x, y) != expected)
            fail_msg("pixel (%d, %d) is %08x, not %08x; FBSCENE_TEST_SEED=%lu", x, y,
                     picture_at(&picture, x, y), expected, random_seed());
    }
    picture_destroy(&picture);
}

TEST(flood_fills)
{
    FOR_EACH_SEED (150)
        expect_flood_of_noise(false);
}

TEST(boundary_fills)
{
    FOR_EACH_SEED (150)
        expect_flood_of_noise(true);
}

static long peak_kibibytes(void)
{
    struct rusage usage;

    assert_int_equal(getrusage(RUSAGE_SELF, &usage), 0);
    return usage.ru_maxrss;
}

/* One corridor, a pixel wide, winds up and down the frame: four million spans of one pixel. */
TEST(a_large_maze_needs_memory_in_proportion_to_the_frame)
{
    enum { WIDTH = 3840, HEIGHT = 2160, FRAME_KIBIBYTES = WIDTH * HEIGHT * 4 / 1024 };
    struct fbs_canvas *canvas = canvas_create(WIDTH, HEIGHT, BLACK);
    long before = peak_kibibytes();

    for (int x = 1; x < WIDTH; x += 2)
        draw_box(canvas, x, x / 2 % 2, 1, HEIGHT - 1, WHITE);
    assert_ok(fbs_canvas_flood(canvas, (struct fbs_point){0, 0}, 4, NULL,
                               &(struct fbs_style){.fill = fbs_solid(RED)}));
    struct picture picture = canvas_finish(canvas);
    /* The surface, the frame that is flooded, and as much again to work in. */
    assert_in_range(peak_kibibytes() - before, 0, 4 * FRAME_KIBIBYTES);
    for (int y = 0; y < HEIGHT; y += 127)
        for (int x = 0; x < WIDTH; x += 2)
            assert_int_equal(picture_at(&picture, x, y), RED);
    assert_int_equal(picture_at(&picture, WIDTH - 1, HEIGHT / 2), WHITE);
    picture_destroy(&picture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(flood_fills),
        cmocka_unit_test(boundary_fills),
        cmocka_unit_test(a_large_maze_needs_memory_in_proportion_to_the_frame),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
