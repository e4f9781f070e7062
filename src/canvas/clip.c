/* Recording clips: a box of whole pixels only narrows the view, and any other shape is a mask. */
#include "canvas/request.h"

/* Adds the clip's shape like any fill. `view` is set to the pixels that it leaves. */
static enum fbs_status add_clip(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                const struct fbs_style *style, struct fbs_box *view)
{
    struct fbs_list *list = &canvas->list;
    size_t index = list->count;
    int depth = canvas->state.clip ? list->items[canvas->state.clip - 1].mask_depth + 1 : 1;
    struct fbs_request request;
    bool visible;

    if (shape->kind < FBS_POLYGON)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a clip needs a closed shape");
    if (depth > FBS_MAX_MASK_DEPTH)
        return fbs_fail(FBS_ERROR_LIMIT, "nested clips are over the limit of %d",
                        FBS_MAX_MASK_DEPTH);
    FBS_TRY(fbs_request_start(canvas, &request, shape, style, &visible));
    request.is_clip = true;
    if (visible)
        FBS_TRY(fbs_request_add(canvas, &request));
    if (list->count == index)
        return FBS_OK;

    struct fbs_item *item = &list->items[index];

    *view = fbs_item_box(item);
    if (fbs_item_fills_box(item)) {
        list->count--;
        return FBS_OK;
    }
    item->opacity = FBS_FULL_ALPHA;
    item->mask_depth = (uint8_t)depth;
    list->mask_depth = fbs_max(list->mask_depth, depth);
    canvas->state.clip = (uint32_t)list->count;
    return FBS_OK;
}

void fbs_canvas_narrow(struct fbs_canvas *canvas, struct fbs_box box)
{
    struct fbs_state *state = &canvas->state;

    state->view = fbs_box_intersect(state->view, box);
    if (fbs_box_is_empty(state->view)) {
        state->view = (struct fbs_box){0};
        state->hidden = true;
    }
}

enum fbs_status fbs_canvas_clip(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                enum fbs_rule rule, bool crisp)
{
    struct fbs_box view = {0};
    enum fbs_status status =
        add_clip(canvas, shape, &(struct fbs_style){.rule = rule, .crisp = crisp}, &view);

    fbs_canvas_narrow(canvas, view);
    return status;
}
