/* The virtual terminal, on a fake one. */
#include "display/fake.h"

#include <errno.h>
#include <linux/kd.h>
#include <string.h>

#include "display/vt.h"

/* High numbers, on which nobody is logged in. */
#define FRONT 61
#define OTHER 62

static struct console {
    int active, mode, switching;
} console;

static int control_console(unsigned request, void *argument)
{
    if (request == VT_GETSTATE)
        ((struct vt_stat *)argument)->v_active = (unsigned short)console.active;
    else if (request == VT_ACTIVATE)
        console.active = (int)(uintptr_t)argument;
    else if (request == VT_SETMODE)
        console.switching = (unsigned char)((struct vt_mode *)argument)->mode;
    else if (request == KDSETMODE)
        console.mode = (int)(uintptr_t)argument;
    else
        return ENOTTY;
    /* A crash at this point would leave the user with no way to switch. */
    assert_false(console.mode == KD_GRAPHICS && console.switching == VT_AUTO);
    return 0;
}

static void add_console(void)
{
    console = (struct console){FRONT, KD_TEXT, VT_AUTO};
    fake_add("/dev/tty0", control_console);
    fake_add("/dev/tty61", control_console);
    fake_add("/dev/tty62", control_console);
}

static void assert_restored(void)
{
    assert_memory_equal(&console, (&(struct console){FRONT, KD_TEXT, VT_AUTO}), sizeof console);
}

static void test_no_terminals_is_no_error(void **state)
{
    struct fbs_vt vt = {0};

    (void)state;
    assert_int_equal(fbs_vt_take(&vt), FBS_OK);
    assert_true(fbs_vt_is_active(&vt));
    fbs_vt_close(&vt);
    assert_int_equal(fbs_vt_open(&vt, OTHER), FBS_ERROR_DEVICE);
    assert_non_null(strstr(fbs_error_message(), "/dev/tty62"));
}

static void test_refusal_is_an_error_only_for_a_named_terminal(void **state)
{
    struct fbs_vt vt = {0};

    (void)state;
    add_console();
    fake_refuse(KDSETMODE, EPERM);
    assert_int_equal(fbs_vt_take(&vt), FBS_OK);
    assert_restored();
    assert_int_equal(fbs_vt_open(&vt, OTHER), FBS_OK);
    assert_int_equal(console.active, OTHER);
    assert_int_equal(fbs_vt_take(&vt), FBS_ERROR_DEVICE);
    assert_non_null(strstr(fbs_error_message(), "run as root"));
    assert_restored();
}

static void test_hung_up_terminal_is_still_restored(void **state)
{
    struct fbs_vt vt = {0};

    (void)state;
    add_console();
    assert_int_equal(fbs_vt_take(&vt), FBS_OK);
    assert_int_equal(console.mode, KD_GRAPHICS);
    fake.refusal = EIO;
    fake.failing_call = fake.calls + 1;
    fbs_vt_close(&vt);
    assert_restored();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(test_no_terminals_is_no_error),
        FAKE_TEST(test_refusal_is_an_error_only_for_a_named_terminal),
        FAKE_TEST(test_hung_up_terminal_is_still_restored),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
