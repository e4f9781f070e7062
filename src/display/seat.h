/*
 * The seat: the devices and the virtual terminal that a program shows its picture on. It follows
 * hot-plug and switches of terminals, and owns the devices. Trouble after the start is a warning
 * and a retry, and trouble with one card leaves the others showing.
 */
#ifndef FBS_DISPLAY_SEAT_H
#define FBS_DISPLAY_SEAT_H

#include "base/poller.h"
#include "display/device.h"
#include "display/vt.h"
#include "input/input.h"

/* Set `options` and `vt`, and zero the rest. */
struct fbs_seat {
    struct fbs_display_options options;
    struct fbs_vt *vt;           /* the caller's */
    struct fbs_input_set *input; /* the caller's, or NULL; a switch away makes it inactive */
    struct fbs_device *devices[FBS_MAX_DEVICES];
    int device_count; /* 0 between losing the last and finding the next */
    /* While it is ready, those that take frames. Otherwise, those that last did. */
    struct fbs_output *outputs[FBS_MAX_OUTPUTS];
    int output_count;
    unsigned generation; /* changes whenever the outputs may have */
    bool away;           /* another terminal is in front */
    bool released;       /* the screen is left to others until it is reclaimed */
    bool warned;         /* since a frame was last presented */

    int card_searches;      /* how many more times to look for further cards */
    uint64_t refused_cards; /* as for fbs_device_add_cards() */
    struct fbs_event_source device_events[FBS_MAX_DEVICES];
    struct fbs_event_source hotplug; /* and the timer for trying to get devices again */
};

/* Switches to terminal `tty` unless that is 0, and has no device yet. Close it in any case. */
enum fbs_status fbs_seat_open(struct fbs_seat *seat, struct fbs_poller *poller, int tty);

/* Claims the devices that the options ask for. It fails, with no warning, unless it gets ready. */
enum fbs_status fbs_seat_find_devices(struct fbs_seat *seat);

/* Takes the terminal. That spoils a picture left on screen, so do it only when ready to draw. */
enum fbs_status fbs_seat_take(struct fbs_seat *seat);

/* Unless the seat is released or away, it is then waiting. */
void fbs_seat_close_devices(struct fbs_seat *seat);

void fbs_seat_close(struct fbs_seat *seat);

/* Whether the screen is ours. */
bool fbs_seat_is_ready(const struct fbs_seat *seat);

/* Whether frames can be presented. */
static inline bool fbs_seat_is_showing(const struct fbs_seat *seat)
{
    return fbs_seat_is_ready(seat) && !seat->options.blank;
}

/* Whether the screen should be ours and is not. The seat then keeps trying to get it. */
static inline bool fbs_seat_is_waiting(const struct fbs_seat *seat)
{
    return !seat->away && !seat->released && !fbs_seat_is_ready(seat);
}

/*
 * As fbs_device_present(). A device that fails is let go, which changes the generation. That is an
 * error only if the seat is left waiting; pass it to fbs_seat_warn() to go on.
 */
enum fbs_status fbs_seat_present(struct fbs_seat *seat, struct fbs_output *output);

/* Warns that the seat is waiting, and of the latest error; but once only. */
void fbs_seat_warn(struct fbs_seat *seat);

/* Powers the screens down, or up. It lasts, and applies whenever a screen is ours. */
void fbs_seat_set_blank(struct fbs_seat *seat, bool blank);

/* Lets others have the devices and the terminal. The picture stays until they show theirs. */
void fbs_seat_release(struct fbs_seat *seat);

/* Undoes that. If no device is free it fails, and the seat is waiting. */
enum fbs_status fbs_seat_reclaim(struct fbs_seat *seat);

/* Once released: whether our picture is on screen, and closing the seat would spoil it. */
bool fbs_seat_holds_picture(struct fbs_seat *seat);

/* For FBS_VT_LEAVE_SIGNAL and FBS_VT_ENTER_SIGNAL. */
void fbs_seat_on_leave(struct fbs_seat *seat);
void fbs_seat_on_enter(struct fbs_seat *seat);

#endif
