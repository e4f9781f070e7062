#include "canvas/measure.h"

#include "geometry/path.h"

#define LIMIT FBS_MAX_COORDINATE

static enum fbs_status out_of_range(void)
{
    return fbs_fail(FBS_ERROR_RANGE, "the shape has a value that is past 1e9 or not finite");
}

/* Both as it was given and on the device. */
static bool is_in_range(struct fbs_point given, struct fbs_point mapped)
{
    return fbs_point_is_within(given, LIMIT) && fbs_point_is_within(mapped, LIMIT);
}

static enum fbs_status measure_points(const struct fbs_point *points, size_t count,
                                      const struct fbs_matrix *matrix, struct fbs_bounds *bounds)
{
    struct fbs_bounds around = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    for (size_t i = 0; i < count; i++) {
        struct fbs_point mapped = fbs_map_point(matrix, points[i]);

        if (!is_in_range(points[i], mapped))
            return out_of_range();
        around = fbs_bounds_include(around, mapped);
    }
    *bounds = around;
    return FBS_OK;
}

static enum fbs_status measure_rect(const struct fbs_rect *rect, const struct fbs_matrix *matrix,
                                    struct fbs_bounds *bounds)
{
    struct fbs_point corner = {rect->x, rect->y}, size = {rect->width, rect->height};

    if (!is_in_range(corner, fbs_map_point(matrix, corner)) ||
        !is_in_range(size, fbs_map_vector(matrix, size)) || !(fabs(rect->radius) <= LIMIT))
        return out_of_range();
    *bounds = fbs_map_bounds(
        matrix, (struct fbs_bounds){corner.x, corner.y, corner.x + size.x, corner.y + size.y});
    return fbs_bounds_are_within(*bounds, 4 * LIMIT) ? FBS_OK : out_of_range();
}

/* The map from the unit circle to the device, without its translation. */
static struct fbs_matrix find_axes(const struct fbs_ellipse *ellipse,
                                   const struct fbs_matrix *matrix)
{
    struct fbs_point turn =
        ellipse->angle == 0 ? (struct fbs_point){1, 0} : fbs_direction(ellipse->angle);
    struct fbs_point x = fbs_map_vector(matrix, fbs_scale(turn, ellipse->rx));
    struct fbs_point y =
        fbs_map_vector(matrix, fbs_scale((struct fbs_point){-turn.y, turn.x}, ellipse->ry));

    return (struct fbs_matrix){x.x, x.y, y.x, y.y, 0, 0};
}

static struct fbs_point find_half_size(const struct fbs_matrix *axes)
{
    if (axes->b == 0 && axes->c == 0)
        return (struct fbs_point){fabs(axes->a), fabs(axes->d)};
    return (struct fbs_point){fbs_length((struct fbs_point){axes->a, axes->c}),
                              fbs_length((struct fbs_point){axes->b, axes->d})};
}

static enum fbs_status measure_ellipse(const struct fbs_ellipse *ellipse,
                                       const struct fbs_matrix *matrix, struct fbs_bounds *bounds)
{
    struct fbs_point given = {ellipse->x, ellipse->y}, center = fbs_map_point(matrix, given);
    struct fbs_matrix axes = find_axes(ellipse, matrix);
    struct fbs_point half_size = find_half_size(&axes);

    if (!is_in_range(given, center) ||
        !is_in_range((struct fbs_point){ellipse->rx, ellipse->ry}, half_size))
        return out_of_range();
    *bounds = fbs_bounds_around(center, half_size);
    return FBS_OK;
}

enum fbs_status fbs_measure_shape(const struct fbs_shape *shape, const struct fbs_matrix *matrix,
                                  struct fbs_bounds *bounds, bool *empty)
{
    struct fbs_ellipse ellipse;

