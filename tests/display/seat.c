/* A seat with several devices, whose back end has five screens and can be made to fail. */
#include "display/fake.h"

#include <errno.h>

#include "display/seat.h"

#define SCREENS 5

struct stub {
    struct fbs_output outputs[SCREENS];
    uint32_t pixels[SCREENS];
    int error; /* the errno of all its calls, or 0 */
    bool is_off;
};

static struct fbs_seat seat;

static enum fbs_status answer(struct fbs_device *device)
{
    errno = ((struct stub *)device->state)->error;
    return errno ? fbs_device_fail(device, "go on") : FBS_OK;
}

static enum fbs_status stub_resume(struct fbs_device *device)
{
    struct stub *stub = device->state;

    for (int i = 0; i < SCREENS; i++) {
        device->outputs[i] = &stub->outputs[i];
        assert_ok(fbs_surface_init(&stub->outputs[i].surface, &stub->pixels[i], 4, 1, 1,
                                   fbs_format_layout(FBS_FORMAT_XRGB8888)));
    }
    device->output_count = SCREENS;
    return answer(device);
}

static enum fbs_status stub_present(struct fbs_device *device, struct fbs_output *output,
                                    const struct fbs_region *changed)
{
    (void)output, (void)changed;
    return answer(device);
}

static void stub_set_power(struct fbs_device *device, struct fbs_output *output, bool on)
{
    (void)output;
    ((struct stub *)device->state)->is_off = !on;
}

static void stub_finish(struct fbs_device *device)
{
    assert_false(((struct stub *)device->state)->is_off);
}

static void plug_in(struct stub *stubs[2])
{
    static const struct fbs_backend backend = {.name = "stub",
                                               .state_size = sizeof(struct stub),
                                               .resume = stub_resume,
                                               .present = stub_present,
                                               .finish = stub_finish,
                                               .set_power = stub_set_power};
    static struct fbs_vt no_terminal;

    seat = (struct fbs_seat){.vt = &no_terminal, .device_count = 2};
    for (int i = 0; i < 2; i++) {
        assert_ok(fbs_device_create(&backend, NULL, &seat.options, &seat.devices[i]));
        stubs[i] = seat.devices[i]->state;
    }
    assert_ok(fbs_seat_find_devices(&seat));
}

TEST(test_the_limit_of_screens)
{
    struct stub *stubs[2];

    plug_in(stubs);
    assert_int_equal(seat.output_count, 8);
    assert_ptr_equal(seat.outputs[7], &stubs[1]->outputs[2]);
    assert_holds(fake.warning, "over the limit of 8 screens");
    fbs_seat_close_devices(&seat);
}

TEST(test_a_failing_card_leaves_the_other_showing)
{
    struct stub *stubs[2];

    plug_in(stubs);
    assert_ok(fbs_seat_present(&seat, seat.outputs[SCREENS]));
    assert_false(fbs_output_is_stale(&stubs[1]->outputs[0]));
    stubs[0]->error = EIO;
    assert_ok(fbs_seat_present(&seat, seat.outputs[0]));
    assert_holds(fake.warning, "waiting for a card: stub: cannot go on");
    assert_int_equal(seat.output_count, SCREENS);
    /* It has moved up, to a place whose history of damage is another's. */
    assert_ptr_equal(seat.outputs[0], &stubs[1]->outputs[0]);
    assert_true(fbs_output_is_stale(seat.outputs[0]));

    *fake.warning = '\0';
    assert_ok(fbs_seat_present(&seat, seat.outputs[0]));
    assert_ok(fbs_seat_find_devices(&seat));
    assert_string_equal(fake.warning, "");

    stubs[1]->error = ENODEV;
    assert_int_equal(fbs_seat_present(&seat, seat.outputs[0]), FBS_ERROR_DEVICE);
    assert_true(fbs_seat_is_waiting(&seat) && seat.device_count == 1);
    stubs[0]->error = 0;
    assert_ok(fbs_seat_find_devices(&seat));
    assert_ptr_equal(seat.outputs[0], &stubs[0]->outputs[0]);
    fbs_seat_close_devices(&seat);
}

TEST(test_blank_screens_are_lit_for_others)
{
    struct stub *stubs[2];

    plug_in(stubs);
    stubs[1]->pixels[4] = 0xffffffff;
    fbs_seat_set_blank(&seat, true);
    assert_true(stubs[0]->is_off && stubs[1]->is_off && stubs[1]->pixels[4] == 0);
    assert_true(fbs_seat_is_ready(&seat) && !fbs_seat_is_showing(&seat));
    fbs_seat_release(&seat);
    assert_false(stubs[0]->is_off || stubs[1]->is_off);
    assert_ok(fbs_seat_reclaim(&seat));
    assert_true(stubs[0]->is_off && stubs[1]->is_off);
    fbs_seat_close_devices(&seat);
}

int run_seat_tests(void)
{
    const struct CMUnitTest tests[] = {FAKE_TEST(test_the_limit_of_screens),
                                       FAKE_TEST(test_a_failing_card_leaves_the_other_showing),
                                       FAKE_TEST(test_blank_screens_are_lit_for_others)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
