/*
 * A chain is a run of edges that all go down, or all up. The sweep stops where a chain starts or
 * ends and where two neighbours cross; between stops, the order of the chains and so their roles
 * are fixed. The order within a row of fixed-point units is the one at its middle, so each stop is
 * a whole number.
 */
#include "raster/resolve.h"

#include "raster/resolve_small.h"

#define NEVER INT32_MAX

/* In fixed-point units: well above the error of a position, and far below anything visible. */
#define NEGLIGIBLE 1e-5

/* How many times polygons are split into independent groups, by rows and by columns in turn. */
#define MOST_SPLITS 8

/* Edges are passed on as they gather, so that they count against the frame's limits. */
#define EDGES_AT_ONCE 4096

struct fbs_resolver_polygon {
    uint32_t first, count;
    struct fbs_box extent;
    int32_t rest; /* while splitting, the least coordinate of this polygon and those after it */
};

struct fbs_chain {
    const struct fbs_fixed_point
        *edge; /* the top of the edge that the sweep has reached, or passed */
    int32_t top, bottom, left, right;
    int32_t direction; /* 1 if it was drawn downwards, else -1 */

    int32_t role; /* 1 if the area is on its right only, -1 if on its left only, else 0 */
    const struct fbs_fixed_point *role_edge;
    struct fbs_fixed_point role_start;

    const struct fbs_chain *neighbor; /* the one on its right for which `crossing` was found */
    int32_t crossing;
};

struct sweep {
    struct fbs_resolver *resolver;
    const struct fbs_edge_sink *sink;
    enum fbs_rule rule;
    struct fbs_cancel_check *cancel;
    size_t chain_count, active_count;
    int32_t y;
    int64_t steps;
};

enum fbs_status fbs_resolver_add(struct fbs_resolver *resolver, size_t count,
                                 struct fbs_fixed_point **points)
{
    FBS_TRY(
        FBS_RESERVE(resolver->points, resolver->point_capacity, resolver->point_count + count + 1));
    FBS_TRY(
        FBS_RESERVE(resolver->polygons, resolver->polygon_capacity, resolver->polygon_count + 1));
    resolver->polygons[resolver->polygon_count++] =
        (struct fbs_resolver_polygon){(uint32_t)resolver->point_count, (uint32_t)count, {0}, 0};
    *points = resolver->points + resolver->point_count;
    resolver->point_count += count + 1; /* for a copy of the first point */
    return FBS_OK;
}

static enum fbs_status list_sides(struct fbs_resolver *resolver,
                                  const struct fbs_resolver_polygon *polygon,
                                  const struct fbs_resolver_polygon *end)
{
    for (; polygon < end; polygon++) {
        const struct fbs_fixed_point *p = resolver->points + polygon->first;

        FBS_TRY(FBS_RESERVE(resolver->edges, resolver->edge_capacity,
                            resolver->edge_count + polygon->count));
        for (uint32_t i = 0; i < polygon->count; i++) {
            resolver->edges[resolver->edge_count] =
                (struct fbs_edge){p[i].x, p[i].y, p[i + 1].x, p[i + 1].y};
            resolver->edge_count += p[i].y != p[i + 1].y;
        }
    }
    return FBS_OK;
}

/* Cuts a polygon, whose last point repeats its first, into chains. Returns where `vertices` now
 * ends. */
static struct fbs_fixed_point *add_chains(struct sweep *sweep, const struct fbs_fixed_point *point,
                                          const struct fbs_fixed_point *last,
                                          struct fbs_fixed_point *vertices)
{
    while (point < last) {
        const struct fbs_fixed_point *start = point++;
        int direction = point->y > start->y ? 1 : -1;

        if (point->y == start->y)
            continue;
        while (point < last && (point[1].y - point->y) * direction > 0)
            point++;

        const struct fbs_fixed_point *top = direction > 0 ? start : point;
        struct fbs_chain chain = {.edge = vertices,
                                  .top = top->y,
                                  .left = top->x,
                                  .right = top->x,
                                  .direction = direction};

        for (ptrdiff_t i = 0; i <= point - start; i++) {
            *vertices++ = top[i * direction];
            chain.left = fbs_min(chain.left, vertices[-1].x);
            chain.right = fbs_max(chain.right, vertices[-1].x);
        }
        chain.bottom = vertices[-1].y;
        sweep->resolver->chains[sweep->chain_count++] = chain;
    }
    return vertices;
}

