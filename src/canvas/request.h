/*
 * The steps by which a drawing call becomes an item of the display list: validate, measure, resolve
 * the paint, append. They are inline so that small shapes stay cheap.
 */
#ifndef FBS_CANVAS_REQUEST_H
#define FBS_CANVAS_REQUEST_H

#include "base/color.h"
#include "canvas/canvas.h"
#include "canvas/measure.h"
#include "canvas/state.h"

/* One fill, stroke or clip on its way into the list. */
struct fbs_request {
    const struct fbs_shape *shape;
    struct fbs_measure measure; /* before placement */
    const struct fbs_style *style;
    const struct fbs_pen *pen; /* NULL for a fill */
    enum fbs_placement placement;
    fbs_color color;
    struct fbs_shading *shading;
    bool is_clip;
};

FBS_INLINE enum fbs_status fbs_count_shape(struct fbs_canvas *canvas)
{
    if (canvas->shapes == FBS_MAX_SHAPES)
        return fbs_fail(FBS_ERROR_LIMIT, "the frame is over the limit of 4 million shapes");
    canvas->shapes++;
    return FBS_OK;
}

FBS_INLINE enum fbs_status fbs_check_style(const struct fbs_style *style)
{
    if ((unsigned)style->mode > FBS_MODE_XOR || (unsigned)style->rule > FBS_RULE_EVENODD)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the mode or the fill rule is unknown");
    return FBS_OK;
}

/* Counts the shape and measures it. `visible` is false if it is known to draw nothing. */
FBS_INLINE enum fbs_status fbs_request_start(struct fbs_canvas *canvas, struct fbs_request *request,
                                             const struct fbs_shape *shape,
                                             const struct fbs_style *style, bool *visible)
{
    *visible = false;
    FBS_TRY(fbs_check_style(style));
    FBS_TRY(fbs_count_shape(canvas));
    FBS_TRY(fbs_measure_shape(shape, &canvas->state.matrix, &request->measure));
    request->shape = shape;
    request->style = style;
    request->pen = NULL;
    request->placement = FBS_PLACE_AS_IS;
    request->color = FBS_WHITE;
    request->shading = NULL;
    request->is_clip = false;
    *visible = !request->measure.empty && !canvas->state.hidden;
    return FBS_OK;
}

/* The list must have room for it. The caller fills in the geometry. */
FBS_INLINE struct fbs_item *fbs_request_item(struct fbs_canvas *canvas,
                                             const struct fbs_request *request,
                                             enum fbs_item_kind kind, struct fbs_box box)
{
    struct fbs_item *item = &canvas->list.items[canvas->list.count++];

    fbs_item_set_box(item, box);
    item->kind = (uint8_t)kind;
    item->mode = (uint8_t)request->style->mode;
    item->rule = (uint8_t)(request->pen ? FBS_RULE_NONZERO : request->style->rule);
    item->outlined = item->in_parts = false;
    item->mask_depth = 0;
    item->clip = canvas->state.clip;
    item->color = request->color;
    item->opacity = canvas->state.item_opacity;
    item->shading = request->shading;
    if (item->shading && item->shading->kind == FBS_SHADE_FILTERED)
        canvas->list.has_filter = true;
    return item;
}

/* Room for a shading, which the request then uses; `object` is what it will borrow, if anything. */
static inline struct fbs_shading *fbs_request_shading(struct fbs_canvas *canvas,
                                                      struct fbs_request *request,
                                                      struct fbs_object *object)
{
    struct fbs_shading *shading = fbs_arena_take(&canvas->list.arena, sizeof *shading);

    request->shading = shading;
    return !object || fbs_list_retain(&canvas->list, object) == FBS_OK ? shading : NULL;
}

FBS_INLINE enum fbs_status fbs_request_paint(struct fbs_canvas *canvas, struct fbs_request *request,
                                             const struct fbs_paint *paint)
{
    request->color = paint->kind == FBS_PAINT_COLOR ? paint->color : FBS_WHITE;
    request->shading = NULL;
    if (paint->kind == FBS_PAINT_COLOR)
        return FBS_OK;
    if (paint->kind != FBS_PAINT_SHADER || !paint->shader)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a paint has neither a colour nor a shader");

    struct fbs_shading *shading = fbs_request_shading(canvas, request, &paint->shader->object);

    return shading ? fbs_shading_from_shader(shading, paint->shader, &canvas->state.matrix)
                   : FBS_ERROR_MEMORY;
}

/* Adds the cheapest kind of item that draws the request exactly, or none if it cannot show. */
enum fbs_status fbs_request_add(struct fbs_canvas *canvas, const struct fbs_request *request);

#endif
