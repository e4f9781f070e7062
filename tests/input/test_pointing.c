/* Touch screens, tablets and mice, as the sequences of events that the kernel's manual describes.
 */
#include <limits.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>

#include "input/pointing.h"
#include "pixel/surface.h"
#include "support/check.h"

static struct fbs_input_screen screen;
static struct fbs_pointing device;

/* A device with one step for each pixel of a 200x100 screen. */
static void plug(enum fbs_pointing_kind kind)
{
    screen = (struct fbs_input_screen){.width = 200, .height = 100, .calibration = {1, 0, 0, 0, 1}};
    device = (struct fbs_pointing){.kind = kind, .x = {0, 199}, .y = {0, 99}};
}

static const char *describe(struct fbs_input_queue *queue)
{
    static const char *const kinds[] = {"press", "move", "release", "cancel"};
    static char text[512];
    struct fbs_input_event event;

    *text = '\0';
    while (fbs_input_queue_take(queue, &event))
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%s %u %g,%g",
                 *text ? "; " : "", kinds[event.kind], event.contact, event.x, event.y);
    free(queue->at);
    return text;
}

static const char *feed_report(const int (*events)[3], size_t count)
{
    struct fbs_input_queue queue = {0};

    for (size_t i = 0; i < count; i++)
        fbs_pointing_feed(&device, events[i][0], events[i][1], events[i][2], &screen, &queue);
    fbs_pointing_feed(&device, EV_SYN, SYN_REPORT, 0, &screen, &queue);
    return describe(&queue);
}

static const char *cancel(void)
{
    struct fbs_input_queue queue = {0};

    fbs_pointing_cancel(&device, &queue);
    return describe(&queue);
}

/* One report of the kernel's events, and what it must give. */
#define EXPECT(text, ...)                                                                          \
    do {                                                                                           \
        const int events[][3] = {__VA_ARGS__};                                                     \
        assert_string_equal(feed_report(events, FBS_COUNT(events)), text);                         \
    } while (0)

/* clang-format off */
#define AT(x, y) {EV_ABS, ABS_X, x}, {EV_ABS, ABS_Y, y}
#define BY(x, y) {EV_REL, REL_X, x}, {EV_REL, REL_Y, y}
#define FINGER_AT(x, y) {EV_ABS, ABS_MT_POSITION_X, x}, {EV_ABS, ABS_MT_POSITION_Y, y}
#define TRACK(slot, id) {EV_ABS, ABS_MT_SLOT, slot}, {EV_ABS, ABS_MT_TRACKING_ID, id}
#define NEXT_FINGER {EV_SYN, SYN_MT_REPORT, 0}
#define TOUCH(down) {EV_KEY, BTN_TOUCH, down}
#define LEFT(down) {EV_KEY, BTN_LEFT, down}
/* clang-format on */

TEST(a_single_touch_presses_moves_and_releases)
{
    plug(FBS_POINTING_SINGLE);
    EXPECT("", AT(5, 6));
    EXPECT("press 0 10,20", TOUCH(1), AT(10, 20));
    EXPECT("", {EV_ABS, ABS_PRESSURE, 9});
    EXPECT("move 0 11,20", {EV_ABS, ABS_X, 11});
    EXPECT("move 0 50,60; release 0 50,60", AT(50, 60), TOUCH(0));
    EXPECT("press 0 50,60", LEFT(1));
    EXPECT("release 0 50,60", AT(0, 0), LEFT(0));
    EXPECT("", {EV_KEY, BTN_RIGHT, 1});
    assert_false(screen.pointer_shown);
}

