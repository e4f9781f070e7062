#include "canvas/shading.h"

#include "base/error.h"
#include "base/feature.h"
#include "base/hash.h"
#include "geometry/matrix.h"
#include "pixel/image_builder.h"

static void place(struct fbs_shading *shading, enum fbs_shading_kind kind, uint64_t hash,
                  const struct fbs_matrix *to_device)
{
    shading->kind = kind;
    shading->to_paint = fbs_matrix_invert(to_device);
    shading->hash = fbs_hash_bytes(fbs_hash_word(hash, kind), to_device, sizeof *to_device);
}

void fbs_shading_from_copy(struct fbs_shading *shading, const struct fbs_image_view *view,
                           const struct fbs_image_copy *copy)
{
    const struct fbs_image_spec *spec = &copy->spec;
    bool prefiltered = fbs_spec_is_prefiltered(spec);

    shading->to_paint = prefiltered ? (struct fbs_matrix){1, 0, 0, 1, -spec->box.x0, -spec->box.y0}
                                    : fbs_map_to_copy(view, spec->width, spec->height);

    bool unscaled = spec->width == view->width && spec->height == view->height &&
                    fbs_matrix_keeps_pixels(&view->to_device);

    shading->kind = prefiltered || unscaled || view->filter == FBS_FILTER_OFF ? FBS_SHADE_NEAREST
                                                                              : FBS_SHADE_FILTERED;
    shading->hash = FBS_HASH(
        fbs_hash_word(fbs_hash_word(copy->image->object.hash, shading->kind), view->filter),
        shading->to_paint);
    shading->image = copy->image;
    shading->tiled = false;
    shading->opaque = copy->image->opaque;
    shading->reach = view->filter == FBS_FILTER_ON && shading->kind == FBS_SHADE_FILTERED
                         ? fbs_filter_reach(&shading->to_paint)
                         : (struct fbs_point){0.5, 0.5};
}

static enum fbs_status place_image(struct fbs_shading *shading, struct fbs_image *image, bool tiled,
                                   bool smooth, const struct fbs_matrix *to_device)
{
    struct fbs_image_view view = {image->width, image->height,
                                  smooth ? FBS_FILTER_ON : FBS_FILTER_OFF, *to_device};
    struct fbs_image_spec spec = fbs_choose_half(&view);

    if (smooth)
        FBS_NEEDS(IMAGES);
    while (smooth && (image->width > spec.width || image->height > spec.height)) {
        struct fbs_image *half = image->half;

        if (!half)
            FBS_TRY(fbs_image_reduce(image, fbs_reduce_side(image->width, 1),
                                     fbs_reduce_side(image->height, 1), &half));
        image->half = half;
        image = half;
    }
    fbs_shading_from_copy(shading, &view, &(struct fbs_image_copy){spec, image});
    shading->hash = fbs_hash_word(shading->hash, tiled);
    shading->tiled = tiled;
    return FBS_OK;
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
    if (shader->image) {
        struct fbs_matrix map =
            shader->placed ? fbs_matrix_chain(&shader->from_image, to_device) : *to_device;

        return place_image(shading, shader->image, true, shader->smooth, &map);
    }
    place(shading, FBS_SHADE_GRADIENT, shader->object.hash, to_device);
    shading->to_paint = fbs_matrix_chain(&shading->to_paint, &shader->geometry.to_unit);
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
