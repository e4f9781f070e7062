/* The inside of a canvas, for the files of this folder. */
#ifndef FBS_CANVAS_PRIVATE_H
#define FBS_CANVAS_PRIVATE_H

#include "canvas/canvas.h"
#include "canvas/list.h"
#include "render/damage.h"
#include "render/renderer.h"

#define FBS_MAX_SAVES 256

struct fbs_state {
    struct fbs_matrix matrix;
    const struct fbs_matrix *listed_matrix; /* a copy in the list's arena, once an item needs one */
    bool hidden; /* all is clipped away or, as in SVG, the transform flattens the plane */
    double opacity;
    uint16_t item_opacity; /* the same, as items hold it */
    struct fbs_box view;   /* nothing shows outside it; whole-pixel clips need no more than this */
    uint32_t clip;         /* as in struct fbs_item */
};

struct fbs_canvas {
    struct fbs_box box;
    struct fbs_list list;
    struct fbs_state state;
    struct fbs_state *saved;
    size_t saved_count, saved_capacity;
    int shapes; /* counted against FBS_MAX_SHAPES, visible or not */
    struct fbs_renderer renderer;
    struct fbs_history history;
};

#endif
