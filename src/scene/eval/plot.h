/* Draws a `plot`, as the polyline, polygon or rectangles that it stands for. */
#ifndef FBS_SCENE_EVAL_PLOT_H
#define FBS_SCENE_EVAL_PLOT_H

#include "scene/eval/runtime.h"

/* Errors: the canvas's, and RANGE if a value is not finite. */
enum fbs_status fbs_draw_plot(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas);

#endif
