/* The checks that statements of every kind make as they run. */
#ifndef FBS_SCENE_EVAL_CHECKS_H
#define FBS_SCENE_EVAL_CHECKS_H

#include "canvas/canvas.h"
#include "scene/program.h"

#define FBS_NANOSECONDS_PER_STEP 16

/* Counts steps against the frame's limit, and asks the cancel check. Errors: LIMIT, INTERRUPTED. */
static inline enum fbs_status fbs_charge_steps(struct fbs_canvas *canvas, int64_t steps)
{
    FBS_TRY(fbs_canvas_spend(canvas, steps));
    if (fbs_cancel_requested(fbs_canvas_cancel_check(canvas), steps * FBS_NANOSECONDS_PER_STEP))
        return fbs_fail(FBS_ERROR_INTERRUPTED, "drawing was interrupted");
    return FBS_OK;
}

static inline enum fbs_status fbs_not_finite(void)
{
    return fbs_fail(FBS_ERROR_RANGE, "a value is not finite");
}

static inline enum fbs_status fbs_check_finite(const struct fbs_instruction *statement)
{
    for (size_t i = 0; i < statement->count; i++)
        if (!isfinite(statement->numbers[i]))
            return fbs_not_finite();
    return FBS_OK;
}

#endif
