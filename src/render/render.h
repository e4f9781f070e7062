/*
 * Turns the display list of a canvas into pixels. These are the functions beyond the public
 * fbs_canvas_render(); they fail as it does, and with INTERRUPTED if its cancel check says to stop.
 */
#ifndef FBS_RENDER_RENDER_H
#define FBS_RENDER_RENDER_H

#include "canvas/canvas.h"
#include "pixel/region.h"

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
