/* Recording: each fill, stroke and clip becomes the cheapest kind of item that draws it exactly. */
#include "canvas/request.h"
#include "geometry/path.h"
#include "raster/line.h"

/* A rectangle of less than one part in this many of the canvas hides too little to look for. */
#define LEAST_OCCLUDER_SHARE 16

FBS_INLINE double place(double coordinate, enum fbs_placement placement)
{
    if (placement == FBS_PLACE_AS_IS)
        return coordinate;
    return (placement == FBS_PLACE_ROUNDED ? floor(coordinate + 0.5) : coordinate) + 0.5;
}

/* One side of a rectangle in fixed point, held between two pixel boundaries. */
FBS_INLINE int32_t place_side(const struct fbs_request *request, double side, int low, int high)
{
    int32_t fixed =
        (int32_t)(fbs_clamp(place(side, request->placement), low, high) * FBS_ONE + 0.5);

    return request->style->crisp ? (fixed + FBS_ONE / 2 - 1) & -FBS_ONE : fixed;
}

FBS_INLINE void add_rect(struct fbs_canvas *canvas, const struct fbs_request *request)
{
    struct fbs_box view = canvas->state.view;
    struct fbs_fixed_rect rect = {
        place_side(request, request->measure.bounds.x0, view.x0, view.x1),
        place_side(request, request->measure.bounds.y0, view.y0, view.y1),
        place_side(request, request->measure.bounds.x1, view.x0, view.x1),
        place_side(request, request->measure.bounds.y1, view.y0, view.y1)};
    struct fbs_box box = {rect.left >> FBS_FRACTION_BITS, rect.top >> FBS_FRACTION_BITS,
                          (rect.right + FBS_ONE - 1) >> FBS_FRACTION_BITS,
                          (rect.bottom + FBS_ONE - 1) >> FBS_FRACTION_BITS};

    if (rect.left >= rect.right || rect.top >= rect.bottom)
        return;
    fbs_request_item(canvas, request, FBS_ITEM_RECT, box)->rect = rect;
    if ((box.x1 - box.x0) * (box.y1 - box.y0) >=
            canvas->box.x1 * canvas->box.y1 / LEAST_OCCLUDER_SHARE &&
        !request->is_clip)
        fbs_list_note_occluder(&canvas->list);
}

FBS_INLINE void add_hairline_ellipse(struct fbs_canvas *canvas, const struct fbs_request *request,
                                     const struct fbs_ring *ring)
{
    struct fbs_pixel_ellipse ellipse = fbs_round_ellipse(ring->center, ring->radii);
    struct fbs_box box = fbs_box_intersect(fbs_pixel_ellipse_box(&ellipse), canvas->state.view);

    if (!fbs_box_is_empty(box))
        fbs_request_item(canvas, request, FBS_ITEM_HAIRLINE_ELLIPSE, box)->ellipse = ellipse;
}

/* The upright ring, disc or hairline that the request comes to, if it is one; not yet placed. */
FBS_INLINE bool find_ring(const struct fbs_request *request, struct fbs_ring *ring)
{
    const struct fbs_pen *pen = request->pen;

    if (!request->measure.upright_ellipse || (pen && fbs_pen_is_dashed(pen)) ||
        (request->shape->kind == FBS_ARC && fabs(request->shape->arc.sweep) < 360))
        return false;
    ring->center = request->measure.center;
    ring->radii = request->measure.radii;
    ring->hole = (struct fbs_point){0, 0};
    if (!pen || request->placement == FBS_PLACE_ROUNDED)
        return true;

    /* Only a circle's stroke has ellipses for sides. A hairline is stroked on the device. */
    struct fbs_point middle = ring->radii;
    struct fbs_ellipse ellipse;

    if (!fbs_shape_as_ellipse(request->shape, &ellipse) || middle.x == 0 ||
        (pen->width > 0 ? ellipse.rx != ellipse.ry : middle.x != middle.y))
        return false;

    struct fbs_point half = pen->width > 0 ? fbs_scale(middle, pen->width / 2 / ellipse.rx)
                                           : (struct fbs_point){0.5, 0.5};

    ring->radii = fbs_add(middle, half);
    if (half.x < middle.x)
        ring->hole = fbs_subtract(middle, half);
    return true;
}

