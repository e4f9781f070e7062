#include "render/flat_shape.h"

#include "base/budget.h"

/* Contours this many pixels apart touch no pixel in common, however they are moved and rounded. */
#define CLUSTER_GAP 1.01

/* Narrower clusters would cost more in lookups and short rows than they save. */
#define NARROWEST_CLUSTER 128

/* Beyond this size a curve's tolerance grows with it, and so depends on its rounding. */
#define LARGEST_CONTOUR 100000

static const struct fbs_bounds no_bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};

struct builder {
    struct fbs_outliner *outliner;
    struct fbs_point_list points;
    struct fbs_flat_contour *contours;
    struct fbs_cluster *clusters;
    size_t contour_count, contour_capacity, cluster_count;
    struct fbs_flat_contour current;
};

bool fbs_outline_suits_flat_shape(const struct fbs_outline *outline)
{
    const struct fbs_shape *shape = &outline->shape;
    bool curved = shape->kind == FBS_PATH || shape->kind == FBS_ARC || shape->kind == FBS_ELLIPSE ||
                  (shape->kind == FBS_RECT && shape->rect.radius > 0);

    return curved && outline->placement == FBS_PLACE_AS_IS && !fbs_outline_is_dashed(outline) &&
           !(outline->crisp && outline->far);
}

static size_t count_bytes(const struct builder *builder)
{
    return sizeof(struct fbs_flat_shape) + builder->points.count * sizeof *builder->points.at +
           builder->contour_count * (sizeof *builder->contours + sizeof *builder->clusters);
}

static enum fbs_status take_polygon(void *context, struct fbs_point_list *polygon)
{
    struct builder *builder = context;
    struct fbs_point_list *points = &builder->points;

    if (polygon->count < 3)
        return FBS_OK;
    if (count_bytes(builder) + polygon->count * sizeof *points->at > FBS_MAX_FLAT_SHAPE_BYTES)
        return FBS_ERROR_LIMIT;
    FBS_TRY(FBS_RESERVE(points->at, points->capacity, points->count + 1 + polygon->count));
    points->at[points->count++] = (struct fbs_point){(double)polygon->count, 0};
    for (size_t i = 0; i < polygon->count; i++) {
        if (!fbs_point_is_within(polygon->at[i], FBS_MAX_COORDINATE))
            return FBS_ERROR_LIMIT;
        builder->current.bounds = fbs_bounds_include(builder->current.bounds, polygon->at[i]);
        points->at[points->count++] = polygon->at[i];
    }
    return FBS_OK;
}

/* A fill is flattened with `anchor` at the origin, where its coordinates are most precise. */
static enum fbs_status add_contour(struct builder *builder, struct fbs_outline outline,
                                   struct fbs_point anchor, size_t verb)
{
    struct fbs_flat_contour *contour = &builder->current;
    struct fbs_matrix matrix = *outline.matrix;

    *contour = (struct fbs_flat_contour){.origin = outline.pen ? (struct fbs_point){0, 0}
                                                               : fbs_map_vector(&matrix, anchor),
                                         .bounds = no_bounds,
                                         .first = (uint32_t)builder->points.count,
                                         .verb = (uint32_t)verb};
    matrix.e = -contour->origin.x;
    matrix.f = -contour->origin.y;
    outline.matrix = &matrix;
    builder->outliner->flattener.sensitivity = outline.pen ? NULL : &contour->sensitivity;

    enum fbs_status status = fbs_outliner_trace(builder->outliner, &outline,
                                                &(struct fbs_polygon_sink){take_polygon, builder});

    builder->outliner->flattener.sensitivity = NULL;
    contour->end = (uint32_t)builder->points.count;
    if (status != FBS_OK || contour->end == contour->first)
        return status;

    struct fbs_bounds bounds = contour->bounds;
    double *magnitude = &contour->sensitivity.magnitude;

    *magnitude = fbs_fmax(
        *magnitude, fbs_fmax(fbs_fmax(-bounds.x0, bounds.x1), fbs_fmax(-bounds.y0, bounds.y1)));
    if (*magnitude > LARGEST_CONTOUR)
        return FBS_ERROR_LIMIT;
    FBS_TRY(FBS_RESERVE(builder->contours, builder->contour_capacity, builder->contour_count + 1));
    builder->contours[builder->contour_count++] = *contour;
    return FBS_OK;
}

static enum fbs_status add_contours(struct builder *builder, struct fbs_outline outline)
{
    /* The other shapes all start with a position. */
    if (outline.shape.kind != FBS_PATH)
        return add_contour(builder, outline, outline.shape.point, 0);

    const struct fbs_path *path = outline.shape.path;

