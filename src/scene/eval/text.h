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

/* The box of a text's lines, as wide as the widest. `box` is left as it is if there is none. */
enum fbs_status fbs_find_text_box(struct fbs_runtime *runtime,
                                  const struct fbs_instruction *statement, bool crisp,
                                  struct fbs_canvas *canvas, struct fbs_rect *box);

#endif
