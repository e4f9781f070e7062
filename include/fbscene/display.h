/*
 * Displays: the machine's screens, to show a canvas on, and its touch screens, mice and keys.
 *
 * An open display has a thread, which follows switches of terminals and screens that come and go,
 * whatever the program is doing. The warning handler may run on it, and must not use the display.
 * A child process, which wait() does not see, restores the console if the program ends without
 * closing the display, as by Ctrl-C, a crash or SIGKILL. No signal is handled, blocked or caused.
 * A display does not survive fork() or exec().
 */
#ifndef FBSCENE_DISPLAY_H
#define FBSCENE_DISPLAY_H

#include <fbscene/canvas.h>

struct fbs_display;

/*
 * With a `name` of NULL, opens what `fbscene show` would: every card that has a screen, or else the
 * first framebuffer. A path such as "/dev/fb1" or "/dev/dri/card0" opens only that device.
 * "memory:640x480" is a display of that size that shows nowhere, for tests.
 *
 * It turns off the virtual terminal's text and input, unless another display of this process has.
 * The caller ends with fbs_display_close().
 * Errors: DEVICE (missing, denied or in use); ARGUMENT and LIMIT (the name); IO; MEMORY.
 */
FBS_API enum fbs_status fbs_display_open(const char *name, struct fbs_display **display);

/* Gives the console back. */
FBS_API void fbs_display_close(struct fbs_display *display);

/*
 * Stores the sides of the first screen, upright and in pixels. They change only when
 * fbs_display_next_event() gives FBS_DISPLAY_REDRAW.
 */
FBS_API void fbs_display_size(const struct fbs_display *display, int *width, int *height);

/*
 * Shows the picture of a canvas of the display's size, and repaints only what differs from the last
 * one, which may have been on another canvas. Screens of other sizes show it scaled to fit. It
 * first waits for the last picture to be on screen, which paces an animation on most cards. While
 * the display is hidden it succeeds at once. The drawing is kept. Errors: ARGUMENT (another size,
 * or a layer that was not ended); LIMIT; MEMORY; DEVICE (the last screen has just failed; the
 * display is hidden until it has one again).
 */
FBS_API enum fbs_status fbs_display_present(struct fbs_display *display, struct fbs_canvas *canvas);

/*
 * Starts to read input devices, also those that are plugged in later, whenever the display is not
 * hidden. Keys no longer reach the console, but Alt+Fn and Ctrl-C still work. A device that cannot
 * be opened is only a warning. `calibration` is NULL, or the six numbers of libinput's matrix for
 * touch screens. Errors: ARGUMENT (a second call, a display in memory, or a number that is not
 * finite); UNSUPPORTED (without libevdev); IO; MEMORY.
 */
FBS_API enum fbs_status fbs_display_open_input(struct fbs_display *display,
                                               const double *calibration);

/* Later versions may add kinds, which a program should pass over. */
enum fbs_display_event_kind {
    FBS_DISPLAY_REDRAW,  /* a screen needs the picture: check the size, and present again */
    FBS_DISPLAY_HIDDEN,  /* no screen shows it until the next REDRAW, so an animation may rest */
    FBS_DISPLAY_PRESS,   /* a finger, a pen or a button went down */
    FBS_DISPLAY_MOVE,    /* of a contact, or of a mouse with no button down */
    FBS_DISPLAY_RELEASE, /* it went up */
    FBS_DISPLAY_CANCEL,  /* it ended and is no tap, as when its device is unplugged */
    FBS_DISPLAY_KEY,     /* a key went down, or repeats */
};

struct fbs_display_event {
    enum fbs_display_event_kind kind;
    unsigned contact;          /* tells apart the fingers and buttons that are down at once */
    struct fbs_point position; /* of a contact, in pixels */
    const char *key; /* xkb's name, such as "a" or "Left", or ""; valid until the next event */
};

/*
 * Takes the next event, and waits up to `milliseconds` for one: 0 does not wait, and a negative
 * number has no limit. False if none came, or a signal's handler ran. At most 256 events of input
 * wait, with each run of moves counting as one; beyond that the oldest are lost.
 */
FBS_API bool fbs_display_next_event(struct fbs_display *display, int milliseconds,
                                    struct fbs_display_event *event);

/*
 * A descriptor for the program's own event loop, which is readable while an event waits. The
 * display owns it, and it never changes: only poll it.
 */
FBS_API int fbs_display_fd(const struct fbs_display *display);

#endif
