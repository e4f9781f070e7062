/* Functions for recording into a canvas that are not public. Rendering is in render/render.h. */
#ifndef FBS_CANVAS_CANVAS_H
#define FBS_CANVAS_CANVAS_H

#include <fbscene/canvas.h>

#include "base/box.h"
#include "base/cancel.h"

#define FBS_MAX_SHAPES 4000000
#define FBS_MAX_STEPS 50000000

struct fbs_box fbs_canvas_box(const struct fbs_canvas *canvas);

/*
 * Whether the picture goes to an output that has too few colours for smooth edges: see
 * fbs_surface_is_small_panel(). False at first. Set it before drawing; a clear keeps it.
 */
bool fbs_canvas_is_for_small_panel(const struct fbs_canvas *canvas);
void fbs_canvas_set_for_small_panel(struct fbs_canvas *canvas, bool small);

/* Changes what lies under the picture, and keeps all that has been drawn. */
void fbs_canvas_set_background(struct fbs_canvas *canvas, fbs_color background);

/*
 * Frees the picture, and records nothing more until the next fbs_canvas_clear(). Drawing calls are
 * still checked and counted, so a frame that ran out of memory can find out if it is over a limit.
 */
void fbs_canvas_discard(struct fbs_canvas *canvas);

/* After a failure: a picture with a layer that was never ended cannot be rendered, and is
 * discarded. */
void fbs_canvas_abandon_layers(struct fbs_canvas *canvas);

/* Errors: ARGUMENT, while a layer is being drawn into. */
enum fbs_status fbs_canvas_check_layers_ended(const struct fbs_canvas *canvas);

/* Clips to a box of pixels, whatever the transform. It does not count as a shape. */
void fbs_canvas_narrow(struct fbs_canvas *canvas, struct fbs_box box);

/* Counts steps against this frame's FBS_MAX_STEPS, which dashes count against too. */
enum fbs_status fbs_canvas_spend(struct fbs_canvas *canvas, int64_t steps);

/*
 * Rendering asks this every few milliseconds, always on the thread that called it, and gives up
 * with FBS_ERROR_INTERRUPTED when told to. Its owner sets it; other long work may share it.
 */
struct fbs_cancel_check *fbs_canvas_cancel_check(struct fbs_canvas *canvas);

#endif
