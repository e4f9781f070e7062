/* Paints: colours, gradients, patterns and images. */
#ifndef FBSCENE_PAINT_H
#define FBSCENE_PAINT_H

#include <fbscene/base.h>

#define FBS_MAX_IMAGE_PIXELS (64 * 1024 * 1024)
#define FBS_MAX_GRADIENT_STOPS 256

/* Images and shaders never change, and each is freed when its last user lets go. */
struct fbs_image;

/* A colour for each point of the plane, in the units of the shape that is painted with it. */
struct fbs_shader;

/*
 * Copies `height` unpadded rows of `width` pixels. The caller releases the image.
 * Errors: ARGUMENT, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_image_create(const fbs_color *pixels, int width, int height,
                                         struct fbs_image **image);

/* Stores its sides, in pixels. */
FBS_API void fbs_image_size(const struct fbs_image *image, int *width, int *height);

/* Lets go of it. A shader or a canvas that uses it keeps it alive. */
FBS_API void fbs_image_release(struct fbs_image *image);

struct fbs_stop {
    double offset; /* 0 to 1, and no less than the one before */
    fbs_color color;
};

/*
 * A gradient of `count` stops, which are copied, from offset 0 at `from` to 1 at `to`. The end
 * colours go on beyond the ends. The caller releases it. Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_shader_create_linear(struct fbs_point from, struct fbs_point to,
                                                 const struct fbs_stop *stops, size_t count,
                                                 struct fbs_shader **shader);

/* The same from the centre outwards. Errors: ARGUMENT, RANGE, LIMIT, MEMORY. */
FBS_API enum fbs_status fbs_shader_create_radial(struct fbs_point center, double radius,
                                                 const struct fbs_stop *stops, size_t count,
                                                 struct fbs_shader **shader);

/*
 * Tiles the plane from the origin with `image`, a unit to a pixel, and keeps the image alive. If
 * `smooth`, scaling filters it; if not, its pixels stay sharp. The caller releases it. Errors:
 * MEMORY.
 */
FBS_API enum fbs_status fbs_shader_create_pattern(struct fbs_image *image, bool smooth,
                                                  struct fbs_shader **shader);

/* Lets go of it. A canvas that has painted with it keeps it alive. */
FBS_API void fbs_shader_release(struct fbs_shader *shader);

/* How a paint combines with what is under it. */
enum fbs_mode { FBS_MODE_OVER, FBS_MODE_COPY, FBS_MODE_XOR };

enum fbs_paint_kind { FBS_PAINT_NONE, FBS_PAINT_COLOR, FBS_PAINT_SHADER };

struct fbs_paint {
    enum fbs_paint_kind kind;
    fbs_color color;           /* for FBS_PAINT_COLOR */
    struct fbs_shader *shader; /* for FBS_PAINT_SHADER */
};

/* A paint of one colour, 0xAARRGGBB. */
static inline struct fbs_paint fbs_solid(fbs_color color)
{
    struct fbs_paint paint = {FBS_PAINT_COLOR, color, NULL};
    return paint;
}

/* A paint that borrows `shader`. */
static inline struct fbs_paint fbs_shaded(struct fbs_shader *shader)
{
    struct fbs_paint paint = {FBS_PAINT_SHADER, 0, shader};

    return paint;
}

#endif
