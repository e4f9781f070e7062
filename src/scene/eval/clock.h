/* The date and time, as the built-in names `year` to `second` give them. */
#ifndef FBS_SCENE_EVAL_CLOCK_H
#define FBS_SCENE_EVAL_CLOCK_H

#include <time.h>

/* Sets their slots from `clock` or, if that is NULL, from the local time. */
void fbs_load_clock(double *slots, const struct tm *clock);

#endif
