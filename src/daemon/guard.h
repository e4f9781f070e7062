/*
 * A sleeping process that gives the terminal back if this one is killed. The kernel does reset a
 * dead owner's terminal at the next switch, but its console (as of 6.1) then goes on drawing
 * nothing. It also minds a terminal that was handed_over.
 */
#ifndef FBS_DAEMON_GUARD_H
#define FBS_DAEMON_GUARD_H

#include <sys/types.h>

#include "display/vt.h"

struct fbs_guard {
    struct fbs_vt *vt; /* zeroed at first, in memory that the guard sees too */
    pid_t pid;         /* 0 until started */
    int lifeline;      /* the guard acts when this is closed */
};

enum fbs_status fbs_guard_init(struct fbs_guard *guard);

/* Call it before opening a display, which the guard would keep open. A failure only warns. */
void fbs_guard_start(struct fbs_guard *guard);

void fbs_guard_finish(struct fbs_guard *guard);

#endif