    *empty = false;
    switch (shape->kind) {
    case FBS_POINT:
        return measure_points(&shape->point, 1, matrix, bounds);
    case FBS_LINE:
        return measure_points((struct fbs_point[]){shape->line.from, shape->line.to}, 2, matrix,
                              bounds);
    case FBS_POLYLINE:
    case FBS_POLYGON:
        *empty = shape->points.count == 0;
        return measure_points(shape->points.at, shape->points.count, matrix, bounds);
    case FBS_RECT:
        *empty = shape->rect.width < 0 || shape->rect.height < 0 || shape->rect.radius < 0;
        return measure_rect(&shape->rect, matrix, bounds);
    case FBS_PATH:
        if (!shape->path)
            return fbs_fail(FBS_ERROR_ARGUMENT, "the shape's path is NULL");
        *empty = shape->path->verb_count == 0;
        *bounds = fbs_map_bounds(matrix, shape->path->bounds);
        return fbs_bounds_are_within(*bounds, LIMIT) ? FBS_OK : out_of_range();
    default:
        if (!fbs_shape_as_ellipse(shape, &ellipse))
            return fbs_fail(FBS_ERROR_ARGUMENT, "%d is no kind of shape", (int)shape->kind);
        /* An angle may be of any size: one that grows with time soon passes the limit. */
        if (shape->kind == FBS_ARC && !(isfinite(shape->arc.start) && isfinite(shape->arc.sweep)))
            return out_of_range();
        *empty = ellipse.rx < 0 || ellipse.ry < 0;
        return measure_ellipse(&ellipse, matrix, bounds);
    }
}

enum fbs_status fbs_check_pen(const struct fbs_pen *pen, const struct fbs_matrix *matrix)
{
    bool in_range = fabs(pen->width) <= LIMIT && fabs(pen->miter_limit) <= LIMIT &&
                    fabs(pen->dash_offset) <= LIMIT;
    bool negative = pen->width < 0 || pen->miter_limit < 0;

    for (size_t i = 0; i < pen->dash_count; i++) {
        in_range &= fabs(pen->dashes[i]) <= LIMIT;
        negative |= pen->dashes[i] < 0;
    }
    if (!in_range || (pen->width > 0 && pen->width * fbs_matrix_stretch(matrix) > LIMIT))
        return out_of_range();
    if (negative)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "a pen's width, miter limit and dashes cannot be negative");
    return FBS_OK;
}

/* Lengths that are all zero mean a solid line, as in SVG. */
bool fbs_pen_is_dashed(const struct fbs_pen *pen)
{
    for (size_t i = 0; i < pen->dash_count; i++)
        if (pen->dashes[i] > 0)
            return true;
    return false;
}

double fbs_stroke_reach(const struct fbs_shape *shape, const struct fbs_pen *pen,
                        const struct fbs_matrix *matrix)
{
    const double square_corner = 1.5; /* over the root of 2 */
    bool has_corners = shape->kind == FBS_POLYLINE || shape->kind == FBS_POLYGON ||
                       shape->kind == FBS_PATH || (shape->kind == FBS_RECT && pen->width == 0);
    double half_width = pen->width > 0 ? pen->width * fbs_matrix_stretch(matrix) / 2 : 0.5;

    if (has_corners && pen->join == FBS_JOIN_MITER)
        return half_width * fbs_fmax(fbs_pen_miter_limit(pen), square_corner);
    return half_width * square_corner;
}

bool fbs_shape_as_ellipse(const struct fbs_shape *shape, struct fbs_ellipse *ellipse)
{
    const struct fbs_circle *circle = &shape->circle;
    const struct fbs_arc *arc = &shape->arc;

    if (shape->kind == FBS_CIRCLE)
        *ellipse = (struct fbs_ellipse){circle->x, circle->y, circle->radius, circle->radius, 0};
    else if (shape->kind == FBS_ARC)
        *ellipse = (struct fbs_ellipse){arc->x, arc->y, arc->radius, arc->radius, 0};
    else if (shape->kind == FBS_ELLIPSE)
        *ellipse = shape->ellipse;
    else
        return false;
    return true;
}

bool fbs_find_upright_radii(const struct fbs_ellipse *ellipse, const struct fbs_matrix *matrix,
                            struct fbs_point *radii)
{
    struct fbs_ellipse unturned = *ellipse;

    if (ellipse->rx == ellipse->ry)
        unturned.angle = 0;

    struct fbs_matrix axes = find_axes(&unturned, matrix);

    *radii = find_half_size(&axes);
    return fbs_matrix_keeps_axes(&axes) || fbs_matrix_keeps_circles(&axes);
}
