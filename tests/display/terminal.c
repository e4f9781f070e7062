/* The virtual terminal, on a fake one. */
#include "display/fake.h"

#include <errno.h>
#include <linux/kd.h>

#include "display/vt.h"

TEST(test_no_terminals_is_no_error)
{
    struct fbs_vt vt = {0};

    assert_ok(fbs_vt_take(&vt));
    assert_string_equal(fake.warning, "");
    assert_true(fbs_vt_is_active(&vt));
    fbs_vt_close(&vt);
    assert_int_equal(fbs_vt_open(&vt, FAKE_SPARE_TTY), FBS_ERROR_DEVICE);
    assert_holds(fbs_error_message(), "/dev/tty62");
}

TEST(test_refusal_is_an_error_only_for_a_named_terminal)
{
    struct fbs_vt vt = {0};

    fake_add_console();
    fake_refuse(KDSETMODE, EPERM);
    assert_ok(fbs_vt_take(&vt));
    assert_true(fake_console_is_restored());
    assert_ok(fbs_vt_open(&vt, FAKE_SPARE_TTY));
    assert_int_equal(fake_console.active, FAKE_SPARE_TTY);
    assert_int_equal(fbs_vt_take(&vt), FBS_ERROR_DEVICE);
    assert_holds(fbs_error_message(), "run as root");
    assert_true(fake_console_is_restored());
}

TEST(test_hung_up_terminal_is_still_restored)
{
    struct fbs_vt vt = {0};

    fake_add_console();

    struct termios gettys = fake_console.settings;

    assert_ok(fbs_vt_take(&vt));
    assert_int_equal(fake_console.mode, KD_GRAPHICS);
    fake_console.settings = gettys;
    fake.refusal = EIO;
    fake.failing_call = fake.calls + 1;
    fbs_vt_close(&vt);
    assert_true(fake_console_is_restored());
}

TEST(test_a_switch_that_never_comes_is_an_error)
{
    struct fbs_vt vt = {0};

    fake_add_console();
    fake_console.never_switches = true;
    assert_int_equal(fbs_vt_open(&vt, FAKE_SPARE_TTY), FBS_ERROR_DEVICE);
    assert_holds(fbs_error_message(), "the program on tty61 does not let go");
}

TEST(test_a_shell_is_avoided_or_else_warned_of)
{
    struct fbs_vt vt = {0};

    fake_add_console();
    fake_console.has_shell = true;
    assert_ok(fbs_vt_take(&vt));
    assert_int_equal(fake_console.active, FAKE_SPARE_TTY);
    fbs_vt_close(&vt);
    assert_ok(fbs_vt_open(&vt, FAKE_FRONT_TTY));
    assert_ok(fbs_vt_take(&vt));
    assert_holds(fake.warning, "another program reads /dev/tty61");
    assert_true(fake_console.settings.c_lflag & ECHO);
    fbs_vt_close(&vt);
    assert_true(fake_console_is_restored());
}

int run_terminal_tests(void)
{
    const struct CMUnitTest tests[] = {
        FAKE_TEST(test_no_terminals_is_no_error),
        FAKE_TEST(test_refusal_is_an_error_only_for_a_named_terminal),
        FAKE_TEST(test_hung_up_terminal_is_still_restored),
        FAKE_TEST(test_a_switch_that_never_comes_is_an_error),
        FAKE_TEST(test_a_shell_is_avoided_or_else_warned_of),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
