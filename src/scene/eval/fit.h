/* What `fit=` means, for images and for the whole scene. */
#ifndef FBS_SCENE_EVAL_FIT_H
#define FBS_SCENE_EVAL_FIT_H

#include "scene/program.h"

/* The size that `content` takes on in `box`. */
struct fbs_point fbs_fit_size(struct fbs_point content, struct fbs_point box, enum fbs_fit fit);

/* Scales, centres and clips the canvas to the design size. */
void fbs_fit_design(const struct fbs_program *program, struct fbs_canvas *canvas);

#endif