/* The oracle is where a surface stores each pixel. */
TEST(every_pixel_is_found_in_every_rotation)
{
    for (int rotation = 0; rotation < 360; rotation += 90) {
        struct fbs_surface panel = {.width = 7, .height = 5, .rotation = rotation};
        struct fbs_box size = fbs_surface_upright_box(&panel);

        for (int i = 0; i < size.x1 * size.y1; i++) {
            int x = i % size.x1, y = i / size.x1;
            struct fbs_box at =
                fbs_surface_stored_box(&panel, (struct fbs_box){x, y, x + 1, y + 1});
            char text[64];

            plug(FBS_POINTING_SINGLE);
            device.x = (struct fbs_axis){-3, 3};
            device.y = (struct fbs_axis){100, 149};
            screen.width = size.x1;
            screen.height = size.y1;
            screen.rotation = rotation;
            snprintf(text, sizeof text, "press 0 %d,%d", x, y);
            EXPECT(text, AT(at.x0 - 3, 100 + 10 * at.y0 + i % 10), TOUCH(1));
        }
    }
}

static void calibrate(const double matrix[FBS_CALIBRATION_SIZE])
{
    plug(FBS_POINTING_SINGLE);
    memcpy(screen.calibration, matrix, sizeof screen.calibration);
}

TEST(calibration_comes_before_rotation)
{
    calibrate((double[]){-1, 0, 1, 0, 1, 0});
    EXPECT("press 0 189,20", AT(10, 20), TOUCH(1));
    calibrate((double[]){0, -1, 1, 1, 0, 0});
    device.y.max = 199;
    EXPECT("press 0 179,5", AT(10, 20), TOUCH(1));
    calibrate((double[]){0.5, 0, 0.25, 0, 1, 0});
    screen.rotation = 180;
    EXPECT("press 0 144,79", AT(10, 20), TOUCH(1));
    calibrate((double[]){1e300, 0, 0, 0, -1e300, 0});
    EXPECT("press 0 199,0", AT(10, 20), TOUCH(1));
}

TEST(values_out_of_range_stay_on_screen)
{
    plug(FBS_POINTING_SINGLE);
    EXPECT("press 0 199,0", AT(INT_MAX, INT_MIN), TOUCH(1));
    plug(FBS_POINTING_SINGLE);
    device.x = device.y = (struct fbs_axis){INT_MIN, INT_MAX};
    EXPECT("press 0 100,99", AT(0, INT_MAX), TOUCH(1));
    plug(FBS_POINTING_SLOTS);
    EXPECT("", TRACK(FBS_MAX_SLOTS, 1), FINGER_AT(1, 1), TRACK(-1, 2), FINGER_AT(1, 1));
}

TEST(fingers_are_told_apart)
{
    plug(FBS_POINTING_SLOTS);
    device.first_contact = 32;
    EXPECT("press 32 10,20", TRACK(0, 0), FINGER_AT(10, 20), TOUCH(1), AT(10, 20));
    EXPECT("press 33 90,80", TRACK(1, 1), FINGER_AT(90, 80));
    EXPECT("move 33 91,80", {EV_ABS, ABS_MT_POSITION_X, 91});
    EXPECT("release 32 10,20", TRACK(0, -1), AT(91, 80));
    /* The kernel leaves out what has not changed. */
    EXPECT("press 32 10,20", {EV_ABS, ABS_MT_TRACKING_ID, 2});
    EXPECT("release 33 91,80; press 33 5,5", TRACK(1, 3), FINGER_AT(5, 5));
    EXPECT("release 32 10,20; release 33 5,5", TRACK(0, -1), TRACK(1, -1), TOUCH(0));
}

TEST(a_palm_is_no_tap)
{
    plug(FBS_POINTING_SLOTS);
    EXPECT("press 0 10,20", TRACK(0, 1), FINGER_AT(10, 20));
    EXPECT("cancel 0 10,20", {EV_ABS, ABS_MT_TOOL_TYPE, MT_TOOL_PALM});
    EXPECT("", {EV_ABS, ABS_MT_TOOL_TYPE, MT_TOOL_FINGER});
    EXPECT("", TRACK(0, -1));
    EXPECT("press 0 10,20", TRACK(0, 2));
}