static bool suits_oval_kernel(struct fbs_point radii)
{
    return fbs_fmin(radii.x, radii.y) >= FBS_OVAL_LEAST_RADIUS &&
           fbs_fmax(radii.x, radii.y) <= FBS_OVAL_GREATEST_RADIUS;
}

static enum fbs_status add_ring(struct fbs_canvas *canvas, const struct fbs_request *request,
                                struct fbs_ring *ring)
{
    ring->center = (struct fbs_point){place(ring->center.x, request->placement),
                                      place(ring->center.y, request->placement)};
    if (request->placement == FBS_PLACE_ROUNDED)
        ring->radii = (struct fbs_point){fbs_round(ring->radii.x), fbs_round(ring->radii.y)};

    struct fbs_box box =
        fbs_touched_pixels(fbs_bounds_around(ring->center, ring->radii), canvas->state.view);

    if (fbs_box_is_empty(box))
        return FBS_OK;
    if (request->style->crisp) {
        const struct fbs_ring *listed = fbs_arena_copy(&canvas->list.arena, ring, sizeof *ring);

        if (!listed)
            return FBS_ERROR_MEMORY;
        fbs_request_item(canvas, request, FBS_ITEM_CRISP_RING, box)->ring = listed;
        return FBS_OK;
    }

    struct fbs_point center = fbs_scale(ring->center, 1 << FBS_OVAL_CENTER_BITS);

    fbs_request_item(canvas, request, FBS_ITEM_OVAL, box)->oval =
        (struct fbs_oval){fbs_round(center.x),  fbs_round(center.y), (float)ring->radii.x,
                          (float)ring->radii.y, (float)ring->hole.x, (float)ring->hole.y};
    return FBS_OK;
}

static bool is_same_pen(const struct fbs_pen *a, const struct fbs_pen *b)
{
    return a->width == b->width && a->cap == b->cap && a->join == b->join &&
           a->miter_limit == b->miter_limit && a->dash_offset == b->dash_offset &&
           a->dash_count == b->dash_count &&
           (!a->dash_count || memcmp(a->dashes, b->dashes, a->dash_count * sizeof(double)) == 0);
}

static const struct fbs_pen *copy_pen(struct fbs_list *list, struct fbs_pen pen, bool is_point)
{
    if (is_point || !fbs_pen_is_dashed(&pen))
        pen.dash_count = 0;
    /* A butt cap would leave nothing of a point, which nobody who draws one means. */
    if (is_point && pen.cap == FBS_CAP_BUTT)
        pen.cap = FBS_CAP_SQUARE;
    if (list->last_pen && is_same_pen(list->last_pen, &pen))
        return list->last_pen;

    size_t dash_bytes = pen.dash_count * sizeof(double);
    struct fbs_pen *copy = fbs_arena_take(&list->arena, sizeof pen + dash_bytes);

    if (!copy)
        return NULL;
    pen.dashes = dash_bytes ? memcpy(copy + 1, pen.dashes, dash_bytes) : NULL;
    *copy = pen;
    return list->last_pen = copy;
}

static const struct fbs_point *copy_points(struct fbs_list *list, struct fbs_points points)
{
    struct fbs_points *last = &list->last_points;
    size_t bytes = points.count * sizeof *points.at;

    if (!last->at || last->count != points.count || memcmp(last->at, points.at, bytes) != 0)
        *last = (struct fbs_points){fbs_arena_copy(&list->arena, points.at, bytes), points.count};
    return last->at;
}