    for (size_t verb = 0, point = 0; verb < path->verb_count;) {
        struct fbs_path one = {.verbs = path->verbs + verb, .points = path->points + point};

        do
            one.point_count += fbs_verb_points(one.verbs[one.verb_count++]);
        while (verb + one.verb_count < path->verb_count &&
               one.verbs[one.verb_count] != FBS_PATH_MOVE);
        outline.shape.path = &one;
        FBS_TRY(add_contour(builder, outline, one.points[0], verb));
        verb += one.verb_count;
        point += one.point_count;
    }
    return FBS_OK;
}

static struct fbs_bounds join(struct fbs_bounds bounds, const struct fbs_flat_contour *contour)
{
    struct fbs_point low = {contour->bounds.x0, contour->bounds.y0},
                     high = {contour->bounds.x1, contour->bounds.y1};

    return fbs_bounds_include(fbs_bounds_include(bounds, fbs_add(low, contour->origin)),
                              fbs_add(high, contour->origin));
}

/*
 * Cuts a range of contours wherever all before lie above all after, and then each of those lines
 * wherever all before lie to the left. `rest` is working space, for the bounds from each contour
 * on.
 */
static void cut_into_clusters(struct builder *builder, uint32_t first, uint32_t end, bool across,
                              struct fbs_bounds *rest)
{
    struct fbs_bounds bounds = no_bounds;

    for (uint32_t i = end; i-- > first;)
        rest[i] = bounds = join(bounds, &builder->contours[i]);
    bounds = no_bounds;
    for (uint32_t i = first + 1; i <= end; i++) {
        bounds = join(bounds, &builder->contours[i - 1]);
        if (i < end && (across ? bounds.x1 + CLUSTER_GAP > rest[i].x0 ||
                                     bounds.x1 - bounds.x0 < NARROWEST_CLUSTER
                               : bounds.y1 + CLUSTER_GAP > rest[i].y0))
            continue;
        if (across)
            builder->clusters[builder->cluster_count++] = (struct fbs_cluster){bounds, first, i};
        else
            cut_into_clusters(builder, first, i, true, rest);
        first = i;
        bounds = no_bounds;
    }
}

static void destroy(void *shape)
{
    fbs_budget_free(shape, ((struct fbs_flat_shape *)shape)->bytes);
}

/* One allocation holds the shape and its three arrays. */
static enum fbs_status pack(struct builder *builder, struct fbs_flat_shape **packed)
{
    size_t bytes = count_bytes(builder), count = builder->contour_count;
    struct fbs_bounds *rest = fbs_allocate(count, sizeof *rest);
    struct fbs_flat_shape *shape = *packed = rest ? fbs_budget_allocate(bytes) : NULL;

    if (shape) {
        shape->object = (struct fbs_object){.references = 1, .destroy = destroy};
        shape->bytes = bytes;
    }
    if (shape && count > 0) {
        shape->points =
            memcpy(shape + 1, builder->points.at, builder->points.count * sizeof *shape->points);
        shape->contours = memcpy(shape->points + builder->points.count, builder->contours,
                                 count * sizeof *shape->contours);
        shape->clusters = builder->clusters = (void *)(shape->contours + count);
        cut_into_clusters(builder, 0, (uint32_t)count, false, rest);
        shape->contour_count = count;
        shape->cluster_count = builder->cluster_count;
    }
    free(rest);
    return shape ? FBS_OK : FBS_ERROR_MEMORY;
}

enum fbs_status fbs_flat_shape_create(struct fbs_outliner *outliner,
                                      const struct fbs_outline *outline,
                                      struct fbs_flat_shape **shape)
{
    struct builder builder = {.outliner = outliner};
    enum fbs_status status = add_contours(&builder, *outline);
    bool too_large = status == FBS_ERROR_LIMIT;

    if (too_large)
        builder.points.count = builder.contour_count = 0;
    if (status == FBS_OK || too_large)
        status = pack(&builder, shape);
    if (status == FBS_OK) {
        (*shape)->too_large = too_large;
        (*shape)->object.hash = fbs_outline_hash(outline);
    }
    free(builder.points.at);
    free(builder.contours);
    return status;
}

void fbs_flat_shape_select(const struct fbs_flat_shape *shape, const struct fbs_cluster *cluster,
                           struct fbs_outline *outline, struct fbs_path *storage)
{
    if (outline->shape.kind != FBS_PATH)
        return;

    const struct fbs_path *path = outline->shape.path;
    size_t first = shape->contours[cluster->first].verb, point = 0;
    size_t end =
        cluster->end < shape->contour_count ? shape->contours[cluster->end].verb : path->verb_count;

    /* Two hashes can be made to collide, which must not lead outside the path. */
    if (first >= end || end > path->verb_count || path->verbs[first] != FBS_PATH_MOVE)
        return;
    for (size_t i = 0; i < first; i++)
        point += fbs_verb_points(path->verbs[i]);
    *storage = (struct fbs_path){
        .verbs = path->verbs + first, .points = path->points + point, .verb_count = end - first};
    outline->shape.path = storage;
}
