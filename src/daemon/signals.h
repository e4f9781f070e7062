/*
 * Receives the process's signals through a signalfd: those that end the daemon, and those by which
 * the kernel announces a switch of terminals. A process has only one of these.
 */
#ifndef FBS_DAEMON_SIGNALS_H
#define FBS_DAEMON_SIGNALS_H

#include "daemon/state.h"
#include "display/seat.h"

struct fbs_signals {
    struct fbs_event_source source;
    enum fbs_state *state;
    struct fbs_seat *seat;
    bool leave_pending, enter_pending; /* a switch of terminals, of which the seat is yet to hear */
    int error;                         /* the errno of a failed read, which ends the daemon; or 0 */
};

/*
 * Also has a crash restore the seat's terminal. Call it before starting threads. The signals stay
 * blocked for good, so that a second Ctrl-C cannot cut the clean-up short. Errors: IO.
 */
enum fbs_status fbs_signals_open(struct fbs_signals *signals, struct fbs_poller *poller,
                                 enum fbs_state *state, struct fbs_seat *seat);

/* Fails with IO if the daemon had to end because signals could not be read. */
enum fbs_status fbs_signals_close(struct fbs_signals *signals);

#endif
