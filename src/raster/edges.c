#include "raster/edges.h"

#include "geometry/bounds.h"
#include "geometry/polygon_clip.h"

static const struct fbs_box nothing = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};

void fbs_edges_begin(struct fbs_edge_builder *builder, struct fbs_box view, int fraction_bits,
                     bool crisp)
{
    builder->edges = (struct fbs_edges){NULL, fraction_bits, crisp};
    builder->view = view;
    builder->extent = nothing;
    builder->count = 0;
    builder->resolving = false;
}

void fbs_edges_resolve(struct fbs_edge_builder *builder, enum fbs_rule rule)
{
    builder->resolving = true;
    builder->rule = rule;
    builder->resolver.point_count = builder->resolver.polygon_count = 0;
}

static struct fbs_box include(struct fbs_box extent, int x, int y)
{
    return fbs_box_join(extent, (struct fbs_box){x, y, x, y});
}

static struct fbs_box visible_pixels(const struct fbs_edge_builder *builder, struct fbs_box extent)
{
    int bits = builder->edges.fraction_bits;

    return fbs_box_intersect(builder->view,
                             (struct fbs_box){extent.x0 >> bits, extent.y0 >> bits,
                                              (extent.x1 >> bits) + 1, (extent.y1 >> bits) + 1});
}

static enum fbs_status store_edges(struct fbs_edge_builder *builder, const struct fbs_edge *edges,
                                   int count)
{
    size_t size = count * sizeof(struct fbs_edge);
    struct fbs_box extent = nothing;

    FBS_TRY(fbs_quota_charge(builder->counter, count));

    struct fbs_edge_group *group = fbs_arena_take(builder->arena, sizeof *group + size);

    if (!group)
        return FBS_ERROR_MEMORY;
    /* Later groups go there, and the last frame may have left it in another thread's cache. */
    if (builder->arena->room > 3 * sizeof builder->waiting)
        fbs_prefetch(builder->arena->next + 2 * sizeof builder->waiting,
                     sizeof builder->waiting / FBS_CACHE_LINE);
    for (int i = 0; i < count; i++) {
        struct fbs_edge edge = group->edges[i] = edges[i];

        extent = include(include(extent, edge.x0, edge.y0), edge.x1, edge.y1);
    }
    group->left = extent.x0 >> builder->edges.fraction_bits;
    group->right = extent.x1 >> builder->edges.fraction_bits;
    extent = visible_pixels(builder, extent);
    group->next = builder->edges.groups;
    group->top = (int16_t)extent.y0;
    group->bottom = (int16_t)extent.y1;
    group->count = count;
    builder->edges.groups = group;
    return FBS_OK;
}

static enum fbs_status store_group(struct fbs_edge_builder *builder)
{
    int count = builder->count;

    builder->count = 0;
    return store_edges(builder, builder->waiting, count);
}

static inline enum fbs_status keep(struct fbs_edge_builder *builder, struct fbs_edge edge)
{
    if (builder->count == FBS_EDGE_GROUP_SIZE)
        FBS_TRY(store_group(builder));
    builder->waiting[builder->count++] = edge;
    return FBS_OK;
}

/* Left of the view only an edge's heights matter, so a chain of such edges becomes one. */
static enum fbs_status keep_left_edge(struct fbs_edge_builder *builder, int x, int y0, int y1)
{
    if (builder->count > 0) {
        struct fbs_edge *last = &builder->waiting[builder->count - 1];

        if (last->x0 == x && last->x1 == x && last->y1 == y0) {
            last->y1 = y1;
            builder->count -= last->y0 == last->y1;
            return FBS_OK;
        }
    }
    return keep(builder, (struct fbs_edge){x, y0, x, y1});
}

