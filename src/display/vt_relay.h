/*
 * The vt-guard process of a program that uses the library, which must get no signal that it has not
 * asked for. The relay owns the terminal in its place, and passes each switch on through a socket.
 * Like the daemon's guard, it restores the terminal if the program dies.
 */
#ifndef FBS_DISPLAY_VT_RELAY_H
#define FBS_DISPLAY_VT_RELAY_H

#include "display/seat.h"
#include "display/vt_guard.h"

/* Zeroed, it is not running. */
struct fbs_vt_relay {
    struct fbs_vt_guard guard; /* its pipe is the socket */
    struct fbs_seat *seat;
    struct fbs_event_source source;
};

/*
 * Starts the process, and gives the seat its `vt`. Call it before opening a device, which the
 * process would keep mapped. Stop it in any case. Errors: MEMORY, IO.
 */
enum fbs_status fbs_vt_relay_start(struct fbs_vt_relay *relay, struct fbs_seat *seat,
                                   struct fbs_poller *poller);

/* In place of fbs_seat_take(). Without a terminal the picture still shows, so it only warns. */
void fbs_vt_relay_take(struct fbs_vt_relay *relay);

/* After the seat is closed. */
void fbs_vt_relay_stop(struct fbs_vt_relay *relay);

#endif
