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
    list->has_outlines = list->has_dashes = list->has_flood = false;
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
