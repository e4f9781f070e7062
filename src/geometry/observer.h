/* How the classic algorithms show their working to `fbscene trace`. */
#ifndef FBS_GEOMETRY_OBSERVER_H
#define FBS_GEOMETRY_OBSERVER_H

#include "base/memory.h"

/* Each with its values. A point is two of them; a point in space is three, even in a plane. */
enum fbs_step_kind {
    FBS_STEP_DECISION,     /* the decision variable, the pixel that it chose */
    FBS_STEP_REGION_1,     /* the same */
    FBS_STEP_REGION_2,     /* the same */
    FBS_STEP_TIP,          /* a pixel */
    FBS_STEP_ROUNDING,     /* a point, its pixel */
    FBS_STEP_EDGE,         /* first and last row, x in the first, x per row, winding */
    FBS_STEP_ROW,          /* y, then each crossing */
    FBS_STEP_OUTCODES,     /* each end in space, followed by its outcode */
    FBS_STEP_HALVING,      /* the midpoint in space, its outcode */
    FBS_STEP_SIDE,         /* p and q of p t <= q, t at entry and exit so far */
    FBS_STEP_WINDOW_EDGE,  /* the edge's ends, then as FBS_STEP_SIDE */
    FBS_STEP_CLIPPED,      /* the edge's ends, then each corner that is left */
    FBS_STEP_CONTACT,      /* a point, the polygon's edge and the window's, counted from 1 */
    FBS_STEP_PIECE_CORNER, /* the piece, counted from 1, a point */
};

struct fbs_step {
    enum fbs_step_kind kind;
    const char *remark;
    const double *values;
    size_t count;
};

struct fbs_observer {
    void (*observe)(const struct fbs_step *step, void *context);
    void *context;
};

static inline void fbs_observe(const struct fbs_observer *observer, struct fbs_step step)
{
    observer->observe(&step, observer->context);
}

/* The arguments are evaluated only if there is an observer. */
#define FBS_OBSERVE(observer, kind, remark, ...)                                                   \
    ((observer)                                                                                    \
         ? fbs_observe(observer, (struct fbs_step){kind, remark, (const double[]){__VA_ARGS__},    \
                                                   FBS_COUNT(((const double[]){__VA_ARGS__}))})    \
         : (void)0)

/* The status for a callback's answer. */
static inline enum fbs_status fbs_continue_if(bool answer)
{
    return answer ? FBS_OK : fbs_fail(FBS_ERROR_INTERRUPTED, "the callback asked to stop");
}

#endif
