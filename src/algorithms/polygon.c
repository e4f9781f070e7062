/* Predicates on polygons, and the map from a window to a viewport. */
#include "algorithms/polygon.h"

#include <float.h>

#include "base/memory.h"

static int sign(double value)
{
    return (value > 0) - (value < 0);
}

int fbs_polygon_winding(struct fbs_points polygon, struct fbs_point point)
{
    int winding = 0;

    for (size_t i = 0; i < polygon.count; i++) {
        struct fbs_point from = polygon.at[i], to = fbs_next_corner(polygon, i);
        int down = (to.y > point.y) - (from.y > point.y);

        if (down * fbs_cross(fbs_subtract(to, from), fbs_subtract(point, from)) > 0)
            winding += down;
    }
    return winding;
}

bool fbs_polygon_contains(struct fbs_points polygon, enum fbs_rule rule, struct fbs_point point)
{
    return fbs_rule_encloses(rule, fbs_polygon_winding(polygon, point));
}

double fbs_polygon_area(struct fbs_points polygon)
{
    double area = 0;

    /* Measured from a corner, so that a small polygon far from the origin keeps its digits. */
    for (size_t i = 2; i < polygon.count; i++)
        area += fbs_cross(fbs_subtract(polygon.at[i - 1], polygon.at[0]),
                          fbs_subtract(polygon.at[i], polygon.at[0]));
    return area / 2;
}

int fbs_polygon_orientation(struct fbs_points polygon)
{
    return sign(fbs_polygon_area(polygon));
}

static double taxicab_length(struct fbs_point a)
{
    return fabs(a.x) + fabs(a.y);
}

/* 0 if rounding the corners could explain the turn: 0.1, 0.2 and 0.3 are not evenly spaced. */
static int turn_at(struct fbs_point corner, struct fbs_point in, struct fbs_point out)
{
    double turn = fbs_cross(in, out), reach = taxicab_length(in) + taxicab_length(out);

    return fabs(turn) > DBL_EPSILON * reach * taxicab_length(corner) +
                            DBL_EPSILON * taxicab_length(in) * taxicab_length(out)
               ? sign(turn)
               : 0;
}

static bool points_down(struct fbs_point edge)
{
    return edge.y > 0 || (edge.y == 0 && edge.x > 0);
}

bool fbs_polygon_is_convex(struct fbs_points polygon)
{
    int orientation = fbs_polygon_orientation(polygon), half_turns = 0;
    struct fbs_point in = {0, 0};

    if (orientation == 0)
        return false;
    for (size_t i = polygon.count; i-- > 0 && taxicab_length(in) == 0;)
        in = fbs_subtract(fbs_next_corner(polygon, i), polygon.at[i]);
    for (size_t i = 0; i < polygon.count; i++) {
        struct fbs_point out = fbs_subtract(fbs_next_corner(polygon, i), polygon.at[i]);
        int turn = turn_at(polygon.at[i], in, out);

        if (taxicab_length(out) == 0)
            continue;
        if (turn == -orientation || (turn == 0 && fbs_dot(in, out) < 0))
            return false;
        half_turns += points_down(in) != points_down(out);
        in = out;
    }
    /* A five-pointed star also turns one way only, but it goes round twice. */
    return half_turns == 2;
}

enum fbs_status fbs_check_coordinates(const double *values, size_t count, double limit,
                                      const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) <= limit))
            return fbs_fail(FBS_ERROR_RANGE,
                            "the %s is out of range: %.10g is not within %.0f of 0", name,
                            values[i], limit);
    return FBS_OK;
}

enum fbs_status fbs_check_polygon(struct fbs_points polygon, double limit, const char *name)
{
    if (polygon.count < 3)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the %s needs at least 3 corners, and has %zu", name,
                        polygon.count);
    for (size_t i = 0; i < polygon.count; i++)
        FBS_TRY(
            fbs_check_coordinates((double[]){polygon.at[i].x, polygon.at[i].y}, 2, limit, name));
    return FBS_OK;
}

enum fbs_status fbs_check_convex_window(struct fbs_points window)
{
    FBS_TRY(fbs_check_polygon(window, FBS_MAX_COORDINATE, "window"));
    if (fbs_polygon_is_convex(window))
        return FBS_OK;
    return fbs_fail(FBS_ERROR_ARGUMENT, "the window is not convex: it %s",
                    fbs_polygon_orientation(window) ? "is concave, or crosses itself"
                                                    : "has no area, or crosses itself");
}

static enum fbs_status check_window(struct fbs_window w, const char *name)
{
    const double values[] = {w.min.x, w.min.y, w.max.x, w.max.y};

    return fbs_check_coordinates(values, FBS_COUNT(values), FBS_MAX_COORDINATE, name);
}

enum fbs_status fbs_window_to_viewport(struct fbs_window window, struct fbs_window viewport,
                                       struct fbs_matrix *matrix)
{
    struct fbs_point from = fbs_subtract(window.max, window.min);
    struct fbs_point to = fbs_subtract(viewport.max, viewport.min);

    FBS_TRY(check_window(window, "window"));
    FBS_TRY(check_window(viewport, "viewport"));
    if (from.x <= 0 || from.y <= 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the window %s",
                        from.x < 0 || from.y < 0 ? "is inverted" : "has no area");

    struct fbs_point scale = {to.x / from.x, to.y / from.y};

    if (!isfinite(scale.x) || !isfinite(scale.y))
        return fbs_fail(FBS_ERROR_RANGE, "the window is too small to scale to the viewport");
    *matrix = (struct fbs_matrix){.a = scale.x,
                                  .d = scale.y,
                                  .e = viewport.min.x - window.min.x * scale.x,
                                  .f = viewport.min.y - window.min.y * scale.y};
    return FBS_OK;
}
