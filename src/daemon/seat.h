/* The seat: holds a display and its terminal while displays and terminals come and go. */
#ifndef FBS_DAEMON_SEAT_H
#define FBS_DAEMON_SEAT_H

#include "display/display.h"
#include "display/vt.h"

struct fbs_seat {
    struct fbs_display_options options;
    struct fbs_display *display; /* NULL between losing one and finding the next */
    struct fbs_vt *vt;           /* the caller's */
    int hotplug_fd;              /* or -1 */
    bool away;                   /* another terminal is in front */
    bool released;               /* the screen is left to others until it is reclaimed */
    bool warned;                 /* of the present trouble */
    unsigned generation;         /* changes whenever the outputs may have */
};

/* Switches to terminal `tty` unless that is 0, and has no display yet. Close it in any case. */
enum fbs_status fbs_seat_open(struct fbs_seat *seat, const struct fbs_display_options *options,
                              struct fbs_vt *vt, int tty);

/* Takes the terminal. That spoils a picture left on screen, so do it only when ready to draw. */
enum fbs_status fbs_seat_take(struct fbs_seat *seat);

void fbs_seat_close(struct fbs_seat *seat);

/* Whether frames can be presented. */
static inline bool fbs_seat_is_ready(const struct fbs_seat *seat)
{
    return seat->display && !seat->display->suspended;
}

/* Whether the screen should be ours and is not. Then call fbs_seat_acquire() now and again. */
static inline bool fbs_seat_is_waiting(const struct fbs_seat *seat)
{
    return !seat->away && !seat->released && !fbs_seat_is_ready(seat);
}

/* Resumes the display or, if it is gone, looks for another. A failure is only a warning. */
void fbs_seat_acquire(struct fbs_seat *seat);

/* Lets go of a display that has just failed, with a warning, so that the seat is waiting. */
void fbs_seat_recover(struct fbs_seat *seat);

/* Lets others have the display and the terminal. The picture stays until they show theirs. */
void fbs_seat_release(struct fbs_seat *seat);

/* Undoes that. If the display is not free it fails, and the seat is waiting. */
enum fbs_status fbs_seat_reclaim(struct fbs_seat *seat);

/* Once released: whether our picture is on screen, and closing the seat would spoil it. */
bool fbs_seat_holds_picture(struct fbs_seat *seat);

void fbs_seat_on_leave(struct fbs_seat *seat);
void fbs_seat_on_enter(struct fbs_seat *seat);
void fbs_seat_on_hotplug(struct fbs_seat *seat);

#endif
