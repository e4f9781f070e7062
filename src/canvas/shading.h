/*
 * A shading is a gradient, an image or the colours of a triangle, with its transform to device
 * pixels. The colour of each pixel depends only on the position of its centre.
 */
#ifndef FBS_CANVAS_SHADING_H
#define FBS_CANVAS_SHADING_H

#include "canvas/image_choice.h"
#include "canvas/shader.h"

enum fbs_shading_kind {
    FBS_SHADE_GRADIENT,
    FBS_SHADE_NEAREST,
    FBS_SHADE_FILTERED,
    FBS_SHADE_TRIANGLE,
    FBS_SHADE_LAYER, /* it becomes FBS_SHADE_NEAREST once it is rendered */
};

struct fbs_shading {
    enum fbs_shading_kind kind;
    bool opaque;                /* known to be, everywhere */
    struct fbs_matrix to_paint; /* from device coordinates */
    uint64_t hash;
    union {
        const struct fbs_shader *gradient;
        struct fbs_layer *layer;
        struct {
            const struct fbs_image *image;
            bool tiled;             /* if not, its border goes on outwards */
            struct fbs_point reach; /* half of the box that is averaged, in the image's pixels */
        };
        fbs_color corners[3]; /* at (0, 0), (1, 0) and (0, 1) */
    };
};

/* Each takes the map from the paint's own coordinates to the device's, and borrows its object. */
enum fbs_status fbs_shading_from_shader(struct fbs_shading *shading,
                                        const struct fbs_shader *shader,
                                        const struct fbs_matrix *to_device);
enum fbs_status fbs_shading_from_image(struct fbs_shading *shading, struct fbs_image *image,
                                       const struct fbs_matrix *to_device);
void fbs_shading_from_copy(struct fbs_shading *shading, const struct fbs_image_view *view,
                           const struct fbs_image_copy *copy);
void fbs_shading_from_triangle(struct fbs_shading *shading, const fbs_color corners[3],
                               const struct fbs_matrix *to_device);

/* Makes it a copy of `image`, which has its colours for `box`. Its hash stays. */
static inline void fbs_shading_show_pixels(struct fbs_shading *shading,
                                           const struct fbs_image *image, struct fbs_box box)
{
    shading->kind = FBS_SHADE_NEAREST;
    shading->to_paint = (struct fbs_matrix){1, 0, 0, 1, -box.x0, -box.y0};
    shading->image = image;
    shading->tiled = false;
}

#endif
