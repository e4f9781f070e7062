/* Runs FBS_OP_IMAGE. A file whose name is computed, and that cannot be loaded, gives ARGUMENT. */
#ifndef FBS_SCENE_EVAL_IMAGES_H
#define FBS_SCENE_EVAL_IMAGES_H

#include "scene/eval/runtime.h"

enum fbs_status fbs_draw_image(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                               const struct fbs_style *style, struct fbs_canvas *canvas);

/* The box that the statement gives, or else the image's own. `box` is empty if that has none. */
enum fbs_status fbs_find_image_box(struct fbs_runtime *runtime,
                                   const struct fbs_instruction *statement,
                                   struct fbs_canvas *canvas, struct fbs_rect *box);

#endif
