/* One open /dev/input/eventN, read through libevdev, which the caller has loaded. */
#ifndef FBS_INPUT_EVDEV_H
#define FBS_INPUT_EVDEV_H

#include "input/keyboard.h"
#include "input/pointing.h"

/* What all devices share. */
struct fbs_evdev_context {
    struct fbs_input_setup setup;
    struct fbs_input_screen screen;
    struct fbs_input_queue queue;
    struct xkb_keymap *keymap; /* made for the first keyboard; NULL if that failed */
    bool tried_keymap;
    bool gave_up_keys; /* the user asked for a terminal that only the console can switch to */
};

struct fbs_evdev {
    struct fbs_evdev_context *context;
    int fd;
    struct libevdev *handle;
    struct fbs_pointing pointing;
    struct fbs_keyboard keyboard;
    bool keys_ready; /* `keyboard` has been given the keymap */
    bool can_type;   /* it has keys that the console turns into text */
    bool grabbed;
    bool has_more; /* libevdev may hold events, which poll() does not see */
};

/*
 * Opens it for reading only. Returns 0 or an errno, which is ENODEV for a device that neither
 * points nor has keys. `id` differs from that of every other open device. Read it at once: that
 * grabs it.
 */
int fbs_evdev_open(struct fbs_evdev_context *context, const char *path, unsigned id,
                   struct fbs_evdev **device);

/* Cancels its contacts. */
void fbs_evdev_close(struct fbs_evdev *device);

/*
 * Adds events to the context's queue, and sets `has_more` if it stops early because that is long.
 * Returns false once the device is gone.
 */
bool fbs_evdev_read(struct fbs_evdev *device);

/* Grabs it or lets it go, as the context now asks. */
void fbs_evdev_update_grab(struct fbs_evdev *device);

#endif
