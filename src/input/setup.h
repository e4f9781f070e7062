/* What input devices need to know of the screen and the terminal that they serve. */
#ifndef FBS_INPUT_SETUP_H
#define FBS_INPUT_SETUP_H

#include <stdbool.h>

#define FBS_CALIBRATION_SIZE 6

/* Zeroed, it is inactive. */
struct fbs_input_setup {
    bool active;       /* the screen is ours; while it is not, no device is open */
    int width, height; /* upright */
    int rotation;      /* of the picture on the panel, clockwise, in degrees */
    bool ignore_keys;  /* keys give no events and go to the console, as for a passphrase */
    /*
     * Keeps keys from the console, by grabbing the keyboards. The kernel ends a grab when its owner
     * dies. Alt+Fn, Ctrl+Alt+Fn and Ctrl-C are then carried out here, on `terminal`.
     */
    bool grab;
    int terminal; /* the number of our virtual terminal, or 0 */
};

#endif
