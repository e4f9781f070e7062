#include "scene/easing.h"

#include "scene/functions.h"

/* Seconds. Without it, 0.2 from 0.1 would not quite be over at 0.3. */
#define SLACK 1e-9

static double interpolate(enum fbs_type type, double from, double to, double share)
{
    if (share == 0 || share == 1 || from == to)
        return share == 0 ? from : to;
    if (type == FBS_TYPE_COLOR)
        return fbs_compute(FBS_FN_MIX_COLORS, from, to, share);

    double mixed = fbs_compute(FBS_FN_MIX, from, to, share);

    /* The difference of two huge numbers can overflow. */
    return isfinite(mixed) ? mixed : to;
}

void fbs_ease_variable(double *slots, enum fbs_type type, double time)
{
    double elapsed = time - slots[FBS_VARIABLE_EASED_AT], duration = slots[FBS_VARIABLE_EASE];
    double phase = duration > 0 && elapsed < duration - SLACK ? fbs_fmax(elapsed, 0) / duration : 1;

    slots[FBS_VARIABLE_PHASE] = phase;
    if (fbs_is_interpolated(type))
        slots[FBS_VARIABLE_VALUE] =
            interpolate(type, slots[FBS_VARIABLE_FROM], slots[FBS_VARIABLE_TARGET],
                        fbs_compute(FBS_FN_EASE, phase, 0, 0));
}

void fbs_retarget_variable(double *slots, enum fbs_type type, double target, bool starting)
{
    double time = slots[FBS_VARIABLE_SET_AT];

    if (fbs_is_interpolated(type)) {
        fbs_ease_variable(slots, type, time);
        slots[FBS_VARIABLE_FROM] = slots[FBS_VARIABLE_VALUE];
        slots[FBS_VARIABLE_OLD] = starting ? target : slots[FBS_VARIABLE_TARGET];
        slots[FBS_VARIABLE_TARGET] = target;
    } else {
        slots[FBS_VARIABLE_OLD] = slots[starting ? FBS_VARIABLE_VALUE : FBS_VARIABLE_FROM];
    }
    slots[FBS_VARIABLE_EASED_AT] = starting ? -INFINITY : time;
    fbs_ease_variable(slots, type, time);
}
