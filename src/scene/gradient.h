/* Makes shaders of FBS_OP_GRADIENT: once if it is constant, and otherwise whenever it changes. */
#ifndef FBS_SCENE_GRADIENT_H
#define FBS_SCENE_GRADIENT_H

#include "scene/program.h"

/* The index of the first offset among a gradient's numbers. */
static inline size_t fbs_first_stop(bool radial)
{
    return radial ? 3 : 4;
}

/* The numbers must be finite. The caller releases the shader. Errors: RANGE, MEMORY. */
enum fbs_status fbs_make_gradient(const struct fbs_instruction *gradient,
                                  struct fbs_shader **shader);

#endif
