/*
 * The seat: the display and the virtual terminal that the daemon uses. It follows hot-plug and
 * switches of terminals, and owns the display. Trouble after the start is a warning and a retry.
 */
#ifndef FBS_DISPLAY_SEAT_H
#define FBS_DISPLAY_SEAT_H

#include "base/poller.h"
#include "display/device.h"
#include "display/vt.h"

/* Set `options` and `vt`, and zero the rest. */
struct fbs_seat {
    struct fbs_display_options options;
    struct fbs_device *display;     /* NULL between losing one and finding the next */
    struct fbs_vt *vt;              /* the caller's */
    bool away;                      /* another terminal is in front */
    bool released;                  /* the screen is left to others until it is reclaimed */
    bool warned;                    /* since a frame was last presented */
    unsigned generation;            /* changes whenever the outputs may have */
    struct fbs_event_source events; /* the display's, and the timer for trying to get it again */
    struct fbs_event_source hotplug;
};

/* Switches to terminal `tty` unless that is 0, and has no display yet. Close it in any case. */
enum fbs_status fbs_seat_open(struct fbs_seat *seat, struct fbs_poller *poller, int tty);

/* Takes the terminal. That spoils a picture left on screen, so do it only when ready to draw. */
enum fbs_status fbs_seat_take(struct fbs_seat *seat);

void fbs_seat_close(struct fbs_seat *seat);

/* Whether frames can be presented. */
static inline bool fbs_seat_is_ready(const struct fbs_seat *seat)
{
    return seat->display && !seat->display->suspended;
}

/* Whether the screen should be ours and is not. The seat then keeps trying to get it. */
static inline bool fbs_seat_is_waiting(const struct fbs_seat *seat)
{
    return !seat->away && !seat->released && !fbs_seat_is_ready(seat);
}

/* Lets go of a display that has just failed, with a warning, so that the seat is waiting. */
void fbs_seat_recover(struct fbs_seat *seat);

/* Lets others have the display and the terminal. The picture stays until they show theirs. */
void fbs_seat_release(struct fbs_seat *seat);

/* Undoes that. If the display is not free it fails, and the seat is waiting. */
enum fbs_status fbs_seat_reclaim(struct fbs_seat *seat);

/* Once released: whether our picture is on screen, and closing the seat would spoil it. */
bool fbs_seat_holds_picture(struct fbs_seat *seat);

/* For FBS_VT_LEAVE_SIGNAL and FBS_VT_ENTER_SIGNAL. */
void fbs_seat_on_leave(struct fbs_seat *seat);
void fbs_seat_on_enter(struct fbs_seat *seat);

#endif
