#include "canvas/list.h"

#include "base/budget.h"
#include "base/hash.h"
#include "geometry/path.h"

static void release_objects(struct fbs_list *list)
{
    while (list->retained_count > 0)
        fbs_object_release(list->retained[--list->retained_count]);
}

void fbs_list_copy_summary(struct fbs_list *list, const struct fbs_list *from)
{
    list->mask_depth = from->mask_depth;
    list->has_outlines = from->has_outlines;
    list->has_dashes = from->has_dashes;
    list->has_flood = from->has_flood;
    list->has_filter = from->has_filter;
    list->has_layers = from->has_layers;
    list->occluder_count = from->occluder_count;
    memcpy(list->occluders, from->occluders, from->occluder_count * sizeof *list->occluders);
}

void fbs_list_clear(struct fbs_list *list, fbs_color background)
{
    release_objects(list);
    fbs_arena_reset(&list->arena);
    list->count = 0;
    list->last_pen = NULL;
    list->last_points = (struct fbs_points){0};
    list->background = background;
    fbs_list_copy_summary(list, &(struct fbs_list){0});
}

void fbs_list_finish(struct fbs_list *list)
{
    release_objects(list);
    fbs_arena_finish(&list->arena);
    free(list->retained);
    fbs_budget_free(list->items, list->capacity * sizeof *list->items);
    *list = (struct fbs_list){0};
}

enum fbs_status fbs_list_grow(struct fbs_list *list)
{
    size_t capacity = fbs_grown_capacity(list->capacity);
    size_t bytes = (capacity - list->capacity) * sizeof *list->items;

    FBS_TRY(fbs_budget_acquire(bytes));

    enum fbs_status status = FBS_RESERVE(list->items, list->capacity, capacity);

    if (status != FBS_OK)
        fbs_budget_release(bytes);
    return status;
}

enum fbs_status fbs_list_retain(struct fbs_list *list, struct fbs_object *object)
{
    FBS_TRY(FBS_RESERVE(list->retained, list->retained_capacity, list->retained_count + 1));
    fbs_object_retain(object);
    list->retained[list->retained_count++] = object;
    return FBS_OK;
}

void fbs_list_note_occluder(struct fbs_list *list)
{
    const struct fbs_item *item = &list->items[list->count - 1];
    bool opaque = item->shading ? item->shading->opaque : item->color >> 24 == 255;

    if (!opaque || item->opacity < FBS_FULL_ALPHA || item->clip || item->mode == FBS_MODE_XOR)
        return;
    if (list->occluder_count == FBS_MAX_OCCLUDERS)
        memmove(list->occluders, list->occluders + 1,
                --list->occluder_count * sizeof *list->occluders);
    list->occluders[list->occluder_count++] =
        (struct fbs_occluder){fbs_rect_inner_box(&item->rect), list->count - 1};
}

static uint64_t hash_shape(uint64_t hash, const struct fbs_shape *shape)
{
    hash = fbs_hash_word(hash, shape->kind);
    switch (shape->kind) {
    case FBS_POINT:
        return FBS_HASH(hash, shape->point);
    case FBS_LINE:
        return FBS_HASH(hash, shape->line);
    case FBS_RECT:
        return FBS_HASH(hash, shape->rect);
    case FBS_CIRCLE:
        return FBS_HASH(hash, shape->circle);
    case FBS_ELLIPSE:
        return FBS_HASH(hash, shape->ellipse);
    case FBS_ARC:
        return FBS_HASH(hash, shape->arc);
    case FBS_PATH:
        return fbs_hash_word(hash, shape->path->object.hash);
    default:
        return fbs_hash_bytes(hash, shape->points.at,
                              shape->points.count * sizeof(struct fbs_point));
    }
}

uint64_t fbs_outline_hash(const struct fbs_outline *outline)
{
    const struct fbs_pen *pen = outline->pen;
    uint64_t hash = fbs_hash_bytes(outline->placement << 1 | outline->crisp, outline->matrix,
                                   offsetof(struct fbs_matrix, e));

    hash = hash_shape(hash, &outline->shape);
    if (!pen)
        return hash;

    double numbers[] = {pen->width, pen->cap, pen->join, pen->miter_limit, pen->dash_offset};

    return fbs_hash_bytes(FBS_HASH(hash, numbers), pen->dashes, pen->dash_count * sizeof(double));
}

static uint64_t hash_geometry(uint64_t hash, const struct fbs_item *item)
{
    const struct fbs_flood_seed *seed = &item->flood;

    switch (item->kind) {
    case FBS_ITEM_RECT:
        return FBS_HASH(hash, item->rect);
    case FBS_ITEM_OVAL:
        return FBS_HASH(hash, item->oval);
    case FBS_ITEM_CRISP_RING:
        return FBS_HASH(hash, *item->ring);
    case FBS_ITEM_HAIRLINE_ELLIPSE:
        return FBS_HASH(hash, item->ellipse);
    case FBS_ITEM_HAIRLINE:
        return FBS_HASH(hash, item->line);
    case FBS_ITEM_FLOOD:
        return FBS_HASH(
            hash, ((int64_t[]){seed->x, seed->y, seed->boundary, seed->bounded, seed->diagonal}));
    default:
        return FBS_HASH(fbs_hash_word(hash, fbs_outline_hash(item->outline)),
                        *item->outline->matrix);
    }
}

uint64_t fbs_item_hash(const struct fbs_item *item, uint64_t clip)
{
    struct fbs_box box = fbs_item_limit(item);
    uint64_t words[] = {
        item->kind | item->mode << 8 | item->rule << 16 | (uint64_t)item->mask_depth << 24,
        (uint64_t)item->color << 32 | item->opacity, item->shading ? item->shading->hash : 0, clip};

    return hash_geometry(FBS_HASH(FBS_HASH(0, box), words), item);
}
