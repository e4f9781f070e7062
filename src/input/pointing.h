/*
 * Turns the kernel's events of one touch screen, tablet, mouse or touchpad into presses, moves and
 * releases on whole upright pixels. It makes no system call.
 */
#ifndef FBS_INPUT_POINTING_H
#define FBS_INPUT_POINTING_H

#include "input/queue.h"
#include "input/setup.h"

/* Fingers in later slots are ignored. */
#define FBS_MAX_SLOTS 16

/* What all devices point at. */
struct fbs_input_screen {
    int width, height, rotation; /* as in struct fbs_input_setup */
    double calibration[FBS_CALIBRATION_SIZE];
    double pointer_x, pointer_y; /* which all mice move */
    bool pointer_shown;
};

/* pointing.c relies on this order. */
enum fbs_pointing_kind {
    FBS_POINTING_NONE,
    FBS_POINTING_MOUSE,
    FBS_POINTING_TOUCHPAD,
    FBS_POINTING_SINGLE,    /* a tablet, or a screen that senses one finger */
    FBS_POINTING_SLOTS,     /* the kernel's multi-touch protocol B */
    FBS_POINTING_ANONYMOUS, /* protocol A, of which the first finger counts */
};

struct fbs_axis {
    int min, max; /* min < max */
};

struct fbs_contact {
    int raw_x, raw_y;
    int tracking_id;
    bool down;    /* as the device says */
    bool palm;    /* likewise */
    bool pressed; /* a press has been reported, and not its end */
    bool ignored; /* until it is lifted */
    double x, y;  /* as last reported */
};

/* Set the first four, and zero the rest. */
struct fbs_pointing {
    enum fbs_pointing_kind kind;
    struct fbs_axis x, y;
    unsigned first_contact; /* it uses FBS_MAX_SLOTS numbers from this one */

    struct fbs_contact contacts[FBS_MAX_SLOTS];
    int slot;
    bool button, touch;    /* BTN_LEFT and BTN_TOUCH */
    bool sends_touch;      /* it has been seen to use BTN_TOUCH */
    bool same_finger;      /* a touchpad's last position is this finger's */
    double dx, dy;         /* motion since the last SYN_REPORT */
    bool finger_in_report; /* protocol A: a position has come since then */
};

/* Takes one event of the kernel. At SYN_REPORT, it adds what has happened to `queue`. */
void fbs_pointing_feed(struct fbs_pointing *pointing, unsigned type, unsigned code, int value,
                       struct fbs_input_screen *screen, struct fbs_input_queue *queue);

/* Cancels the contacts that are pressed, and ignores all that are down until they are lifted. */
void fbs_pointing_cancel(struct fbs_pointing *pointing, struct fbs_input_queue *queue);

#endif
