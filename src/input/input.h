/*
 * The machine's touch screens, tablets, mice, keyboards and buttons, as one queue of events. It
 * follows /dev/input as devices come and go, needs no udev, has no timer and never waits. Trouble
 * with one device is a warning.
 */
#ifndef FBS_INPUT_INPUT_H
#define FBS_INPUT_INPUT_H

#include <fbscene/base.h>

#include "input/event.h"
#include "input/setup.h"

struct fbs_input_set;

/*
 * Starts inactive. `calibration` is libinput's matrix, which is copied; or NULL.
 * Errors: MEMORY; UNSUPPORTED, without libevdev; IO.
 */
enum fbs_status fbs_input_open(const double *calibration, struct fbs_input_set **input);

/* Accepts NULL. */
void fbs_input_close(struct fbs_input_set *input);

/* Quick if nothing has changed. Contacts are cancelled if the screen has changed or is lost. */
void fbs_input_configure(struct fbs_input_set *input, const struct fbs_input_setup *setup);

/* Readable while fbs_input_next() may have an event. It stays the same until closing. */
int fbs_input_fd(const struct fbs_input_set *input);

/* Takes the next event. False if there is none for now. */
bool fbs_input_next(struct fbs_input_set *input, struct fbs_input_event *event);

/* Whether a pointer should show, and at which upright pixel: a mouse has moved since any touch. */
bool fbs_input_pointer(const struct fbs_input_set *input, int *x, int *y);

#endif