/* Infinite if a point is NaN, which comparing alone would pass over. */
static struct fbs_bounds find_bounds(const struct fbs_point_list *polygon)
{
    struct fbs_bounds bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    for (size_t i = 0; i < polygon->count; i++) {
        if (isunordered(polygon->at[i].x, polygon->at[i].y))
            return (struct fbs_bounds){-INFINITY, -INFINITY, INFINITY, INFINITY};
        bounds = fbs_bounds_include(bounds, polygon->at[i]);
    }
    return bounds;
}

static enum fbs_status clip_to_guard(struct fbs_edge_builder *builder,
                                     struct fbs_point_list *polygon, double guard)
{
    struct fbs_point window[] = {
        {-guard, -guard}, {guard, -guard}, {guard, guard}, {-guard, guard}};

    FBS_TRY(fbs_clip_to_convex(polygon, window, FBS_COUNT(window), &builder->spare));
    /* A cut can miss the border by its rounding error. */
    for (size_t i = 0; i < polygon->count; i++)
        polygon->at[i] = (struct fbs_point){fbs_clamp(polygon->at[i].x, -guard, guard),
                                            fbs_clamp(polygon->at[i].y, -guard, guard)};
    return FBS_OK;
}

/* With `cull`, a constant, the edge is tested against `view`, which is in fixed point. */
FBS_INLINE enum fbs_status keep_side(struct fbs_edge_builder *builder, struct fbs_edge edge,
                                     struct fbs_box view, bool cull)
{
    if (edge.y0 == edge.y1)
        return FBS_OK;
    if (cull && (fbs_max(edge.y0, edge.y1) <= view.y0 || fbs_min(edge.y0, edge.y1) >= view.y1 ||
                 fbs_min(edge.x0, edge.x1) > view.x1))
        return FBS_OK;
    if (cull && fbs_max(edge.x0, edge.x1) < view.x0)
        return keep_left_edge(builder, view.x0 - (1 << builder->edges.fraction_bits), edge.y0,
                              edge.y1);
    return keep(builder, edge);
}

FBS_INLINE enum fbs_status keep_sides(struct fbs_edge_builder *builder,
                                      const struct fbs_point_list *polygon, struct fbs_box view,
                                      bool cull)
{
    int unit = 1 << builder->edges.fraction_bits;
    const struct fbs_point *end = polygon->at + polygon->count;
    struct fbs_edge edge = {.x1 = fbs_to_fixed(end[-1].x, unit),
                            .y1 = fbs_to_fixed(end[-1].y, unit)};

    for (const struct fbs_point *point = polygon->at; point < end; point++) {
        edge = (struct fbs_edge){edge.x1, edge.y1, fbs_to_fixed(point->x, unit),
                                 fbs_to_fixed(point->y, unit)};
        FBS_TRY(keep_side(builder, edge, view, cull));
    }
    return FBS_OK;
}

static struct fbs_box fixed_view(const struct fbs_edge_builder *builder)
{
    int unit = 1 << builder->edges.fraction_bits;

    return (struct fbs_box){builder->view.x0 * unit, builder->view.y0 * unit,
                            builder->view.x1 * unit, builder->view.y1 * unit};
}

static enum fbs_status take_resolved(void *context, const struct fbs_edge *edges, size_t count)
{
    struct fbs_edge_builder *builder = context;
    struct fbs_box view = fixed_view(builder);
    bool cull = !fbs_box_contains(view, builder->extent);

    for (size_t i = 0; cull && i < count; i++)
        FBS_TRY(keep_side(builder, edges[i], view, true));
    for (size_t i = 0; !cull && i < count; i += FBS_EDGE_GROUP_SIZE)
        FBS_TRY(store_edges(builder, edges + i, fbs_min((int)(count - i), FBS_EDGE_GROUP_SIZE)));
    return FBS_OK;
}

static enum fbs_status keep_resolved(struct fbs_edge_builder *builder, bool as_is)
{
    builder->resolving = false;
    return fbs_resolver_run(&builder->resolver, builder->rule, as_is,
                            &(struct fbs_edge_sink){take_resolved, builder}, builder->cancel);
}

