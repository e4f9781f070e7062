#include "input/console.h"

#include <linux/vt.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "base/device_file.h"

/* Each time anew, because a getty that starts there hangs up older descriptors. */
static int open_terminal(int number)
{
    char path[32];

    snprintf(path, sizeof path, "/dev/tty%d", number);
    return number > 0 ? fbs_device_file_open(path) : -1;
}

bool fbs_console_switch(int ours, int wanted)
{
    int fd = open_terminal(ours);

    if (fd < 0)
        return false;

    bool done = fbs_ioctl(fd, VT_ACTIVATE, wanted) == 0;

    close(fd);
    return done;
}

bool fbs_console_interrupt(int ours)
{
    int fd = open_terminal(ours);

    if (fd < 0)
        return false;

    bool foreground = tcgetpgrp(fd) == getpgrp();

    close(fd);
    return foreground && kill(0, SIGINT) == 0;
}
