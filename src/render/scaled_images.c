#include "render/scaled_images.h"

#include "base/hash.h"

/* An image is steady if it was drawn alike this recently. A frame may be recorded and not rendered.
 */
#define STEADY_FRAMES 3

#define ROWS_PER_TASK 32

struct scaling {
    struct fbs_renderer *renderer;
    const struct fbs_list *list;
    const struct fbs_shading *shading;
    struct fbs_box box;
    struct fbs_image *scaled;
};

static enum fbs_status scale_rows(void *context, int task, int worker,
                                  struct fbs_cancel_check *cancel)
{
    const struct scaling *scaling = context;
    struct fbs_painter *painter = &scaling->renderer->workers[worker]->painter;
    struct fbs_box box = scaling->box;
    int width = box.x1 - box.x0, first = task * ROWS_PER_TASK;

    fbs_sampler_begin(&painter->sampler, scaling->shading, (struct fbs_span){box.x0, box.x1});
    for (int row = first; row < fbs_min(first + ROWS_PER_TASK, box.y1 - box.y0); row++) {
        /* Through a padded row, since the next of the image may be another thread's. */
        fbs_shade_row(&painter->sampler, box.x0, box.y0 + row, width, painter->colors.at);
        memcpy(scaling->scaled->pixels + (size_t)row * width, painter->colors.at,
               width * sizeof(fbs_color));
        if (fbs_cancel_requested(cancel, width * fbs_shading_cost(scaling->shading) / 8))
            return FBS_ERROR_INTERRUPTED;
    }
    return FBS_OK;
}

static enum fbs_status scale(struct scaling *scaling)
{
    struct fbs_renderer *renderer = scaling->renderer;
    struct fbs_job job = {scale_rows, scaling, (scaling->scaled->height - 1) / ROWS_PER_TASK + 1,
                          1};

    FBS_TRY(fbs_renderer_reserve_workers(
        renderer, &job, fbs_box_area(scaling->box) * fbs_shading_cost(scaling->shading) / 8));
    for (int i = 0; i < job.workers; i++)
        FBS_TRY(fbs_painter_reserve(&renderer->workers[i]->painter, scaling->list,
                                    fbs_band_stride(scaling->box.x1), 1));
    return fbs_parallel_for(&job, &renderer->canvas->cancel);
}

static enum fbs_status use_scaled_image(struct fbs_renderer *renderer, const struct fbs_list *list,
                                        struct fbs_shading *shading, struct fbs_box box)
{
    struct fbs_resource_key key = {FBS_RESOURCE_SCALED_IMAGE, FBS_HASH(shading->hash, box)};
    size_t bytes = (size_t)fbs_box_area(box) * sizeof(fbs_color);
    bool wanted;
    struct fbs_image *scaled =
        fbs_resources_find(&renderer->resources, key, STEADY_FRAMES, bytes, &wanted);

    /* Without the memory, the image is filtered as it is painted. */
    if (wanted && fbs_image_allocate(box.x1 - box.x0, box.y1 - box.y0, &scaled) == FBS_OK) {
        enum fbs_status status = scale(&(struct scaling){renderer, list, shading, box, scaled});

        if (status != FBS_OK) {
            fbs_image_release(scaled);
            return status;
        }
        scaled = fbs_resources_keep(&renderer->resources, key, &scaled->object, bytes);
    }
    if (scaled)
        fbs_shading_show_pixels(shading, scaled, box);
    return FBS_OK;
}

enum fbs_status fbs_use_scaled_images(struct fbs_renderer *renderer, struct fbs_list *list,
                                      const struct fbs_region *region)
{
    for (size_t i = 0; FBS_WITH_CACHES && list->has_filter && i < list->count; i++) {
        const struct fbs_item *item = &list->items[i];
        struct fbs_box box = fbs_item_box(item);
        /* A thin stroke or a flood may paint few of the pixels of its box. */
        bool filled = item->kind == FBS_ITEM_RECT || item->kind == FBS_ITEM_OVAL ||
                      (item->kind == FBS_ITEM_AREA && !item->outline->pen);

        if (item->shading && item->shading->kind == FBS_SHADE_FILTERED && filled &&
            !fbs_box_is_empty(box) && fbs_region_touches(region, box) && !fbs_list_hides(list, i))
            FBS_TRY(use_scaled_image(renderer, list, item->shading, box));
    }
    return FBS_OK;
}