/* Chains of one top stay in the order of their vertices, whatever the sort. */
static int compare_tops(const void *first, const void *second)
{
    const struct fbs_chain *a = first, *b = second;

    return a->top != b->top ? (a->top > b->top) - (a->top < b->top)
                            : (a->edge > b->edge) - (a->edge < b->edge);
}

static void sort_chains(struct fbs_chain *chains, size_t count)
{
    const size_t few = 32;

    if (count > few)
        qsort(chains, count, sizeof *chains, compare_tops);
    for (size_t i = 1; count <= few && i < count; i++) {
        struct fbs_chain chain = chains[i];
        size_t place = i;

        for (; place > 0 && chains[place - 1].top > chain.top; place--)
            chains[place] = chains[place - 1];
        chains[place] = chain;
    }
}

/* The chain's edge that holds row `y`, which is above its bottom. */
static const struct fbs_fixed_point *edge_at(struct fbs_chain *chain, int32_t y)
{
    while (chain->edge[1].y <= y)
        chain->edge++;
    return chain->edge;
}

/* How far an edge is from its top's x, in the middle of row `y`. */
static double run_to(const struct fbs_fixed_point *edge, int32_t y)
{
    return ((y - edge->y) + 0.5) * (edge[1].x - edge->x) / (edge[1].y - edge->y);
}

/* How far edge `a` is to the right of edge `b`, beyond what is negligible. */
static double find_lead(const struct fbs_fixed_point *a, const struct fbs_fixed_point *b, int32_t y)
{
    return (a->x - b->x) + (run_to(a, y) - run_to(b, y)) - NEGLIGIBLE;
}

/* The first row, from the sweep's on, in which chain `left` is to the right of the other. */
static int32_t find_crossing(struct sweep *sweep, struct fbs_chain *left, struct fbs_chain *right)
{
    if (left->right <= right->left)
        return NEVER;

    const struct fbs_fixed_point *a = edge_at(left, sweep->y), *b = edge_at(right, sweep->y);

    for (int32_t y = sweep->y, end = fbs_min(left->bottom, right->bottom); y < end;
         sweep->steps++) {
        int32_t first = fbs_max(a->y, b->y), last = fbs_min(a[1].y, b[1].y) - 1;

        if (fbs_max(a->x, a[1].x) > fbs_min(b->x, b[1].x)) {
            double before = find_lead(a, b, y), after = find_lead(a, b, last);

            if (before > 0)
                return y;
            /* From the edges' own first row, so that it does not matter when this is asked. */
            if (after > 0) {
                before = y == first ? before : find_lead(a, b, first);
                return fbs_max(
                    first + fbs_ceil(fbs_clamp(before / (before - after), 0, 1) * (last - first)),
                    y + 1);
            }
        }
        y = last + 1;
        a += a[1].y == y;
        b += b[1].y == y;
    }
    return NEVER;
}

/* Swaps the neighbours that cross at the sweep's row. Returns the next row at which any will. */
static int32_t restore_order(struct sweep *sweep)
{
    struct fbs_chain **active = sweep->resolver->active;
    int32_t next = NEVER;

    for (size_t i = 0; i + 1 < sweep->active_count && sweep->steps < FBS_MAX_SWEEP_STEPS;
         sweep->steps++) {
        struct fbs_chain *left = active[i], *right = active[i + 1];

        if (left->neighbor != right) {
            left->neighbor = right;
            left->crossing = find_crossing(sweep, left, right);
        }
        if (left->crossing > sweep->y) {
            next = fbs_min(next, left->crossing);
            i++;
            continue;
        }
        active[i] = right;
        active[i + 1] = left;
        left->neighbor = right->neighbor = NULL;
        i -= i > 0;
    }
    return next;
}

static void insert(struct sweep *sweep, struct fbs_chain *chain)
{
    struct fbs_chain **active = sweep->resolver->active;
    size_t low = 0, high = sweep->active_count;

    while (low < high) {
        size_t middle = (low + high) / 2;
        struct fbs_chain *other = active[middle];

        if (other->right > chain->left &&
            (other->left > chain->right ||
             find_lead(edge_at(other, sweep->y), chain->edge, sweep->y) > 0))
            high = middle;
        else
            low = middle + 1;
    }
    for (size_t i = sweep->active_count++; i > low; i--, sweep->steps++)
        active[i] = active[i - 1];
    active[low] = chain;
}

