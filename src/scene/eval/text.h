/* Runs FBS_OP_TEXT. A string is laid out when it changes, and is one cached path otherwise. */
#ifndef FBS_SCENE_EVAL_TEXT_H
#define FBS_SCENE_EVAL_TEXT_H

#include "scene/eval/runtime.h"

enum fbs_status fbs_draw_text(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas);

#endif
