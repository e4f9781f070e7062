/*
 * The vt-guard process, which sleeps, and restores the terminal if the daemon is killed. The kernel
 * does reset a dead owner's terminal at the next switch, but its console (as of 6.1) then draws
 * nothing. The guard also keeps a terminal in graphics mode for a successor that has not taken it.
 */
#ifndef FBS_DISPLAY_VT_GUARD_H
#define FBS_DISPLAY_VT_GUARD_H

#include <sys/types.h>

#include "display/vt.h"

struct fbs_vt_guard {
    struct fbs_vt *vt; /* zeroed at first, in memory that the guard sees too */
    pid_t pid;         /* 0 until started */
    int pipe_fd;       /* the guard acts when this is closed */
};

enum fbs_status fbs_vt_guard_init(struct fbs_vt_guard *guard);

/* Call it before opening a display, which the guard would keep open. A failure only warns. */
void fbs_vt_guard_start(struct fbs_vt_guard *guard);

void fbs_vt_guard_finish(struct fbs_vt_guard *guard);

#endif
