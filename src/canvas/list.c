#include "canvas/list.h"

#include "base/budget.h"

static void release_objects(struct fbs_list *list)
{
    while (list->retained_count > 0)
        fbs_object_release(list->retained[--list->retained_count]);
}

void fbs_list_clear(struct fbs_list *list, fbs_color background)
{
    release_objects(list);
    fbs_arena_reset(&list->arena);
    list->count = 0;
    list->last_pen = NULL;
    list->last_points = (struct fbs_points){0};
    list->background = background;
    list->mask_depth = 0;
    list->has_outlines = list->has_dashes = list->has_flood = list->has_filter = false;
    list->occluder_count = 0;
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
