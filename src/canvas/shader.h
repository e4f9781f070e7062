/* The definition of a shader: a gradient or a tiled image, in the units of a shape. */
#ifndef FBS_CANVAS_SHADER_H
#define FBS_CANVAS_SHADER_H

#include "kernels/kernels.h"
#include "pixel/image.h"

struct fbs_shader {
    struct fbs_object object;

    struct fbs_image *image; /* NULL for a gradient */
    bool smooth;

    bool radial, opaque;
    struct fbs_matrix to_unit; /* to where the gradient runs from 0 to 1: along x, or outwards */
    fbs_color first;
    size_t step_count;
    struct fbs_ramp_step steps[];
};

#endif
