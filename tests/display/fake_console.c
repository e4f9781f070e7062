/* The fake kernel's virtual terminals, and the one process that it lists in /proc. */
#include "display/fake.h"

#include <dirent.h>
#include <errno.h>
#include <linux/kd.h>
#include <linux/major.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

struct fake_console fake_console;

static const struct termios cooked = {.c_iflag = ICRNL | IXON, .c_lflag = ICANON | ISIG | ECHO};

static int control_console(unsigned request, void *argument)
{
    struct fake_console *console = &fake_console;

    if (request == VT_GETSTATE)
        ((struct vt_stat *)argument)->v_active = (unsigned short)console->active;
    else if (request == VT_OPENQRY)
        *(int *)argument = FAKE_SPARE_TTY;
    else if (request == VT_ACTIVATE)
        console->active = console->never_switches ? console->active : (int)(uintptr_t)argument;
    else if (request == VT_GETMODE)
        *(struct vt_mode *)argument = console->switching;
    else if (request == VT_SETMODE)
        console->switching = *(struct vt_mode *)argument;
    else if (request == KDSETMODE)
        console->mode = (int)(uintptr_t)argument;
    else
        return EINVAL;
    /* An exit at this point would leave the user with no way to switch. */
    assert_false(console->mode == KD_GRAPHICS && console->switching.mode == VT_AUTO);
    return 0;
}

void fake_add_console(void)
{
    fake_console = (struct fake_console){.active = FAKE_FRONT_TTY, .settings = cooked};
    fake_add("/dev/tty0", control_console);
    fake_add("/dev/tty61", control_console);
    fake_add("/dev/tty62", control_console);
}

bool fake_console_is_restored(void)
{
    const struct fake_console *console = &fake_console;

    return console->active == FAKE_FRONT_TTY && console->mode == KD_TEXT &&
           console->switching.mode == VT_AUTO && console->settings.c_iflag == cooked.c_iflag &&
           console->settings.c_lflag == cooked.c_lflag;
}

__typeof__(tcgetattr) fake_tcgetattr WRAP("tcgetattr");
int fake_tcgetattr(int fd, struct termios *settings)
{
    (void)fd;
    if (fake_fails(FAKE_TCGETATTR, NULL))
        return -1;
    *settings = fake_console.settings;
    return 0;
}

__typeof__(tcsetattr) fake_tcsetattr WRAP("tcsetattr");
int fake_tcsetattr(int fd, int when, const struct termios *settings)
{
    (void)fd, (void)when;
    if (fake_fails(FAKE_TCSETATTR, settings))
        return -1;
    fake_console.settings = *settings;
    return 0;
}

__typeof__(tcflush) fake_tcflush WRAP("tcflush");
int fake_tcflush(int fd, int queue)
{
    (void)fd, (void)queue;
    return fake_fails(FAKE_TCFLUSH, NULL) ? -1 : 0;
}

__typeof__(tcgetpgrp) fake_tcgetpgrp WRAP("tcgetpgrp");
pid_t fake_tcgetpgrp(int fd)
{
    (void)fd;
    return fake_fails(FAKE_TCGETPGRP, NULL) || !fake_console.is_our_login ? -1 : getpgrp();
}

/* The pause between two looks at a switch. */
__typeof__(poll) fake_poll WRAP("poll");
int fake_poll(struct pollfd *sources, nfds_t count, int timeout)
{
    (void)sources, (void)count, (void)timeout;
    return 0;
}

__typeof__(opendir) real_opendir REAL("opendir"), fake_opendir WRAP("opendir");
DIR *fake_opendir(const char *path)
{
    assert_string_equal(path, "/proc");
    return fake_fails(FAKE_OPENDIR, NULL) ? NULL : real_opendir("/proc/self/task");
}

__typeof__(fopen) real_fopen REAL("fopen" LARGE), fake_fopen WRAP("fopen" LARGE);
FILE *fake_fopen(const char *path, const char *mode)
{
    static char line[64];

    if (strncmp(path, "/sys/dev/char/", 14) == 0)
        return *fake.modalias ? fmemopen(fake.modalias, strlen(fake.modalias), "r") : NULL;
    if (strncmp(path, "/proc/", 6) != 0)
        return real_fopen(path, mode);
    snprintf(line, sizeof line, "7 (a) b) S 1 7 7 %d 7 0\n",
             fake_console.has_shell ? TTY_MAJOR << 8 | FAKE_FRONT_TTY : 0);
    return fake_fails(FAKE_FOPEN, NULL) ? NULL : fmemopen(line, strlen(line), "r");
}