/* Gives the outline a copy of, or a reference to, all that the request only borrows. */
static enum fbs_status keep_shape(struct fbs_canvas *canvas, const struct fbs_request *request,
                                  struct fbs_outline *outline)
{
    struct fbs_arena *arena = &canvas->list.arena;
    struct fbs_state *state = &canvas->state;
    struct fbs_shape *shape = &outline->shape;

    *shape = *request->shape;
    if (!state->shared_matrix)
        state->shared_matrix = fbs_arena_copy(arena, &state->matrix, sizeof state->matrix);
    outline->matrix = state->shared_matrix;
    outline->pen =
        request->pen ? copy_pen(&canvas->list, *request->pen, shape->kind == FBS_POINT) : NULL;
    if (!outline->matrix || (request->pen && !outline->pen))
        return FBS_ERROR_MEMORY;
    if (shape->kind == FBS_PATH)
        return fbs_list_retain(&canvas->list, &shape->path->object);
    if (shape->kind != FBS_POLYLINE && shape->kind != FBS_POLYGON)
        return FBS_OK;
    shape->points.at = copy_points(&canvas->list, shape->points);
    return shape->points.at ? FBS_OK : FBS_ERROR_MEMORY;
}

static enum fbs_status add_outline(struct fbs_canvas *canvas, const struct fbs_request *request)
{
    /* Rounding a centre and a radius can each add half a pixel to the shift's half. */
    static const double margins[] = {
        [FBS_PLACE_AS_IS] = 0, [FBS_PLACE_SHIFTED] = 0.5, [FBS_PLACE_ROUNDED] = 2};
    double reach =
        request->pen ? fbs_stroke_reach(request->shape, request->pen, &canvas->state.matrix) : 0;
    struct fbs_bounds bounds =
        fbs_bounds_grow(request->measure.bounds, reach + margins[request->placement]);
    struct fbs_box box = fbs_touched_pixels(bounds, canvas->state.view);

    if (fbs_box_is_empty(box))
        return FBS_OK;

    struct fbs_outline *outline = fbs_arena_take(&canvas->list.arena, sizeof *outline);
    bool is_hairline = request->pen && request->placement == FBS_PLACE_ROUNDED;

    if (!outline)
        return FBS_ERROR_MEMORY;
    FBS_TRY(keep_shape(canvas, request, outline));
    outline->limit = box;
    outline->placement = (uint8_t)request->placement;
    outline->crisp = request->style->crisp;
    outline->far = !fbs_bounds_are_within(bounds, 1 << (FBS_GUARD_BITS - FBS_FRACTION_BITS));

    fbs_request_item(canvas, request, is_hairline ? FBS_ITEM_HAIRLINES : FBS_ITEM_AREA, box)
        ->outline = outline;
    canvas->list.has_outlines = true;
    canvas->list.has_dashes |= fbs_outline_is_dashed(outline);
    return FBS_OK;
}

/* Adds one item, or none if the request cannot show. */
FBS_INLINE enum fbs_status add_request(struct fbs_canvas *canvas, const struct fbs_request *request)
{
    const struct fbs_shape *shape = request->shape;
    bool is_hairline = request->pen && request->placement == FBS_PLACE_ROUNDED;
    struct fbs_ring ring;

    FBS_TRY(fbs_list_reserve(&canvas->list));
    if (shape->kind == FBS_RECT && !request->pen && shape->rect.radius == 0 &&
        fbs_matrix_keeps_axes(&canvas->state.matrix)) {
        add_rect(canvas, request);
        return FBS_OK;
    }
    if (!find_ring(request, &ring))
        return add_outline(canvas, request);
    if (is_hairline) {
        add_hairline_ellipse(canvas, request, &ring);
        return FBS_OK;
    }
    if (request->style->crisp ||
        (suits_oval_kernel(ring.radii) && (ring.hole.x == 0 || suits_oval_kernel(ring.hole))))
        return add_ring(canvas, request, &ring);
    return add_outline(canvas, request);
}

