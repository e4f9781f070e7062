/* Signals, as events of the poll loop. There is one set for the process. */
#ifndef FBS_DAEMON_SIGNALS_H
#define FBS_DAEMON_SIGNALS_H

#include "display/vt.h"

struct fbs_signals {
    bool quit;
    bool leave_terminal, enter_terminal;
};

/*
 * Routes signals to `*fd`, and has a crash give back `vt` first. Call it before starting threads.
 * They stay blocked for good, so that a second Ctrl-C cannot cut the way out short.
 */
enum fbs_status fbs_signals_open(struct fbs_vt *vt, int *fd);
void fbs_signals_close(int fd);

/* All that have come since the last call. */
struct fbs_signals fbs_signals_read(int fd);

/* What the next read will say. */
struct fbs_signals fbs_signals_peek(void);

#endif
