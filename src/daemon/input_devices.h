/*
 * Keeps the machine's input devices open while the scene wants them and the screen is ours. It
 * passes their events on, and moves the pointer.
 */
#ifndef FBS_DAEMON_INPUT_DEVICES_H
#define FBS_DAEMON_INPUT_DEVICES_H

#include "daemon/interaction.h"
#include "input/input.h"

#define FBS_MAX_WAITING_EVENTS 128

/* Set the first four, and zero the rest. */
struct fbs_input_devices {
    struct fbs_interaction *interaction;
    bool forced;               /* by --input: whatever the scene and the back end */
    const double *calibration; /* or NULL */
    int fps;                   /* the most times a second that the pointer is drawn */

    struct fbs_input_set *set; /* NULL until it is first wanted */
    bool failed;               /* to open it, with a warning */
    struct fbs_event_source source;
    struct fbs_input_event waiting[FBS_MAX_WAITING_EVENTS];
    int waiting_count;
    int64_t pointer_due; /* the earliest time to draw it again */
};

/* It fails only if `forced`, as fbs_input_open() does. */
enum fbs_status fbs_input_devices_open(struct fbs_input_devices *devices,
                                       struct fbs_poller *poller);

/*
 * Follows the scene and the seat. Call it before each frame, so that whatever is on screen can be
 * touched. While `prompting`, keys are left to our terminal, if we have one.
 */
void fbs_input_devices_sync(struct fbs_input_devices *devices, bool prompting);

/* It does nothing to one that is closed, or was never opened. */
void fbs_input_devices_close(struct fbs_input_devices *devices);

#endif
