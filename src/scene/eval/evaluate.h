/* The interpreter: runs a program's instructions, once for each frame. */
#ifndef FBS_SCENE_EVAL_EVALUATE_H
#define FBS_SCENE_EVAL_EVALUATE_H

#include "scene/eval/runtime.h"

/* Replaces the canvas's picture. Errors: as for fbs_scene_draw(), and INTERRUPTED. */
enum fbs_status fbs_evaluate(struct fbs_runtime *runtime, struct fbs_canvas *canvas);

#endif
