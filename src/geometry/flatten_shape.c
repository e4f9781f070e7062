/* Each shape as lines and curves, starting and running as SVG says, since dashes show both. */
#include "geometry/flatten.h"

static enum fbs_status flatten_points(struct fbs_flattener *flattener,
                                      const struct fbs_point *points, size_t count, bool closed)
{
    if (count == 0)
        return FBS_OK;
    FBS_TRY(fbs_flatten_begin(flattener, points[0]));
    for (size_t i = count > 1; i < count; i++)
        FBS_TRY(fbs_flatten_line(flattener, points[i]));
    return fbs_flatten_end(flattener, closed);
}

static struct fbs_point point_on(const struct fbs_elliptic_arc *arc, double angle)
{
    return fbs_arc_point(arc, fbs_direction(angle));
}

static enum fbs_status flatten_ellipse(struct fbs_flattener *flattener,
                                       const struct fbs_ellipse *ellipse, double start,
                                       double sweep, bool pie)
{
    struct fbs_point turn = fbs_direction(ellipse->angle);
    struct fbs_elliptic_arc arc = {{ellipse->x, ellipse->y},
                                   fbs_scale(turn, ellipse->rx),
                                   fbs_scale((struct fbs_point){-turn.y, turn.x}, ellipse->ry),
                                   fmod(start, 360),
                                   fbs_clamp(sweep, -360, 360)};
    bool whole = fabs(arc.sweep) == 360;
    struct fbs_point first = point_on(&arc, arc.start);

    FBS_TRY(fbs_flatten_begin(flattener, first));
    FBS_TRY(
        fbs_flatten_arc(flattener, &arc, whole ? first : point_on(&arc, arc.start + arc.sweep)));
    if (pie && !whole)
        FBS_TRY(fbs_flatten_line(flattener, arc.center));
    return fbs_flatten_end(flattener, whole || pie);
}

struct fbs_bounds fbs_rect_corner_centers(const struct fbs_rect *rect)
{
    double radius = fbs_rect_radius(rect), x0 = rect->x + radius, y0 = rect->y + radius;

    /* Rounding must not leave a pill a tiny side that runs backwards. */
    return (struct fbs_bounds){x0, y0, fbs_fmax(x0, rect->x + rect->width - radius),
                               fbs_fmax(y0, rect->y + rect->height - radius)};
}

static enum fbs_status flatten_rect(struct fbs_flattener *flattener, const struct fbs_rect *rect)
{
    double radius = fbs_rect_radius(rect);
    struct fbs_bounds at = fbs_rect_corner_centers(rect);

    if (radius == 0) {
        struct fbs_point corners[] = {
            {at.x0, at.y0}, {at.x1, at.y0}, {at.x1, at.y1}, {at.x0, at.y1}};

        return flatten_points(flattener, corners, 4, true);
    }

    struct fbs_point centers[] = {{at.x1, at.y0}, {at.x1, at.y1}, {at.x0, at.y1}, {at.x0, at.y0}};

    FBS_TRY(fbs_flatten_begin(flattener, (struct fbs_point){at.x0, at.y0 - radius}));
    for (int i = 0; i < 4; i++) {
        struct fbs_elliptic_arc corner = {centers[i], {radius, 0}, {0, radius}, 90 * (i - 1), 90};

        FBS_TRY(fbs_flatten_line(flattener, point_on(&corner, corner.start)));
        FBS_TRY(fbs_flatten_arc(flattener, &corner, point_on(&corner, corner.start + 90)));
    }
    return fbs_flatten_end(flattener, true);
}

static enum fbs_status flatten_path(struct fbs_flattener *flattener, const struct fbs_path *path)
{
    const struct fbs_point *p = path->points;

    for (size_t i = 0; i < path->verb_count; i++) {
        enum fbs_path_verb verb = path->verbs[i];

        if (verb == FBS_PATH_MOVE) {
            FBS_TRY(fbs_flatten_begin(flattener, *p++));
        } else if (verb == FBS_PATH_LINE) {
            FBS_TRY(fbs_flatten_line(flattener, *p++));
        } else if (verb == FBS_PATH_CUBIC) {
            FBS_TRY(fbs_flatten_cubic(flattener, p));
            p += 3;
        } else if (verb == FBS_PATH_ARC) {
            struct fbs_elliptic_arc arc = {p[0], p[1], p[2], p[3].x, p[3].y};

            FBS_TRY(fbs_flatten_arc(flattener, &arc, p[4]));
            p += 5;
        }
        if (i + 1 == path->verb_count || path->verbs[i + 1] == FBS_PATH_MOVE)
            FBS_TRY(fbs_flatten_end(flattener, verb == FBS_PATH_CLOSE));
    }
    return FBS_OK;
}

enum fbs_status fbs_flatten_shape(struct fbs_flattener *flattener, const struct fbs_shape *shape,
                                  bool filled)
{
    struct fbs_ellipse ellipse;

    if (fbs_shape_as_ellipse(shape, &ellipse))
        return shape->kind == FBS_ARC ? flatten_ellipse(flattener, &ellipse, shape->arc.start,
                                                        shape->arc.sweep, filled)
                                      : flatten_ellipse(flattener, &ellipse, 0, 360, false);
    switch (shape->kind) {
    case FBS_POINT:
        return flatten_points(flattener, &shape->point, 1, false);
    case FBS_LINE:
        return flatten_points(flattener, (struct fbs_point[]){shape->line.from, shape->line.to}, 2,
                              false);
    case FBS_POLYLINE:
    case FBS_POLYGON:
        return flatten_points(flattener, shape->points.at, shape->points.count,
                              shape->kind == FBS_POLYGON);
    case FBS_RECT:
        return flatten_rect(flattener, &shape->rect);
    default:
        return flatten_path(flattener, shape->path);
    }
}
