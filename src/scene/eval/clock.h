/* The date and time, as the built-in names `year` to `second` give them. */
#ifndef FBS_SCENE_EVAL_CLOCK_H
#define FBS_SCENE_EVAL_CLOCK_H

#include <time.h>

/* Sets their slots from `clock`, or from the local time as it will be in `shift` seconds. */
void fbs_load_clock(double *slots, const struct tm *clock);
void fbs_load_local_clock(double *slots, double shift);

#endif
