/* The definition of a shader: a gradient or a tiled image, in the units of a shape. */
#ifndef FBS_CANVAS_SHADER_H
#define FBS_CANVAS_SHADER_H

#include "kernels/kernels.h"
#include "pixel/image.h"

/* What lies beyond the ends of a gradient. */
enum fbs_spread { FBS_SPREAD_PAD, FBS_SPREAD_REFLECT, FBS_SPREAD_REPEAT };

struct fbs_gradient_geometry {
    struct fbs_matrix to_unit; /* to where the gradient runs from 0 to 1: along x, or outwards */
    bool radial;
    enum fbs_spread spread;

    /* The circle at 0 of a radial one, in that space. The circle at 1 is the unit circle. */
    struct fbs_point focus;
    double focal_radius;
};

struct fbs_shader {
    struct fbs_object object;

    struct fbs_image *image; /* NULL for a gradient */
    bool smooth;
    bool placed; /* if not, a pixel of the image is a unit */
    struct fbs_matrix from_image;

    struct fbs_gradient_geometry geometry;
    bool opaque;
    fbs_color first;
    size_t step_count;
    struct fbs_ramp_step steps[];
};

static inline bool fbs_gradient_is_focal(const struct fbs_gradient_geometry *geometry)
{
    return geometry->focus.x != 0 || geometry->focus.y != 0 || geometry->focal_radius != 0;
}

/* These two are as the public functions that create shaders, with all that SVG adds. */
enum fbs_status fbs_shader_create_gradient(const struct fbs_gradient_geometry *geometry,
                                           const struct fbs_stop *stops, size_t count,
                                           struct fbs_shader **shader);
enum fbs_status fbs_shader_create_placed_pattern(struct fbs_image *image, bool smooth,
                                                 const struct fbs_matrix *from_image,
                                                 struct fbs_shader **shader);

#endif
