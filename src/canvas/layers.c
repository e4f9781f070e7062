/* Saves and restores a canvas's state. The restore that ends a layer turns its items into one. */
#include "canvas/layers.h"

#include "base/feature.h"
#include "base/hash.h"
#include "canvas/request.h"

/* A layer's own coordinates must fit an item's box, and the guard box. */
#define LARGEST_VIEW 32000

struct fbs_open_layer {
    struct fbs_layer layer;
    enum fbs_layer_role role;
    struct fbs_list outer;  /* as it was; only its count and its summary are of use */
    struct fbs_state state; /* as it was, for the finished layer to be drawn in */
    size_t depth;           /* of saved states */
    int shift_x, shift_y;   /* from the outer coordinates to the layer's */
};

enum fbs_status fbs_canvas_save(struct fbs_canvas *canvas)
{
    if (canvas->saved_count == FBS_MAX_SAVES)
        return fbs_fail(FBS_ERROR_LIMIT, "saved states are over the limit of %d", FBS_MAX_SAVES);
    FBS_TRY(FBS_RESERVE(canvas->saved, canvas->saved_capacity, canvas->saved_count + 1));
    canvas->saved[canvas->saved_count++] = canvas->state;
    return FBS_OK;
}

/* The spread of a Gaussian along the device's axes. */
static struct fbs_point map_blur(const struct fbs_matrix *m, struct fbs_point blur)
{
    return (struct fbs_point){
        fbs_clamp(fbs_length((struct fbs_point){m->a * blur.x, m->c * blur.y}), 0, FBS_MAX_BLUR),
        fbs_clamp(fbs_length((struct fbs_point){m->b * blur.x, m->d * blur.y}), 0, FBS_MAX_BLUR)};
}

static struct fbs_box spread(struct fbs_box box, struct fbs_point blur)
{
    int x = fbs_blur_reach(blur.x), y = fbs_blur_reach(blur.y);

    return (struct fbs_box){box.x0 - x, box.y0 - y, box.x1 + x, box.y1 + y};
}

static void set_filters(struct fbs_layer *layer, const struct fbs_layer_style *style,
                        const struct fbs_matrix *matrix)
{
    struct fbs_point offset = fbs_map_vector(matrix, style->shadow_offset);

    layer->blur = map_blur(matrix, style->blur);
    layer->shadow_only = style->shadow_only;
    layer->alpha_boost = fbs_clamp(style->alpha_boost, 0, 255);
    if (style->shadow_color >> 24 == 0)
        return;
    layer->shadow_color = style->shadow_color;
    layer->shadow_blur = map_blur(matrix, style->shadow_blur);
    layer->shadow_x = fbs_round(fbs_clamp(offset.x, -FBS_MAX_SHADOW_OFFSET, FBS_MAX_SHADOW_OFFSET));
    layer->shadow_y = fbs_round(fbs_clamp(offset.y, -FBS_MAX_SHADOW_OFFSET, FBS_MAX_SHADOW_OFFSET));
}

/* The part of a layer that its filters can bring into `box`. */
static struct fbs_box find_source(const struct fbs_layer *layer, struct fbs_box box)
{
    struct fbs_box cast =
        spread(fbs_box_move(box, -layer->shadow_x, -layer->shadow_y), layer->shadow_blur);

    return spread(fbs_box_join(box, cast), layer->blur);
}

static enum fbs_status check_layer(const struct fbs_canvas *canvas,
                                   const struct fbs_layer_style *style)
{
    const struct fbs_point lengths[] = {style->blur, style->shadow_blur, style->shadow_offset};

    for (size_t i = 0; i < FBS_COUNT(lengths); i++)
        if (!fbs_point_is_within(lengths[i], FBS_MAX_COORDINATE))
            return fbs_out_of_range();
    if (canvas->saved_count == (canvas->state.layer ? canvas->state.layer->depth : 0))
        return fbs_fail(FBS_ERROR_ARGUMENT, "a layer needs a saved state of its own");
    if (style->role != FBS_LAYER_PICTURE && !canvas->state.layer && !canvas->discarded)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a mask needs a layer round it");
    return FBS_OK;
}

enum fbs_status fbs_canvas_begin_layer(struct fbs_canvas *canvas,
                                       const struct fbs_layer_style *style)
{
    FBS_NEEDS(LAYERS);

    struct fbs_state *state = &canvas->state;

    FBS_TRY(check_layer(canvas, style));
    FBS_TRY(fbs_count_shape(canvas));
    if (canvas->discarded)
        return FBS_OK;

    struct fbs_open_layer *open = fbs_arena_take(&canvas->list.arena, sizeof *open);

    if (!open)
        return FBS_ERROR_MEMORY;
    *open = (struct fbs_open_layer){.layer.by_luminance = style->role == FBS_LAYER_LUMINANCE_MASK,
                                    .role = style->role,
                                    .outer = canvas->list,
                                    .state = *state,
                                    .depth = canvas->saved_count};
    if (style->role == FBS_LAYER_PICTURE)
        set_filters(&open->layer, style, &state->matrix);

    struct fbs_box origin = find_source(&open->layer, (struct fbs_box){0});

    open->shift_x = -origin.x0;
    open->shift_y = -origin.y0;
    open->layer.view =
        fbs_box_move(find_source(&open->layer, state->view), open->shift_x, open->shift_y);
    if (fbs_max(open->layer.view.x1, open->layer.view.y1) > LARGEST_VIEW)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "a layer and the reach of its blurs are over the limit of %d pixels a side",
                        LARGEST_VIEW);
    *state = (struct fbs_state){.matrix = state->matrix,
                                .hidden = state->hidden,
                                .opacity = 1,
                                .item_opacity = FBS_FULL_ALPHA,
                                .view = open->layer.view,
                                .layer = open};
    state->matrix.e += open->shift_x;
    state->matrix.f += open->shift_y;
    fbs_list_copy_summary(&canvas->list, &(struct fbs_list){0});
    return FBS_OK;
}

