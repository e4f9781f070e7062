#include "terminal/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* In milliseconds. */
#define WRITE_TIMEOUT 1000
#define DRAIN_TIMEOUT 10000

enum fbs_status fbs_tty_open(struct fbs_tty *tty)
{
    char path[64];

    if (!isatty(STDOUT_FILENO))
        return fbs_fail(
            FBS_ERROR_DEVICE,
            "--backend terminal draws on standard output, which is not a terminal; over "
            "ssh use `ssh -t`, or write a file with `fbscene render SCENE -o OUT.png`");
    /* O_NONBLOCK on standard output itself reaches the shell too. But after `su` there is no
     * choice. */
    *tty = (struct fbs_tty){.fd = -1, .flags = -1};
    if (ttyname_r(STDOUT_FILENO, path, sizeof path) == 0)
        tty->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (tty->fd >= 0)
        return FBS_OK;
    tty->fd = STDOUT_FILENO;
    tty->flags = fcntl(tty->fd, F_GETFL);
    if (tty->flags < 0 || (tty->flags & O_ACCMODE) != O_RDWR)
        return fbs_fail(FBS_ERROR_DEVICE, "no permission to read the terminal on standard output");
    return FBS_OK;
}

void fbs_tty_close(struct fbs_tty *tty)
{
    if (tty->flags < 0)
        close(tty->fd);
    free(tty->queue.bytes);
}

bool fbs_tty_is_in_background(const struct fbs_tty *tty)
{
    pid_t group = tcgetpgrp(tty->fd);

    return group > 0 && group != getpgrp();
}

void fbs_tty_make_raw(struct fbs_tty *tty)
{
    if (!tty->is_raw && tcgetattr(tty->fd, &tty->settings) != 0)
        return;

    struct termios raw = tty->settings;

    raw.c_iflag &= ~(tcflag_t)(ICRNL | INLCR | IGNCR | ISTRIP | IXON);
    raw.c_lflag &= ~(tcflag_t)(ECHO | ECHONL | ICANON | IEXTEN | ISIG);
    /* Without NOFLSH, a signal would cut a piece out of the output. */
    if (tcgetpgrp(tty->fd) == getpgrp())
        raw.c_lflag |= ISIG | NOFLSH;
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    tty->is_raw = tcsetattr(tty->fd, TCSANOW, &raw) == 0;
}

void fbs_tty_restore(struct fbs_tty *tty)
{
    /* After a SIGSTOP the shell has taken the terminal, and set it as it likes. */
    if (tty->is_raw && !fbs_tty_is_in_background(tty)) {
        tcflush(tty->fd, TCIFLUSH);
        tcsetattr(tty->fd, TCSANOW, &tty->settings);
    }
    tty->is_raw = false;
}

static bool await(const struct fbs_tty *tty, short event, int timeout)
{
    return !tty->hung_up && poll(&(struct pollfd){tty->fd, event, 0}, 1, timeout) > 0;
}

static ssize_t write_now(const struct fbs_tty *tty, const char *bytes, size_t size)
{
    if (tty->flags >= 0)
        fcntl(tty->fd, F_SETFL, tty->flags | O_NONBLOCK);

    ssize_t count = write(tty->fd, bytes, size);

    if (tty->flags >= 0)
        fcntl(tty->fd, F_SETFL, tty->flags);
    return count;
}

/* Gives how much was written before the terminal took nothing for `timeout` milliseconds. */
static size_t put(struct fbs_tty *tty, const char *bytes, size_t size, int timeout)
{
    size_t done = 0;

    while (done < size && !tty->hung_up) {
        ssize_t count = write_now(tty, bytes + done, size - done);

        if (count > 0)
            done += (size_t)count;
        else if (count < 0 && errno != EAGAIN && errno != EINTR)
            tty->hung_up = true;
        else if (timeout == 0 || !await(tty, POLLOUT, timeout))
            break;
    }
    return done;
}

static bool put_text(struct fbs_tty *tty, const char *text, int timeout)
{
    return put(tty, text, strlen(text), timeout) == strlen(text);
}

static bool put_queue(struct fbs_tty *tty, int timeout)
{
    if (tty->queue.size > 0)
        tty->sent += put(tty, tty->queue.bytes + tty->sent, tty->queue.size - tty->sent, timeout);
    if (tty->sent == tty->queue.size)
        tty->sent = tty->queue.size = 0;
    return tty->queue.size == 0;
}

bool fbs_tty_flush(struct fbs_tty *tty)
{
    return put_queue(tty, 0);
}

bool fbs_tty_drain(struct fbs_tty *tty)
{
    return put_queue(tty, DRAIN_TIMEOUT);
}

void fbs_tty_interrupt(struct fbs_tty *tty, const char *text, const char *repair)
{
    bool is_cut = tty->sent > 0;

    tty->sent = tty->queue.size = 0;
    if ((!is_cut || put_text(tty, repair, WRITE_TIMEOUT)) && put_text(tty, text, WRITE_TIMEOUT))
        return;
    if (tcflush(tty->fd, TCOFLUSH) == 0 && put_text(tty, repair, 0))
        put_text(tty, text, 0);
}

int fbs_tty_read(struct fbs_tty *tty, int timeout)
{
    uint8_t byte;

    if (!tty->is_raw || !await(tty, POLLIN, timeout))
        return -1;

    ssize_t count = read(tty->fd, &byte, 1);

    if (count == 0 ||
        (count < 0 && errno != EAGAIN && errno != EINTR && !fbs_tty_is_in_background(tty)))
        tty->hung_up = true;
    return count == 1 ? byte : -1;
}
