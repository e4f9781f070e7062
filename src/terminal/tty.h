/* The terminal on standard output as a device: its settings, and output that never blocks. */
#ifndef FBS_TERMINAL_TTY_H
#define FBS_TERMINAL_TTY_H

#include <termios.h>

#include "base/buffer.h"

struct fbs_tty {
    int fd;
    int flags; /* of standard output, if that is `fd`; else -1 */
    bool is_raw;
    bool hung_up;
    struct termios settings; /* as they were found */
    struct fbs_buffer queue; /* add output here, and flush it */
    size_t sent;             /* of the queue's bytes */
};

/* Close it only after success. Errors: DEVICE. */
enum fbs_status fbs_tty_open(struct fbs_tty *tty);
void fbs_tty_close(struct fbs_tty *tty);

/* Whether job control has given the terminal to another process group. */
bool fbs_tty_is_in_background(const struct fbs_tty *tty);

/* Turns off echo and line editing. Ctrl-C and Ctrl-Z still signal, if the terminal controls us. */
void fbs_tty_make_raw(struct fbs_tty *tty);

/* Also discards unread input. A signal handler may call it. */
void fbs_tty_restore(struct fbs_tty *tty);

/* Writes what the terminal takes now, and tells whether the queue is empty. */
bool fbs_tty_flush(struct fbs_tty *tty);

/* Writes the whole queue, or gives false if the terminal takes nothing for ten seconds. */
bool fbs_tty_drain(struct fbs_tty *tty);

/*
 * Drops the queue and writes `text`. If the terminal has not taken that in a second, the output
 * that the kernel holds is dropped to make room. `repair` comes first if either has cut some output
 * short. A signal handler may call it.
 */
void fbs_tty_interrupt(struct fbs_tty *tty, const char *text, const char *repair);

/* The next byte, if one comes in `timeout` milliseconds; else -1. */
int fbs_tty_read(struct fbs_tty *tty, int timeout);

#endif