/* Emits the chain from where its present role began down to the sweep's row, and starts the next.
 */
static enum fbs_status change_role(struct sweep *sweep, struct fbs_chain *chain, int32_t role)
{
    struct fbs_resolver *resolver = sweep->resolver;
    const struct fbs_fixed_point *edge = chain->top < sweep->y ? chain->role_edge : chain->edge;
    struct fbs_fixed_point from = chain->top < sweep->y ? chain->role_start : *edge;

    while (from.y < sweep->y) {
        struct fbs_fixed_point to = edge[1];

        if (to.y <= sweep->y)
            edge++;
        else
            to = (struct fbs_fixed_point){edge->x + fbs_round((double)(sweep->y - edge->y) *
                                                              (to.x - edge->x) / (to.y - edge->y)),
                                          sweep->y};
        if (chain->role) {
            FBS_TRY(
                FBS_RESERVE(resolver->edges, resolver->edge_capacity, resolver->edge_count + 1));
            resolver->edges[resolver->edge_count++] =
                chain->role > 0 ? (struct fbs_edge){from.x, from.y, to.x, to.y}
                                : (struct fbs_edge){to.x, to.y, from.x, from.y};
        }
        from = to;
    }
    chain->role = role;
    chain->role_edge = edge;
    chain->role_start = from;
    return FBS_OK;
}

static enum fbs_status remove_ended(struct sweep *sweep)
{
    struct fbs_chain **active = sweep->resolver->active;
    size_t kept = 0;

    for (size_t i = 0; i < sweep->active_count; i++) {
        if (active[i]->bottom > sweep->y)
            active[kept++] = active[i];
        else
            FBS_TRY(change_role(sweep, active[i], 0));
    }
    sweep->active_count = kept;
    return FBS_OK;
}

/* Applies the fill rule across the sweep's row. Lowers `next` to the first row at which a chain
 * ends. */
static enum fbs_status assign_roles(struct sweep *sweep, int32_t *next)
{
    int32_t winding = 0, was_inside = 0, bits = sweep->rule == FBS_RULE_EVENODD ? 1 : -1;

    for (size_t i = 0; i < sweep->active_count; i++) {
        struct fbs_chain *chain = sweep->resolver->active[i];
        int32_t inside = ((winding += chain->direction) & bits) != 0;

        if (inside - was_inside != chain->role || chain->top == sweep->y)
            FBS_TRY(change_role(sweep, chain, inside - was_inside));
        was_inside = inside;
        *next = fbs_min(*next, chain->bottom);
    }
    return FBS_OK;
}

/* Stops early if it takes too many steps. */
static enum fbs_status run_sweep(struct sweep *sweep)
{
    struct fbs_chain *waiting = sweep->resolver->chains, *end = waiting + sweep->chain_count;

    for (int32_t next = waiting < end ? waiting->top : NEVER;
         next != NEVER && sweep->steps < FBS_MAX_SWEEP_STEPS;) {
        int64_t steps = sweep->steps;

        sweep->y = next;
        FBS_TRY(remove_ended(sweep));
        while (waiting < end && waiting->top == sweep->y && sweep->steps < FBS_MAX_SWEEP_STEPS)
            insert(sweep, waiting++);
        next = fbs_min(restore_order(sweep), waiting < end ? waiting->top : NEVER);
        FBS_TRY(assign_roles(sweep, &next));
        if (fbs_cancel_requested(sweep->cancel, 8 * (sweep->steps - steps)))
            return FBS_ERROR_INTERRUPTED;
    }
    return FBS_OK;
}

static enum fbs_status flush(struct fbs_resolver *resolver, const struct fbs_edge_sink *sink)
{
    size_t count = resolver->edge_count;

    resolver->edge_count = 0;
    return sink->take(sink->context, resolver->edges, count);
}

