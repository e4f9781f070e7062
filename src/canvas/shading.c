#include "canvas/shading.h"

#include "base/error.h"
#include "base/hash.h"
#include "geometry/matrix.h"

/*
 * An image is halved until the smaller reach is at most this, and the larger is within its limit.
 */
#define USUAL_REACH 4

static void place(struct fbs_shading *shading, enum fbs_shading_kind kind, uint64_t hash,
                  const struct fbs_matrix *to_device)
{
    shading->kind = kind;
    shading->to_paint = fbs_matrix_invert(to_device);
    shading->hash = fbs_hash_bytes(fbs_hash_word(hash, kind), to_device, sizeof *to_device);
}

static struct fbs_point find_reach(const struct fbs_matrix *m)
{
    return (struct fbs_point){fbs_length((struct fbs_point){m->a, m->c}) / 2,
                              fbs_length((struct fbs_point){m->b, m->d}) / 2};
}

/* A box one image pixel wide interpolates linearly, and a wider one averages by area. */
static enum fbs_status set_up_filter(struct fbs_shading *shading, struct fbs_image *image)
{
    struct fbs_point reach = find_reach(&shading->to_paint);

    while ((image->width > 1 || image->height > 1) &&
           (fbs_fmin(reach.x, reach.y) > USUAL_REACH ||
            fbs_fmax(reach.x, reach.y) > FBS_MAX_FILTER_REACH)) {
        FBS_TRY(fbs_image_halve(image));

        struct fbs_matrix shrink = {.a = (double)image->half->width / image->width,
                                    .d = (double)image->half->height / image->height};

        shading->to_paint = fbs_matrix_chain(&shading->to_paint, &shrink);
        reach = find_reach(&shading->to_paint);
        image = image->half;
    }
    shading->image = image;
    shading->reach = (struct fbs_point){fbs_clamp(reach.x, 0.5, FBS_MAX_FILTER_REACH),
                                        fbs_clamp(reach.y, 0.5, FBS_MAX_FILTER_REACH)};
    return FBS_OK;
}

static enum fbs_status place_image(struct fbs_shading *shading, struct fbs_image *image, bool tiled,
                                   bool smooth, const struct fbs_matrix *to_device)
{
    bool filtered = smooth && !fbs_matrix_keeps_pixels(to_device);

    place(shading, filtered ? FBS_SHADE_FILTERED : FBS_SHADE_NEAREST,
          fbs_hash_word(image->object.hash, tiled), to_device);
    shading->image = image;
    shading->tiled = tiled;
    shading->opaque = image->opaque;
    return filtered ? set_up_filter(shading, image) : FBS_OK;
}

enum fbs_status fbs_shading_from_image(struct fbs_shading *shading, struct fbs_image *image,
                                       const struct fbs_matrix *to_device)
{
    return place_image(shading, image, false, true, to_device);
}

enum fbs_status fbs_shading_from_shader(struct fbs_shading *shading,
                                        const struct fbs_shader *shader,
                                        const struct fbs_matrix *to_device)
{
    if (shader->image)
        return place_image(shading, shader->image, true, shader->smooth, to_device);
    place(shading, FBS_SHADE_GRADIENT, shader->object.hash, to_device);
    shading->to_paint = fbs_matrix_chain(&shading->to_paint, &shader->to_unit);
    shading->gradient = shader;
    shading->opaque = shader->opaque;
    return FBS_OK;
}

void fbs_shading_from_triangle(struct fbs_shading *shading, const fbs_color corners[3],
                               const struct fbs_matrix *to_device)
{
    place(shading, FBS_SHADE_TRIANGLE, fbs_hash_bytes(0, corners, sizeof shading->corners),
          to_device);
    shading->opaque = false;
    memcpy(shading->corners, corners, sizeof shading->corners);
}
