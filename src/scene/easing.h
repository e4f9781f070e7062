/*
 * The motion of a var after a set. These work on its slots (see scene/program.h). Nothing is
 * stepped: what is shown is a function of the time, so frames may be drawn in any order.
 */
#ifndef FBS_SCENE_EASING_H
#define FBS_SCENE_EASING_H

#include "scene/program.h"

/* Brings PHASE, and the VALUE of a number or colour, to that time. */
void fbs_ease_variable(double *slots, enum fbs_type type, double time);

/*
 * Starts the motion to `target`, at the time in SET_AT. A starting value has no motion, and is its
 * own old value. For a string, list or record, the caller exchanges what the places hold.
 */
void fbs_retarget_variable(double *slots, enum fbs_type type, double target, bool starting);

static inline bool fbs_is_interpolated(enum fbs_type type)
{
    return type == FBS_TYPE_NUMBER || type == FBS_TYPE_COLOR;
}

#endif
