/* Carries out single statements on a canvas. Errors are the canvas's, and name no statement. */
#ifndef FBS_SCENE_EVAL_DRAW_H
#define FBS_SCENE_EVAL_DRAW_H

#include "scene/eval/runtime.h"

/* Any statement that draws. */
enum fbs_status fbs_draw_styled(struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement, struct fbs_canvas *canvas);

/* Saves the canvas, and applies a group, clip or viewport. A failure leaves it as it was. */
enum fbs_status fbs_enter_block(const struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement, struct fbs_canvas *canvas);

#endif
