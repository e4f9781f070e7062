#include "geometry/path.h"

#include "base/hash.h"

/* So that a little path data cannot take all memory; it is 245 MiB. */
#define MOST_POINTS 16000000

static enum fbs_status store(struct fbs_path_builder *builder, enum fbs_path_verb verb,
                             const struct fbs_point *points, size_t count)
{
    if (builder->points.count + count > MOST_POINTS)
        return fbs_fail(FBS_ERROR_LIMIT, "the path is over the limit of 16 million points");
    FBS_TRY(FBS_RESERVE(builder->verbs, builder->verb_capacity, builder->verb_count + 1));
    builder->verbs[builder->verb_count++] = (uint8_t)verb;
    for (size_t i = 0; i < count; i++) {
        /* Of an arc, only the end need be in range: a huge radius is a way to say "straight". */
        double limit = verb == FBS_PATH_ARC && i + 1 < count ? 1e100 : FBS_MAX_COORDINATE;

        if (!fbs_point_is_within(points[i], limit))
            return fbs_fail(FBS_ERROR_RANGE, "the path has a point that is past 1e9 or not finite");
        FBS_TRY(fbs_point_list_add(&builder->points, points[i]));
        if (limit == FBS_MAX_COORDINATE)
            builder->bounds = fbs_bounds_include(builder->bounds, points[i]);
    }
    return FBS_OK;
}

static void append(struct fbs_path_builder *builder, enum fbs_path_verb verb,
                   const struct fbs_point *points, size_t count)
{
    bool first = builder->verb_count == 0;
    bool in_contour = !first && builder->verbs[builder->verb_count - 1] != FBS_PATH_CLOSE;

    if (first) {
        struct fbs_point origin = verb == FBS_PATH_MOVE ? points[0] : builder->current;

        builder->bounds = fbs_bounds_between(origin, origin);
    }
    if (builder->status == FBS_OK && verb != FBS_PATH_MOVE && !in_contour)
        builder->status = store(builder, FBS_PATH_MOVE, &builder->current, 1);
    if (builder->status == FBS_OK)
        builder->status = store(builder, verb, points, count);
    builder->current = count > 0 ? points[count - 1] : builder->start;
}

void fbs_path_move(struct fbs_path_builder *builder, struct fbs_point to)
{
    append(builder, FBS_PATH_MOVE, &to, 1);
    builder->start = to;
}

void fbs_path_line(struct fbs_path_builder *builder, struct fbs_point to)
{
    append(builder, FBS_PATH_LINE, &to, 1);
}

void fbs_path_cubic(struct fbs_path_builder *builder, struct fbs_point first,
                    struct fbs_point second, struct fbs_point to)
{
    append(builder, FBS_PATH_CUBIC, (struct fbs_point[]){first, second, to}, 3);
}

void fbs_path_quadratic(struct fbs_path_builder *builder, struct fbs_point control,
                        struct fbs_point to)
{
    fbs_path_cubic(builder, fbs_mix(builder->current, control, 2. / 3),
                   fbs_mix(to, control, 2. / 3), to);
}

void fbs_path_close(struct fbs_path_builder *builder)
{
    append(builder, FBS_PATH_CLOSE, NULL, 0);
}

struct fbs_bounds fbs_include_arc_tips(struct fbs_bounds bounds, const struct fbs_elliptic_arc *arc)
{
    double tips[] = {fbs_angle(arc->x_axis.x, arc->y_axis.x),
                     fbs_angle(arc->x_axis.y, arc->y_axis.y)};

    for (int i = 0; i < 4; i++) {
        double angle = tips[i / 2] + 180 * (i % 2);
        double travelled = arc->sweep < 0 ? arc->start - angle : angle - arc->start;

        if (fmod(travelled + 720, 360) <= fabs(arc->sweep))
            bounds = fbs_bounds_include(bounds, fbs_arc_point(arc, fbs_direction(angle)));
    }
    return bounds;
}

void fbs_path_arc(struct fbs_path_builder *builder, struct fbs_point radii, double angle,
                  bool large, bool clockwise, struct fbs_point to)
{
    struct fbs_point from = builder->current, turn = fbs_direction(angle);

    if (fbs_same_point(from, to))
        return;

    /* Work where the ellipse is a unit circle; `half` runs from the chord's middle to `from`. */
    struct fbs_point half =
        fbs_rotate(fbs_scale(fbs_subtract(from, to), 0.5), (struct fbs_point){turn.x, -turn.y});

    half = (struct fbs_point){half.x / fabs(radii.x), half.y / fabs(radii.y)};

    double reach = fbs_length(half);

    if (radii.x == 0 || radii.y == 0 || reach == 0 || isinf(reach)) {
        fbs_path_line(builder, to);
        return;
    }

    /* Radii that cannot span the chord grow until they can. */
    double growth = fbs_fmax(reach, 1);
    double rise = reach < 1 ? sqrt(1 - reach * reach) : 0;
    double side = (large != clockwise ? rise : -rise) / reach;
    struct fbs_point center = {half.y * side, -half.x * side};
    double sweep = 2 * fbs_angle(large ? -rise : rise, reach);
    struct fbs_elliptic_arc arc = {
        .x_axis = fbs_scale(turn, fabs(radii.x) * growth),
        .y_axis = fbs_scale((struct fbs_point){-turn.y, turn.x}, fabs(radii.y) * growth),
        .start = fbs_angle(half.x - center.x, half.y - center.y),
        .sweep = clockwise ? sweep : -sweep};

    arc.center = fbs_add(fbs_mix(from, to, 0.5),
                         fbs_add(fbs_scale(arc.x_axis, center.x), fbs_scale(arc.y_axis, center.y)));
    append(builder, FBS_PATH_ARC,
           (struct fbs_point[]){arc.center, arc.x_axis, arc.y_axis, {arc.start, arc.sweep}, to}, 5);
    builder->bounds = fbs_include_arc_tips(builder->bounds, &arc);
}

static void destroy(void *object)
{
    struct fbs_path *path = object;

    free(path->verbs);
    free(path->points);
    free(path);
}

void fbs_path_abandon(struct fbs_path_builder *builder)
{
    free(builder->verbs);
    free(builder->points.at);
    *builder = (struct fbs_path_builder){0};
}

enum fbs_status fbs_path_finish(struct fbs_path_builder *builder, struct fbs_path **path)
{
    enum fbs_status status = builder->status;

    *path = status == FBS_OK ? fbs_allocate(1, sizeof **path) : NULL;
    if (!*path) {
        fbs_path_abandon(builder);
        return status == FBS_OK ? FBS_ERROR_MEMORY : status;
    }

    uint64_t hash = fbs_hash_bytes(0, builder->verbs, builder->verb_count);

    hash =
        fbs_hash_bytes(hash, builder->points.at, builder->points.count * sizeof(struct fbs_point));
    **path = (struct fbs_path){.object = {1, hash, destroy},
                               .bounds = builder->bounds,
                               .verbs = builder->verbs,
                               .verb_count = builder->verb_count,
                               .points = builder->points.at,
                               .point_count = builder->points.count};
    *builder = (struct fbs_path_builder){0};
    return FBS_OK;
}

void fbs_path_release(struct fbs_path *path)
{
    if (path)
        fbs_object_release(&path->object);
}