static enum fbs_status resolve_group(struct sweep sweep, const struct fbs_resolver_polygon *first,
                                     const struct fbs_resolver_polygon *end)
{
    struct fbs_resolver *resolver = sweep.resolver;

    if (resolver->edge_count >= EDGES_AT_ONCE)
        FBS_TRY(flush(resolver, sweep.sink));

    size_t points = end[-1].first + end[-1].count - first->first,
           edges_before = resolver->edge_count;

    if (end - first == 1 && points <= FBS_MAX_SMALL_POLYGON) {
        FBS_TRY(
            FBS_RESERVE(resolver->edges, resolver->edge_capacity, edges_before + points * points));

        int count = fbs_resolve_small_polygon(resolver->points + first->first, (int)points,
                                              sweep.rule, resolver->edges + edges_before);

        resolver->edge_count += (size_t)fbs_max(count, 0);
        if (count >= 0)
            return FBS_OK;
    }
    FBS_TRY(FBS_RESERVE(resolver->vertices, resolver->vertex_capacity, 2 * points));
    FBS_TRY(FBS_RESERVE(resolver->chains, resolver->chain_capacity, points));
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the elements are pointers.
    FBS_TRY(FBS_RESERVE(resolver->active, resolver->active_capacity, points));

    struct fbs_fixed_point *vertices = resolver->vertices;

    for (const struct fbs_resolver_polygon *polygon = first; polygon < end; polygon++)
        vertices = add_chains(&sweep, resolver->points + polygon->first,
                              resolver->points + polygon->first + polygon->count, vertices);
    sort_chains(resolver->chains, sweep.chain_count);
    FBS_TRY(run_sweep(&sweep));
    if (sweep.steps < FBS_MAX_SWEEP_STEPS)
        return FBS_OK;
    resolver->edge_count = edges_before;
    return list_sides(resolver, first, end);
}

/*
 * Splits the polygons wherever all before lie above all after, or to their left, and sweeps each
 * group alone. So a line of text is swept a glyph at a time. `tries` is how many splits in a row
 * were vain.
 */
static enum fbs_status split(const struct sweep *sweep, struct fbs_resolver_polygon *first,
                             struct fbs_resolver_polygon *end, int depth, int tries)
{
    bool across = depth % 2, whole = true;
    int32_t least = NEVER, greatest = INT32_MIN;

    if (end - first == 1 || tries == 2 || depth == MOST_SPLITS)
        return resolve_group(*sweep, first, end);
    for (struct fbs_resolver_polygon *polygon = end; polygon > first; polygon--)
        polygon[-1].rest = least =
            fbs_min(least, across ? polygon[-1].extent.x0 : polygon[-1].extent.y0);
    for (struct fbs_resolver_polygon *next = first + 1; next < end; next++) {
        greatest = fbs_max(greatest, across ? next[-1].extent.x1 : next[-1].extent.y1);
        if (greatest < next->rest) {
            FBS_TRY(split(sweep, first, next, depth + 1, 1));
            first = next;
            whole = false;
        }
    }
    return split(sweep, first, end, depth + 1, whole ? tries + 1 : 1);
}

static struct fbs_box find_extent(const struct fbs_fixed_point *points, size_t count)
{
    struct fbs_box extent = {points->x, points->y, points->x, points->y};

    for (const struct fbs_fixed_point *p = points + 1; p < points + count; p++)
        extent = fbs_box_join(extent, (struct fbs_box){p->x, p->y, p->x, p->y});
    return extent;
}

enum fbs_status fbs_resolver_run(struct fbs_resolver *resolver, enum fbs_rule rule, bool as_is,
                                 const struct fbs_edge_sink *sink, struct fbs_cancel_check *cancel)
{
    struct fbs_resolver_polygon *polygons = resolver->polygons;
    size_t count = resolver->polygon_count;

    resolver->edge_count = resolver->point_count = resolver->polygon_count = 0;
    if (count == 0)
        return FBS_OK;
    for (size_t i = 0; i < count; i++) {
        struct fbs_fixed_point *points = resolver->points + polygons[i].first;

        points[polygons[i].count] = points[0];
        if (count > 1)
            polygons[i].extent = find_extent(points, polygons[i].count);
    }

    struct sweep sweep = {.resolver = resolver, .sink = sink, .rule = rule, .cancel = cancel};

    FBS_TRY(as_is ? list_sides(resolver, polygons, polygons + count)
                  : split(&sweep, polygons, polygons + count, 0, 0));
    return flush(resolver, sink);
}

void fbs_resolver_finish(struct fbs_resolver *resolver)
{
    free(resolver->points);
    free(resolver->polygons);
    free(resolver->vertices);
    free(resolver->chains);
    free(resolver->active);
    free(resolver->edges);
}
