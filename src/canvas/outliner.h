/* Turns an item's outline into edges: flatten, dash, stroke, transform, round. */
#ifndef FBS_CANVAS_OUTLINER_H
#define FBS_CANVAS_OUTLINER_H

#include "canvas/list.h"
#include "geometry/dash.h"
#include "geometry/stroke.h"

/* What a frame may still use of its limits. */
struct fbs_allowance {
    int64_t steps, edges;
};

/* One thread's stages, whose storage is reused from shape to shape. A zeroed one is ready. */
struct fbs_outliner {
    struct fbs_arena arena; /* holds the edges until the next frame */
    struct fbs_allowance allowance;
    struct fbs_view view;
    struct fbs_flattener flattener;
    struct fbs_dasher dasher;
    struct fbs_stroker stroker;
    struct fbs_edge_builder builder;
    struct fbs_point_list polygon;
    const struct fbs_outline *outline; /* the one in hand */
};

/* Makes the item's outline ready, and tightens its box. */
enum fbs_status fbs_outliner_run(struct fbs_outliner *outliner, struct fbs_item *item,
                                 struct fbs_watchdog *watchdog);

/* Roughly, the nanoseconds that that takes. */
int64_t fbs_outline_cost(const struct fbs_outline *outline);

void fbs_outliner_finish(struct fbs_outliner *outliner);

#endif
