/* The interpreter: runs a program's instructions, once for each frame. */
#ifndef FBS_SCENE_EVAL_EVALUATE_H
#define FBS_SCENE_EVAL_EVALUATE_H

#include "scene/eval/runtime.h"

/* Replaces the canvas's picture. Errors: as for fbs_scene_draw(), and INTERRUPTED. */
enum fbs_status fbs_evaluate(struct fbs_runtime *runtime, struct fbs_canvas *canvas);

/*
 * Runs the program as for a frame on `shown`, which it leaves alone. Only the targets of a hit test
 * are drawn, on `canvas`, which stands for the query's one pixel. Errors: as for a frame.
 */
enum fbs_status fbs_evaluate_query(struct fbs_runtime *runtime, struct fbs_query *query,
                                   struct fbs_canvas *shown, struct fbs_canvas *canvas);

#endif
