/* A view: the scene as drawn for one output. */
#ifndef FBS_DAEMON_VIEW_H
#define FBS_DAEMON_VIEW_H

#include "display/display.h"
#include "scene/scene.h"

/* How views are drawn. The callback is their canvases' cancel check, and may be NULL. */
struct fbs_painting {
    int threads;
    bool (*should_stop)(void *context);
    void *context;
};

/* Zeroed, it has drawn nothing yet. */
struct fbs_view {
    struct fbs_canvas *canvas;
    bool current;  /* the scene has not changed since it was last drawn, or failed to be */
    bool due;      /* the output is to follow as soon as it can, not at the next tick */
    bool complete; /* the canvas holds a whole picture */
    enum fbs_motion motion;
    /* The stage's revisions: on the canvas, on its way to the screen, and there or given up. */
    uint64_t drawn, presented, settled;
};

/* Draws the scene on the view's canvas, which it makes of that size. */
enum fbs_status fbs_view_draw(struct fbs_view *view, struct fbs_scene *scene,
                              const struct fbs_painting *painting, struct fbs_box size);

/* Draws the scene at the output's size, and tells the output what has changed. */
enum fbs_status fbs_view_update(struct fbs_view *view, struct fbs_scene *scene,
                                const struct fbs_painting *painting, struct fbs_output *output);

/* Renders what the output's buffer is missing, from a complete view. */
enum fbs_status fbs_view_render(struct fbs_view *view, struct fbs_output *output);

void fbs_view_finish(struct fbs_view *view);

#endif
