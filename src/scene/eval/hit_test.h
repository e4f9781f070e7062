/*
 * Hit testing by drawing. Each target is drawn crisp, in a colour that numbers it, on a canvas of
 * the one pixel in question. So it has exactly the outline, transforms and clips of the picture.
 */
#ifndef FBS_SCENE_EVAL_HIT_TEST_H
#define FBS_SCENE_EVAL_HIT_TEST_H

#include "scene/eval/runtime.h"

/* In place of drawing a statement that has a `tap`. Errors: those of drawing it. */
enum fbs_status fbs_draw_target(struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement,
                                const struct fbs_style *style, struct fbs_canvas *canvas);

/* After the run: the topmost target's name, to free(), or NULL. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_read_hit(const struct fbs_query *query, struct fbs_canvas *canvas, char **name);

#endif
