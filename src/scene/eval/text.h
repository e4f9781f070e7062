/* Draws and measures text. A string is laid out when it changes, and is cached otherwise. */
#ifndef FBS_SCENE_EVAL_TEXT_H
#define FBS_SCENE_EVAL_TEXT_H

#include "scene/eval/runtime.h"

enum fbs_status fbs_draw_text(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas);

/* Runs FBS_OP_MEASURE_TEXT. The canvas decides whether the text would be hinted. */
enum fbs_status fbs_measure_text(struct fbs_runtime *runtime,
                                 const struct fbs_instruction *statement,
                                 struct fbs_canvas *canvas);

#endif
