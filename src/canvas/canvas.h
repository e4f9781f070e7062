/* What the rest of the project may ask of a canvas, beyond the public API. */
#ifndef FBS_CANVAS_CANVAS_H
#define FBS_CANVAS_CANVAS_H

#include <fbscene/canvas.h>

#include "base/cancel.h"
#include "pixel/region.h"

#define FBS_MAX_SHAPES 4000000
#define FBS_MAX_STEPS 50000000

struct fbs_box fbs_canvas_box(const struct fbs_canvas *canvas);

/* Changes what lies under the picture, and keeps all that has been drawn. */
void fbs_canvas_set_background(struct fbs_canvas *canvas, fbs_color background);

/* Clips to a box of pixels, whatever the transform. It does not count as a shape. */
void fbs_canvas_narrow(struct fbs_canvas *canvas, struct fbs_box box);

/* The memory that the picture so far takes. What is wholly clipped away takes none. */
size_t fbs_canvas_recorded_bytes(const struct fbs_canvas *canvas);

/* Counts steps against this frame's FBS_MAX_STEPS, from which dashes are paid too. */
enum fbs_status fbs_canvas_spend(struct fbs_canvas *canvas, int64_t steps);

/*
 * Rendering asks this every few milliseconds, always on the thread that called it, and gives up
 * with FBS_ERROR_INTERRUPTED when told to. Its owner sets it; other long work may share it.
 */
struct fbs_cancel_check *fbs_canvas_cancel_check(struct fbs_canvas *canvas);

/* Finds every limit that rendering would reach, without drawing. */
enum fbs_status fbs_canvas_check(struct fbs_canvas *canvas);

/* The same for rendering only `region`. Rendering reuses this work. */
enum fbs_status fbs_canvas_check_region(struct fbs_canvas *canvas, const struct fbs_region *region);

/* Finds only whether the dashes so far are over the limit of steps. It takes next to no memory. */
enum fbs_status fbs_canvas_check_dashes(struct fbs_canvas *canvas);

/*
 * Adds to `damage` every pixel that may differ from the picture that the canvas held at the last
 * call: all of them, the first time.
 */
enum fbs_status fbs_canvas_find_damage(struct fbs_canvas *canvas, struct fbs_region *damage);

/* Renders only `region`, which is upright, with each box grown by fbs_surface_align_box(). */
enum fbs_status fbs_canvas_render_region(struct fbs_canvas *canvas, struct fbs_surface *surface,
                                         const struct fbs_region *region);

/* The instruction set that rendering uses, as FBSCENE_SIMD spells it. */
const char *fbs_canvas_instruction_set(void);

#endif
