#include "render/layers.h"

#include "base/feature.h"
#include "render/bands.h"
#include "render/filters.h"
#include "render/prepare.h"
#include "render/scaled_images.h"

/* The layer that item `i` shows in `region`, if it has yet to be rendered; else NULL. */
static struct fbs_layer *find_pending(const struct fbs_list *list, size_t i,
                                      const struct fbs_region *region)
{
    const struct fbs_item *item = &list->items[i];

    if (!item->shading || item->shading->kind != FBS_SHADE_LAYER || fbs_list_hides(list, i))
        return NULL;
    return list->has_flood || fbs_region_touches(region, fbs_item_box(item)) ? item->shading->layer
                                                                             : NULL;
}

static size_t count_bytes(struct fbs_box box)
{
    return (size_t)fbs_box_area(box) * sizeof(fbs_color);
}

/* Gives the item its layer's pixels if they have been kept. If not, `wanted` says whether to keep
 * them. */
static bool use_kept(struct fbs_renderer *renderer, const struct fbs_item *item, bool *wanted)
{
    const struct fbs_layer *layer = item->shading->layer;
    const struct fbs_image *image = fbs_resources_find(
        &renderer->resources, (struct fbs_resource_key){FBS_RESOURCE_LAYER, layer->hash},
        UINT64_MAX, count_bytes(layer->result), wanted);

    /* A blur costs so much that it is kept from the first. */
    *wanted |= layer->blur.x > 0 || layer->blur.y > 0 || layer->shadow_color;
    if (image)
        fbs_shading_show_pixels(item->shading, image, fbs_item_box(item));
    return image;
}

enum fbs_status fbs_check_list(struct fbs_renderer *renderer, struct fbs_list *list,
                               const struct fbs_region *region)
{
    FBS_TRY(fbs_prepare_outlines(renderer, list, region));
    for (size_t i = 0; list->has_layers && i < list->count; i++) {
        struct fbs_layer *layer = find_pending(list, i, region);
        bool wanted;

        if (!layer || use_kept(renderer, &list->items[i], &wanted))
            continue;

        struct fbs_region content = {1, {layer->content}};
        struct fbs_box largest = fbs_box_join(layer->blurred, layer->result);

        FBS_TRY(fbs_check_image_size(largest.x1 - largest.x0, largest.y1 - largest.y0,
                                     FBS_MAX_IMAGE_PIXELS));
        for (; layer; layer = layer->mask)
            FBS_TRY(fbs_check_list(renderer, &layer->list, &content));
    }
    return FBS_OK;
}

/* Paints a layer's items over `tile`'s box, and applies its mask. */
static enum fbs_status paint_tile(struct fbs_renderer *renderer, struct fbs_layer *layer,
                                  struct fbs_tile *tile)
{
    struct fbs_box box = tile->box;
    struct fbs_tile mask = {box, NULL};

    FBS_TRY(fbs_tile_allocate(tile));

    struct fbs_surface surface = {.pixels = (uint8_t *)tile->image->pixels,
                                  .stride = (size_t)tile->image->width * sizeof(fbs_color),
                                  .left = box.x0,
                                  .top = box.y0,
                                  .layout = *fbs_format_layout(FBS_FORMAT_ARGB8888)};
    struct fbs_box frame = {0, 0, layer->view.x1, layer->view.y1};

    FBS_TRY(fbs_render_list(renderer, &layer->list,
                            layer->list.has_flood ? fbs_box_join(frame, box)
                                                  : (struct fbs_box){0, 0, box.x1, box.y1},
                            &surface, &(struct fbs_region){1, {box}}));
    if (!layer->mask)
        return FBS_OK;

    enum fbs_status status = paint_tile(renderer, layer->mask, &mask);

    if (status == FBS_OK)
        fbs_apply_mask(tile, &mask, layer->mask->by_luminance);
    fbs_image_release(mask.image);
    return status;
}

/* Whatever happens, the caller releases the tile's image. */
static enum fbs_status render_tile(struct fbs_renderer *renderer, struct fbs_layer *layer,
                                   struct fbs_tile *tile)
{
    *tile = (struct fbs_tile){layer->content, NULL};
    FBS_TRY(paint_tile(renderer, layer, tile));
    if (layer->blur.x > 0 || layer->blur.y > 0)
        FBS_TRY(fbs_blur(renderer, tile, layer->blur,
                         layer->shadow_color ? layer->blurred : layer->result));
    if (layer->shadow_color)
        FBS_TRY(fbs_add_shadow(renderer, tile, layer));
    fbs_unpremultiply_tile(tile);
    if (layer->alpha_boost > 0)
        fbs_scale_tile_alpha(tile, 1 + layer->alpha_boost);
    return FBS_OK;
}

static enum fbs_status render_layer(struct fbs_renderer *renderer, const struct fbs_item *item)
{
    FBS_NEEDS(LAYERS);

    struct fbs_layer *layer = item->shading->layer;
    struct fbs_tile tile;
    bool wanted;

    if (use_kept(renderer, item, &wanted))
        return FBS_OK;

    enum fbs_status status = render_tile(renderer, layer, &tile);

    if (status == FBS_OK)
        status = fbs_list_retain(&renderer->canvas->list, &tile.image->object);
    if (status == FBS_OK)
        fbs_shading_show_pixels(item->shading, tile.image, fbs_item_box(item));
    if (status == FBS_OK && wanted)
        fbs_resources_keep(&renderer->resources,
                           (struct fbs_resource_key){FBS_RESOURCE_LAYER, layer->hash},
                           &tile.image->object, count_bytes(tile.box));
    else
        fbs_image_release(tile.image);
    return status;
}

enum fbs_status fbs_render_list(struct fbs_renderer *renderer, struct fbs_list *list,
                                struct fbs_box frame, const struct fbs_surface *surface,
                                const struct fbs_region *region)
{
    FBS_TRY(fbs_prepare_outlines(renderer, list, region));
    for (size_t i = 0; list->has_layers && i < list->count; i++) {
        const struct fbs_layer *layer = find_pending(list, i, region);

        if (layer && fbs_cancel_requested(&renderer->canvas->cancel,
                                          2000 + 4 * fbs_box_area(layer->blurred)))
            return fbs_fail(FBS_ERROR_INTERRUPTED, "the frame was abandoned");
        if (layer)
            FBS_TRY(render_layer(renderer, &list->items[i]));
    }
    FBS_TRY(fbs_use_scaled_images(renderer, list, region));
    return fbs_paint_bands(renderer, list, frame, surface, region);
}
