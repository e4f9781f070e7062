/*
 * The latest frame for one output: a canvas with the scene's display list at that output's size.
 * It owns the canvas. Its functions fail as fbs_scene_draw() and fbs_canvas_render() do.
 */
#ifndef FBS_DAEMON_OUTPUT_FRAME_H
#define FBS_DAEMON_OUTPUT_FRAME_H

#include "daemon/pointer.h"
#include "display/device.h"
#include "scene/loading.h"
#include "scene/scene.h"

struct fbs_frame_options {
    int threads;
    struct fbs_cancel_check cancel;          /* each long step works on its own copy */
    const struct fbs_background *background; /* the scene's; if NULL, drawing waits for images */
    struct fbs_scene *overlay; /* drawn over the scene, and owned by the player; or NULL */
};

/* Zeroed, it has drawn nothing yet. */
struct fbs_output_frame {
    struct fbs_canvas *canvas;
    bool current;  /* the scene has not changed since it was last drawn, or failed to be */
    bool due;      /* the output is to follow as soon as it can, not at the next tick */
    bool complete; /* the canvas holds a whole picture */
    enum fbs_image_lack lack;
    enum fbs_motion motion;
    struct fbs_pointer pointer; /* to draw over the scene */
    /* Revisions of the scene: on the canvas; sent to the display; on screen, or failed for good. */
    uint64_t drawn, presented, retired;
};

/* Draws the scene on the frame's canvas, which it makes of that size. */
enum fbs_status fbs_output_frame_record(struct fbs_output_frame *frame, struct fbs_scene *scene,
                                        const struct fbs_frame_options *options,
                                        struct fbs_box size);

/*
 * Draws the scene at the output's size, and tells the output what has changed. A frame that lacks
 * an image is left incomplete, which is no error.
 */
enum fbs_status fbs_output_frame_update(struct fbs_output_frame *frame, struct fbs_scene *scene,
                                        const struct fbs_frame_options *options,
                                        struct fbs_output *output);

/* Repaints the damage of the output's buffer, from a complete frame. */
enum fbs_status fbs_output_frame_render(struct fbs_output_frame *frame, struct fbs_output *output);

void fbs_output_frame_finish(struct fbs_output_frame *frame);

#endif