enum fbs_status fbs_canvas_save_layer(struct fbs_canvas *canvas, const struct fbs_effects *effects)
{
    struct fbs_effects given = effects ? *effects : (struct fbs_effects){0};

    if (given.blur < 0 || given.shadow_blur < 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a blur may not be negative");
    FBS_TRY(fbs_canvas_save(canvas));

    enum fbs_status status = fbs_canvas_begin_layer(
        canvas, &(struct fbs_layer_style){.blur = {given.blur, given.blur},
                                          .shadow_color = given.shadow_color,
                                          .shadow_offset = given.shadow_offset,
                                          .shadow_blur = {given.shadow_blur, given.shadow_blur}});

    if (status != FBS_OK)
        canvas->saved_count--;
    return status;
}

/* Moves the layer's items from the end of the canvas's list into one of its own. */
static enum fbs_status take_items(struct fbs_list *list, struct fbs_open_layer *open)
{
    struct fbs_list *own = &open->layer.list, all = *list;
    size_t first = open->outer.count;

    *own = (struct fbs_list){.count = all.count - first};
    fbs_list_copy_summary(own, &all);
    fbs_list_copy_summary(list, &open->outer);
    list->count = first;
    if (own->count == 0)
        return FBS_OK;
    own->items = fbs_arena_copy(&list->arena, all.items + first, own->count * sizeof *own->items);
    if (!own->items)
        return FBS_ERROR_MEMORY;
    for (size_t i = 0; i < own->count; i++)
        own->items[i].clip -= own->items[i].clip ? (uint32_t)first : 0;
    for (int i = 0; i < own->occluder_count; i++)
        own->occluders[i].position -= first;
    return FBS_OK;
}

static struct fbs_box join_if_any(struct fbs_box a, struct fbs_box b)
{
    return fbs_box_is_empty(a) ? b : fbs_box_is_empty(b) ? a : fbs_box_join(a, b);
}

/* Sets its boxes and its hash. `shown` is the outer view, in the layer's coordinates. */
static void measure(struct fbs_layer *layer, struct fbs_box shown)
{
    uint64_t hash = layer->mask ? layer->mask->hash : 0;

    for (size_t i = 0; i < layer->list.count; i++) {
        const struct fbs_item *item = &layer->list.items[i];

        hash = fbs_hash_word(hash, fbs_item_hash(item, item->clip));
        if (!item->mask_depth)
            layer->content = join_if_any(layer->content, fbs_item_box(item));
    }
    if (layer->mask)
        layer->content = fbs_box_intersect(layer->content, layer->mask->content);
    if (!fbs_box_is_empty(layer->content)) {
        layer->blurred = fbs_box_intersect(spread(layer->content, layer->blur), layer->view);

        struct fbs_box shadow = fbs_box_move(spread(layer->blurred, layer->shadow_blur),
                                             layer->shadow_x, layer->shadow_y);

        layer->result =
            fbs_box_intersect(join_if_any(layer->shadow_only ? (struct fbs_box){0} : layer->blurred,
                                          layer->shadow_color ? shadow : (struct fbs_box){0}),
                              shown);
    }

    double numbers[] = {layer->blur.x,        layer->blur.y,      layer->shadow_blur.x,
                        layer->shadow_blur.y, layer->shadow_x,    layer->shadow_y,
                        layer->shadow_color,  layer->shadow_only, layer->by_luminance,
                        layer->alpha_boost};

    layer->hash = FBS_HASH(FBS_HASH(hash, numbers), layer->result);
}

static enum fbs_status add_item(struct fbs_canvas *canvas, struct fbs_open_layer *open)
{
    struct fbs_box box = fbs_box_move(open->layer.result, -open->shift_x, -open->shift_y);
    struct fbs_request request = {.style = &(struct fbs_style){.mode = FBS_MODE_OVER},
                                  .color = FBS_WHITE};

    if (fbs_box_is_empty(box))
        return FBS_OK;
    FBS_TRY(fbs_list_reserve(&canvas->list));
    if (!fbs_request_shading(canvas, &request, NULL))
        return FBS_ERROR_MEMORY;
    *request.shading = (struct fbs_shading){
        .kind = FBS_SHADE_LAYER, .hash = open->layer.hash, .layer = &open->layer};
    fbs_request_item(canvas, &request, FBS_ITEM_RECT, box)->rect = (struct fbs_fixed_rect){
        box.x0 * FBS_ONE, box.y0 * FBS_ONE, box.x1 * FBS_ONE, box.y1 * FBS_ONE};
    canvas->list.has_layers = true;
    return FBS_OK;
}

static enum fbs_status end_layer(struct fbs_canvas *canvas, struct fbs_open_layer *open)
{
    canvas->state = open->state;
    FBS_TRY(take_items(&canvas->list, open));
    measure(&open->layer, fbs_box_move(canvas->state.view, open->shift_x, open->shift_y));
    if (open->role == FBS_LAYER_PICTURE)
        return add_item(canvas, open);
    canvas->state.layer->layer.mask = &open->layer;
    return FBS_OK;
}

enum fbs_status fbs_canvas_restore(struct fbs_canvas *canvas)
{
    struct fbs_open_layer *open = canvas->state.layer;

    if (canvas->saved_count == 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no saved state to restore");

    enum fbs_status status =
        open && open->depth == canvas->saved_count ? end_layer(canvas, open) : FBS_OK;

    canvas->state = canvas->saved[--canvas->saved_count];
    return status;
}
