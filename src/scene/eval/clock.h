/* The date and time, as date() and the built-in names `year` to `now` give them. */
#ifndef FBS_SCENE_EVAL_CLOCK_H
#define FBS_SCENE_EVAL_CLOCK_H

#include <time.h>

#include "scene/eval/runtime.h"

/* It belongs to no time zone, and counts as UTC, so that it draws the same everywhere. */
void fbs_fix_clock(struct fbs_runtime *runtime, const struct tm *clock);

/* Reads the local time, once in a frame, and notes that the frame depends on it so closely. */
void fbs_use_clock(struct fbs_runtime *runtime, enum fbs_motion motion);

/*
 * Replaces `out` with a time as strftime() formats it: that of `seconds` since 1970, or the clock's
 * if that is NULL. A time that is out of range gives "". Errors: LIMIT, MEMORY.
 */
enum fbs_status fbs_format_date(struct fbs_runtime *runtime, const char *format,
                                const double *seconds, struct fbs_buffer *out);

#endif