/* Gives room for a polygon in the resolver, or NULL if its sides are to be kept at once. */
static enum fbs_status defer_polygon(struct fbs_edge_builder *builder, size_t count,
                                     struct fbs_box extent, struct fbs_fixed_point **room)
{
    *room = NULL;
    builder->extent = fbs_box_join(builder->extent, extent);
    if (!builder->resolving)
        return FBS_OK;
    if (builder->resolver.point_count + count > FBS_MAX_RESOLVED_POINTS)
        return keep_resolved(builder, true);
    return fbs_resolver_add(&builder->resolver, count, room);
}

enum fbs_status fbs_edges_add_polygon(struct fbs_edge_builder *builder,
                                      struct fbs_point_list *polygon)
{
    int unit = 1 << builder->edges.fraction_bits,
        guard = 1 << (FBS_GUARD_BITS - builder->edges.fraction_bits);
    struct fbs_bounds bounds = find_bounds(polygon);

    if (!fbs_bounds_are_within(bounds, guard)) {
        FBS_TRY(clip_to_guard(builder, polygon, guard));
        bounds = find_bounds(polygon);
    }
    if (polygon->count < 3)
        return FBS_OK;

    struct fbs_box view = fixed_view(builder);
    struct fbs_box extent = {fbs_to_fixed(bounds.x0, unit), fbs_to_fixed(bounds.y0, unit),
                             fbs_to_fixed(bounds.x1, unit), fbs_to_fixed(bounds.y1, unit)};

    struct fbs_fixed_point *room;

    FBS_TRY(defer_polygon(builder, polygon->count, extent, &room));
    for (size_t i = 0; room && i < polygon->count; i++)
        room[i] = (struct fbs_fixed_point){fbs_to_fixed(polygon->at[i].x, unit),
                                           fbs_to_fixed(polygon->at[i].y, unit)};
    if (room)
        return FBS_OK;
    if (fbs_box_contains(view, extent))
        return keep_sides(builder, polygon, view, false);
    return keep_sides(builder, polygon, view, true);
}

enum fbs_status fbs_edges_add_fixed_polygon(struct fbs_edge_builder *builder,
                                            const struct fbs_fixed_point *points, size_t count,
                                            struct fbs_fixed_point shift, struct fbs_box extent)
{
    struct fbs_box view = fixed_view(builder);
    bool cull = !fbs_box_contains(view, extent);
    struct fbs_edge edge = {.x1 = points[count - 1].x + shift.x,
                            .y1 = points[count - 1].y + shift.y};
    struct fbs_fixed_point *room;

    FBS_TRY(defer_polygon(builder, count, extent, &room));
    for (size_t i = 0; room && i < count; i++)
        room[i] = (struct fbs_fixed_point){points[i].x + shift.x, points[i].y + shift.y};
    for (size_t i = 0; !room && i < count; i++) {
        edge = (struct fbs_edge){edge.x1, edge.y1, points[i].x + shift.x, points[i].y + shift.y};
        FBS_TRY(keep_side(builder, edge, view, cull));
    }
    return FBS_OK;
}

enum fbs_status fbs_edges_add_hairline(struct fbs_edge_builder *builder, struct fbs_edge line)
{
    struct fbs_box extent = include(include(nothing, line.x0, line.y0), line.x1, line.y1);

    if (fbs_box_is_empty(visible_pixels(builder, extent)))
        return FBS_OK;
    builder->extent = fbs_box_join(builder->extent, extent);
    return keep(builder, line);
}

enum fbs_status fbs_edges_end(struct fbs_edge_builder *builder, struct fbs_edges *edges,
                              struct fbs_box *box)
{
    if (builder->resolving)
        FBS_TRY(keep_resolved(builder, false));
    if (builder->count > 0)
        FBS_TRY(store_group(builder));
    *edges = builder->edges;
    *box = edges->groups ? visible_pixels(builder, builder->extent) : (struct fbs_box){0};
    if (fbs_box_is_empty(*box))
        *box = (struct fbs_box){0};
    return FBS_OK;
}
