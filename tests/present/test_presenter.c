/* What the public display repaints, on devices in memory; and its backlog of input. */
#include <string.h>

#include "present/backlog.h"
#include "present/presenter.h"
#include "support/check.h"

#define WIDTH 120
#define HEIGHT 80
#define BLUE 0xff0000ff
#define RED 0xffff0000
#define UNTOUCHED 0x12345678

static struct fbs_seat seat;
static struct fbs_presenter presenter;

/* The second screen is twice as high as the first, and three times as wide. */
static int plug_in(void **state)
{
    (void)state;
    seat = (struct fbs_seat){.device_count = 2};
    presenter = (struct fbs_presenter){0};
    for (int i = 0; i < 2; i++) {
        struct fbs_display_options options = {"memory", .width = WIDTH * (1 + 2 * i),
                                              .height = HEIGHT * (1 + i)};

        assert_ok(fbs_device_open(&options, &seat.devices[i]));
    }
    seat.options = seat.devices[0]->options;
    return fbs_seat_find_devices(&seat);
}

static int unplug(void **state)
{
    (void)state;
    fbs_presenter_finish(&presenter);
    fbs_seat_close_devices(&seat);
    return 0;
}

static uint32_t *pixel(int output, int x, int y)
{
    const struct fbs_surface *surface = &seat.outputs[output]->surface;

    return (uint32_t *)(void *)(surface->pixels + y * surface->stride) + x;
}

/* Each time on a new canvas. */
static void show_square(double x)
{
    struct fbs_canvas *canvas;

    assert_ok(fbs_canvas_create(WIDTH, HEIGHT, &canvas));
    fbs_canvas_clear(canvas, BLUE);
    assert_ok(fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_RECT, .rect = {x, 10, 10, 10, 0}},
                              &(struct fbs_style){.fill = fbs_solid(RED)}));
    assert_ok(fbs_presenter_show(&presenter, &seat, canvas));
    fbs_canvas_destroy(canvas);
}

TEST(only_what_changed_is_repainted)
{
    show_square(10);
    assert_true(*pixel(0, 15, 15) == RED && *pixel(0, 100, 70) == BLUE);
    *pixel(0, 15, 15) = *pixel(0, 100, 70) = *pixel(1, 0, 0) = UNTOUCHED;
    show_square(10);
    assert_true(*pixel(0, 15, 15) == UNTOUCHED && *pixel(1, 0, 0) == UNTOUCHED);
    show_square(30);
    assert_true(*pixel(0, 15, 15) == BLUE && *pixel(0, 35, 15) == RED);
    assert_int_equal(*pixel(0, 100, 70), UNTOUCHED);

    /* As after a switch of terminals. */
    assert_ok(fbs_seat_find_devices(&seat));
    show_square(30);
    assert_true(*pixel(0, 100, 70) == BLUE && *pixel(0, 35, 15) == RED);
}

TEST(another_size_gets_the_picture_scaled_to_fit)
{
    for (int x = 10; x <= 50; x += 40) {
        show_square(x);
        for (int at = 0; at < 3 * WIDTH; at++) {
            int own = (at - WIDTH / 2) / 2;
            bool is_bar = at < WIDTH / 2 || own >= WIDTH, is_square = own >= x && own < x + 10;

            /* The filter blends the pixels beside the square's edges. */
            if (own != x - 1 && own != x && own != x + 9 && own != x + 10)
                assert_int_equal(*pixel(1, at, 30), is_bar ? 0xff000000 : is_square ? RED : BLUE);
        }
    }
}

static void add(struct fbs_backlog *backlog, enum fbs_input_kind kind, unsigned contact, double x)
{
    fbs_backlog_add(backlog, &(struct fbs_input_event){kind, contact, .x = x});
}

TEST(moves_are_merged_and_the_oldest_events_lost)
{
    static struct fbs_backlog backlog;

    add(&backlog, FBS_INPUT_PRESS, 0, 0);
    for (int i = 1; i <= 1000; i++)
        add(&backlog, FBS_INPUT_MOVE, i % 2, i);
    add(&backlog, FBS_INPUT_RELEASE, 0, 1001);
    add(&backlog, FBS_INPUT_MOVE, 0, 1002);
    assert_int_equal(backlog.count, 5);
    assert_true(fbs_backlog_take(&backlog).x == 0);
    for (int x = 999; x <= 1002; x++)
        assert_true(fbs_backlog_take(&backlog).x == x);

    for (int i = 0; i < 300; i++)
        add(&backlog, FBS_INPUT_KEY, 0, i);
    for (int i = 300 - 256; i < 300; i++)
        assert_true(fbs_backlog_take(&backlog).x == i);
    assert_int_equal(backlog.count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(only_what_changed_is_repainted, plug_in, unplug),
        cmocka_unit_test_setup_teardown(another_size_gets_the_picture_scaled_to_fit, plug_in,
                                        unplug),
        cmocka_unit_test(moves_are_merged_and_the_oldest_events_lost),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
