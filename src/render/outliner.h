/* Turns an item's outline into edges: flatten, dash, stroke, transform, round. */
#ifndef FBS_RENDER_OUTLINER_H
#define FBS_RENDER_OUTLINER_H

#include "canvas/list.h"
#include "geometry/dash.h"
#include "geometry/stroke.h"

/* Takes closed polygons in device coordinates, which it may change. */
struct fbs_polygon_sink {
    enum fbs_status (*take)(void *context, struct fbs_point_list *polygon);
    void *context;
};

/* One thread's stages, whose storage is reused from shape to shape. Start it zeroed. */
struct fbs_outliner {
    struct fbs_arena arena; /* holds the edges until the next frame */
    struct fbs_quota_counter dashes, edges;
    struct fbs_visibility view;
    struct fbs_flattener flattener;
    struct fbs_dasher dasher;
    struct fbs_stroker stroker;
    struct fbs_edge_builder builder;
    struct fbs_point_list polygon;
    const struct fbs_outline *outline;   /* the one being traced */
    const struct fbs_polygon_sink *sink; /* if not NULL, it takes the place of the builder */
};

/* The functions below need this, and the two quota counters. */
void fbs_outliner_set_cancel_check(struct fbs_outliner *outliner, struct fbs_cancel_check *cancel);

/* Charges about as many dashes as outlining the item would, in far less time. */
enum fbs_status fbs_outliner_count_dashes(struct fbs_outliner *outliner,
                                          const struct fbs_item *item);

/* Makes the item's outline ready, and tightens its box. */
enum fbs_status fbs_outliner_run(struct fbs_outliner *outliner, struct fbs_item *item);

/* Passes on the polygons of an area, whether they are in view or not, and makes no edges. */
enum fbs_status fbs_outliner_trace(struct fbs_outliner *outliner, const struct fbs_outline *outline,
                                   const struct fbs_polygon_sink *sink);

/* Readies the builder for edges of the item's that are drawn inside `view`. */
void fbs_outliner_begin_edges(struct fbs_outliner *outliner, const struct fbs_item *item,
                              struct fbs_box view);

/* Roughly, the nanoseconds that fbs_outliner_run() takes. */
int64_t fbs_outline_cost(const struct fbs_outline *outline);

void fbs_outliner_finish(struct fbs_outliner *outliner);

#endif
