/* What `fit=` means, for images and for the whole scene. */
#ifndef FBS_SCENE_EVAL_FIT_H
#define FBS_SCENE_EVAL_FIT_H

#include "base/box.h"
#include "scene/program.h"

/* The size that `content` takes on in `box`. */
struct fbs_point fbs_fit_size(struct fbs_point content, struct fbs_point box, enum fbs_fit fit);

struct fbs_design_place {
    struct fbs_matrix matrix; /* from units to pixels */
    struct fbs_box pixels;    /* those that the design covers */
};

/* Scales and centres a program that has a `size` on an output. */
struct fbs_design_place fbs_place_design(const struct fbs_program *program, struct fbs_box box);

#endif
