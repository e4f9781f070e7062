#include "canvas/measure.h"

#include "geometry/path.h"

#define LIMIT FBS_MAX_COORDINATE

enum fbs_status fbs_out_of_range(void)
{
    return fbs_fail(FBS_ERROR_RANGE, "the shape has a value that is past 1e9 or not finite");
}

static enum fbs_status measure_points(const struct fbs_point *points, size_t count,
                                      const struct fbs_matrix *matrix, struct fbs_bounds *bounds)
{
    struct fbs_bounds around = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    for (size_t i = 0; i < count; i++) {
        struct fbs_point mapped = fbs_map_point(matrix, points[i]);

        if (!fbs_is_in_range(points[i], mapped))
            return fbs_out_of_range();
        around = fbs_bounds_include(around, mapped);
    }
    *bounds = around;
    return FBS_OK;
}

static enum fbs_status measure_rect(const struct fbs_rect *rect, const struct fbs_matrix *matrix,
                                    struct fbs_bounds *bounds)
{
    struct fbs_point corner = {rect->x, rect->y}, size = {rect->width, rect->height};

    if (!fbs_is_in_range(corner, fbs_map_point(matrix, corner)) ||
        !fbs_is_in_range(size, fbs_map_vector(matrix, size)) || !(fabs(rect->radius) <= LIMIT))
        return fbs_out_of_range();
    *bounds = fbs_map_bounds(
        matrix, (struct fbs_bounds){corner.x, corner.y, corner.x + size.x, corner.y + size.y});
    return fbs_bounds_are_within(*bounds, 4 * LIMIT) ? FBS_OK : fbs_out_of_range();
}

/* For an ellipse that is rotated, or under a transform that rotates or shears. */
static void measure_turned_ellipse(const struct fbs_ellipse *ellipse,
                                   const struct fbs_matrix *matrix, struct fbs_measure *measure)
{
    struct fbs_point turn = fbs_direction(ellipse->rx == ellipse->ry ? 0 : ellipse->angle);
    struct fbs_point x = fbs_map_vector(matrix, fbs_scale(turn, ellipse->rx));
    struct fbs_point y =
        fbs_map_vector(matrix, fbs_scale((struct fbs_point){-turn.y, turn.x}, ellipse->ry));
    struct fbs_matrix axes = {x.x, x.y, y.x, y.y, 0, 0};

    measure->radii = (struct fbs_point){fbs_length((struct fbs_point){x.x, y.x}),
                                        fbs_length((struct fbs_point){x.y, y.y})};
    measure->upright_ellipse = fbs_matrix_keeps_axes(&axes) || fbs_matrix_keeps_circles(&axes);
}

static inline enum fbs_status measure_ellipse(const struct fbs_ellipse *ellipse,
                                              const struct fbs_matrix *matrix,
                                              struct fbs_measure *measure)
{
    struct fbs_point center = {ellipse->x, ellipse->y}, radii = {ellipse->rx, ellipse->ry};

    measure->empty = radii.x < 0 || radii.y < 0;
    measure->center = fbs_map_point(matrix, center);
    measure->radii = (struct fbs_point){fabs(matrix->a * radii.x), fabs(matrix->d * radii.y)};
    measure->upright_ellipse = true;
    if (ellipse->angle != 0 || matrix->b != 0 || matrix->c != 0)
        measure_turned_ellipse(ellipse, matrix, measure);
    measure->bounds = fbs_bounds_around(measure->center, measure->radii);
    if (!fbs_is_in_range(center, measure->center) || !fbs_is_in_range(radii, measure->radii) ||
        !isfinite(ellipse->angle))
        return fbs_out_of_range();
    return FBS_OK;
}

enum fbs_status fbs_measure_shape(const struct fbs_shape *shape, const struct fbs_matrix *matrix,
                                  struct fbs_measure *measure)
{
    struct fbs_bounds *bounds = &measure->bounds;
    struct fbs_ellipse ellipse;

    measure->empty = measure->upright_ellipse = false;
    switch (shape->kind) {
    case FBS_POINT:
        return measure_points(&shape->point, 1, matrix, bounds);
    case FBS_LINE:
        return measure_points((struct fbs_point[]){shape->line.from, shape->line.to}, 2, matrix,
                              bounds);
    case FBS_POLYLINE:
    case FBS_POLYGON:
        measure->empty = shape->points.count == 0;
        return measure_points(shape->points.at, shape->points.count, matrix, bounds);
    case FBS_RECT:
        measure->empty = shape->rect.width < 0 || shape->rect.height < 0 || shape->rect.radius < 0;
        return measure_rect(&shape->rect, matrix, bounds);
    case FBS_PATH:
        if (!shape->path)
            return fbs_fail(FBS_ERROR_ARGUMENT, "the shape's path is NULL");
        measure->empty = shape->path->verb_count == 0;
        *bounds = fbs_map_bounds(matrix, shape->path->bounds);
        return fbs_bounds_are_within(*bounds, LIMIT) ? FBS_OK : fbs_out_of_range();
    default:
        if (!fbs_shape_as_ellipse(shape, &ellipse))
            return fbs_fail(FBS_ERROR_ARGUMENT, "%d is no kind of shape", (int)shape->kind);
        /* An angle may be of any size: one that grows with time soon passes the limit. */
        if (shape->kind == FBS_ARC && !(isfinite(shape->arc.start) && isfinite(shape->arc.sweep)))
            return fbs_out_of_range();
        return measure_ellipse(&ellipse, matrix, measure);
    }
}

enum fbs_status fbs_check_pen(const struct fbs_pen *pen, const struct fbs_matrix *matrix)
{
    /* Like an angle, a dash offset may grow with time, and so be of any size. */
    bool in_range =
        fabs(pen->width) <= LIMIT && fabs(pen->miter_limit) <= LIMIT && isfinite(pen->dash_offset);
    bool negative = pen->width < 0 || pen->miter_limit < 0;

    for (size_t i = 0; i < pen->dash_count; i++) {
        in_range &= fabs(pen->dashes[i]) <= LIMIT;
        negative |= pen->dashes[i] < 0;
    }
    if (!in_range || (pen->width > 0 && pen->width * fbs_matrix_stretch(matrix) > LIMIT))
        return fbs_out_of_range();
    if (negative)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "a pen's width, miter limit and dashes cannot be negative");
    if ((unsigned)pen->cap > FBS_CAP_SQUARE || (unsigned)pen->join > FBS_JOIN_BEVEL)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the pen's cap or join is unknown");
    return FBS_OK;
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