/* SVG shows nothing of a box or an ellipse that has no size, even if its stroke is wide. */
static bool has_no_size(const struct fbs_shape *shape)
{
    struct fbs_ellipse ellipse;

    if (shape->kind == FBS_RECT)
        return shape->rect.width == 0 || shape->rect.height == 0;
    return shape->kind != FBS_ARC && fbs_shape_as_ellipse(shape, &ellipse) &&
           (ellipse.rx == 0 || ellipse.ry == 0);
}

FBS_OUT_OF_LINE enum fbs_status draw_shape(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                           const struct fbs_style *style)
{
    bool stroked = style->stroke.kind != FBS_PAINT_NONE, visible;
    struct fbs_request request;

    FBS_TRY(fbs_request_start(canvas, &request, shape, style, &visible));
    if (stroked)
        FBS_TRY(fbs_check_pen(&style->pen, &canvas->state.matrix));
    if (!visible)
        return FBS_OK;
    if (stroked && style->pen.width == 0)
        request.placement = style->crisp ? FBS_PLACE_ROUNDED : FBS_PLACE_SHIFTED;
    if (style->fill.kind != FBS_PAINT_NONE && shape->kind >= FBS_POLYGON) {
        FBS_TRY(fbs_request_paint(canvas, &request, &style->fill));
        FBS_TRY(add_request(canvas, &request));
    }
    if (!stroked || (style->pen.width > 0 && has_no_size(shape)))
        return FBS_OK;
    request.pen = &style->pen;
    FBS_TRY(fbs_request_paint(canvas, &request, &style->stroke));
    return add_request(canvas, &request);
}

/*
 * A crisp line takes so little time to draw that the general path would double it. This one makes
 * the same checks.
 */
FBS_INLINE enum fbs_status draw_crisp_line(struct fbs_canvas *canvas, const struct fbs_point *first,
                                           const struct fbs_point *second,
                                           const struct fbs_style *style)
{
    FBS_TRY(fbs_check_style(style));
    FBS_TRY(fbs_count_shape(canvas));
    FBS_TRY(fbs_list_reserve(&canvas->list));

    struct fbs_point from = fbs_map_point(&canvas->state.matrix, *first),
                     to = fbs_map_point(&canvas->state.matrix, *second);

    if (!fbs_is_in_range(*first, from) || !fbs_is_in_range(*second, to))
        return fbs_out_of_range();
    if (!fbs_pen_is_default(&style->pen))
        FBS_TRY(fbs_check_pen(&style->pen, &canvas->state.matrix));

    struct fbs_request request = {.style = style, .pen = &style->pen, .color = style->stroke.color};
    struct fbs_edge line = {fbs_round(from.x), fbs_round(from.y), fbs_round(to.x), fbs_round(to.y)};
    struct fbs_box box = fbs_box_intersect(fbs_line_box(&line), canvas->state.view);

    if (!fbs_box_is_empty(box) && !canvas->state.hidden)
        fbs_request_item(canvas, &request, FBS_ITEM_HAIRLINE, box)->line = line;
    return FBS_OK;
}

enum fbs_status fbs_canvas_draw(struct fbs_canvas *canvas, const struct fbs_shape *shape,
                                const struct fbs_style *style)
{
    bool is_line = shape->kind == FBS_LINE;

    if ((is_line || shape->kind == FBS_POINT) && style->crisp &&
        style->stroke.kind == FBS_PAINT_COLOR && style->pen.width == 0 &&
        style->pen.dash_count == 0)
        return draw_crisp_line(canvas, is_line ? &shape->line.from : &shape->point,
                               is_line ? &shape->line.to : &shape->point, style);
    return draw_shape(canvas, shape, style);
}

enum fbs_status fbs_request_add(struct fbs_canvas *canvas, const struct fbs_request *request)
{
    return add_request(canvas, request);
}