TEST(without_slots_the_first_finger_counts)
{
    plug(FBS_POINTING_ANONYMOUS);
    EXPECT("press 0 10,20", FINGER_AT(10, 20), NEXT_FINGER);
    EXPECT("move 0 11,20", FINGER_AT(11, 20), NEXT_FINGER, FINGER_AT(90, 90), NEXT_FINGER);
    EXPECT("release 0 11,20", NEXT_FINGER);
    EXPECT("press 0 1,2", FINGER_AT(1, 2), NEXT_FINGER, TOUCH(1));
    EXPECT("release 0 1,2", FINGER_AT(1, 2), NEXT_FINGER, TOUCH(0));
}

TEST(a_cancelled_contact_is_ignored_until_it_is_lifted)
{
    plug(FBS_POINTING_SLOTS);
    EXPECT("press 0 10,20; press 1 30,40", TRACK(0, 1), FINGER_AT(10, 20), TRACK(1, 2),
           FINGER_AT(30, 40));
    assert_string_equal(cancel(), "cancel 0 10,20; cancel 1 30,40");
    assert_string_equal(cancel(), "");
    EXPECT("", FINGER_AT(31, 41));
    EXPECT("", TRACK(1, -1));
    EXPECT("press 0 10,20; press 1 31,41", TRACK(1, 3), TRACK(0, 4));

    plug(FBS_POINTING_MOUSE);
    EXPECT("press 0 0,0", LEFT(1));
    assert_string_equal(cancel(), "cancel 0 0,0");
    EXPECT("", LEFT(0));
    EXPECT("press 0 0,0", LEFT(1));
}

TEST(a_mouse_moves_the_pointer_upright_and_a_touch_hides_it)
{
    plug(FBS_POINTING_MOUSE);
    screen.rotation = 90;
    screen.calibration[0] = -1;
    EXPECT("", {EV_REL, REL_WHEEL, 1});
    assert_false(screen.pointer_shown);
    EXPECT("move 0 30,10", BY(30, 10));
    assert_true(screen.pointer_shown);
    EXPECT("move 0 31,10; press 0 31,10", LEFT(1), BY(1, 0));
    EXPECT("move 0 199,0; release 0 199,0", BY(INT_MAX, INT_MIN), LEFT(0));
    EXPECT("", BY(5, -5));
    EXPECT("move 0 198,1", BY(-1, 1));

    device = (struct fbs_pointing){.kind = FBS_POINTING_SINGLE, .x = {0, 1}, .y = {0, 1}};
    assert_string_not_equal(feed_report((const int[][3]){TOUCH(1)}, 1), "");
    assert_false(screen.pointer_shown);
}

TEST(a_touchpad_moves_the_pointer_by_its_strokes)
{
    plug(FBS_POINTING_TOUCHPAD);
    device.x.max = 399;
    EXPECT("", TOUCH(1), AT(100, 50));
    EXPECT("move 0 10,5", AT(120, 60));
    EXPECT("", {EV_KEY, BTN_TOOL_DOUBLETAP, 1}, AT(300, 90));
    EXPECT("", TOUCH(0));
    EXPECT("", TOUCH(1), AT(10, 10));
    EXPECT("move 0 11,5; press 0 11,5", AT(12, 10), LEFT(1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_single_touch_presses_moves_and_releases),
        cmocka_unit_test(every_pixel_is_found_in_every_rotation),
        cmocka_unit_test(calibration_comes_before_rotation),
        cmocka_unit_test(values_out_of_range_stay_on_screen),
        cmocka_unit_test(fingers_are_told_apart),
        cmocka_unit_test(a_palm_is_no_tap),
        cmocka_unit_test(without_slots_the_first_finger_counts),
        cmocka_unit_test(a_cancelled_contact_is_ignored_until_it_is_lifted),
        cmocka_unit_test(a_mouse_moves_the_pointer_upright_and_a_touch_hides_it),
        cmocka_unit_test(a_touchpad_moves_the_pointer_by_its_strokes),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
