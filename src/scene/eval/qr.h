/* Draws `qr`. libqrencode chooses the modules, and they are drawn as one crisp path. */
#ifndef FBS_SCENE_EVAL_QR_H
#define FBS_SCENE_EVAL_QR_H

#include "scene/eval/runtime.h"

/* Errors: the canvas's; ARGUMENT for too long a text, and RANGE for too small a box. */
enum fbs_status fbs_draw_qr(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                            const struct fbs_style *style, struct fbs_canvas *canvas);

#endif
