/* The definition of a canvas, for the code that records into one and the code that renders it. */
#ifndef FBS_CANVAS_STATE_H
#define FBS_CANVAS_STATE_H

#include "base/cancel.h"
#include "base/quota.h"
#include "canvas/list.h"

#define FBS_MAX_SAVES 256

/* What fbs_canvas_save() saves. */
struct fbs_state {
    struct fbs_matrix matrix;
    const struct fbs_matrix *shared_matrix; /* a copy in the list's arena, once an item needs one */
    bool hidden; /* all is clipped away or, as in SVG, the transform flattens the plane */
    double opacity;
    uint16_t item_opacity; /* the same, as items hold it */
    struct fbs_box view;   /* nothing shows outside it; whole-pixel clips need no more than this */
    uint32_t clip;         /* as in struct fbs_item */
    struct fbs_open_layer *layer; /* the innermost that is being drawn into, or NULL */
};

struct fbs_canvas {
    struct fbs_box box;
    struct fbs_list list;
    struct fbs_state state;
    struct fbs_state *saved;
    size_t saved_count, saved_capacity;
    int shapes;             /* counted against FBS_MAX_SHAPES, visible or not */
    bool discarded;         /* see fbs_canvas_discard() */
    struct fbs_quota steps; /* what is left of this frame's FBS_MAX_STEPS */
    uint64_t frame;         /* how many times it has been cleared */

    bool for_small_panel;
    struct fbs_cancel_check cancel;
    int most_threads;            /* 0 to choose */
    struct fbs_object *renderer; /* made by render/ when it is first needed */
    struct fbs_object *typeset;  /* the same, by text.c */
};

#endif
