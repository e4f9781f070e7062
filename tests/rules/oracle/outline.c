#include "rules/oracle/outline.h"

#include <math.h>

#include "rules/oracle/trace.h"

#define STEPS_A_HALF_TURN 160

struct outliner {
    struct area area;
    struct fbs_matrix matrix;
    struct fbs_pen pen;
};

static double cross(struct fbs_point a, struct fbs_point b)
{
    return a.x * b.y - a.y * b.x;
}

static double dot(struct fbs_point a, struct fbs_point b)
{
    return a.x * b.x + a.y * b.y;
}

/* The point that far ahead of a station, and that far to its right. */
static struct fbs_point beside(const struct station *station, double ahead, double right)
{
    struct fbs_point at = station->at, way = station->heading;

    return (struct fbs_point){at.x + way.x * ahead - way.y * right,
                              at.y + way.y * ahead + way.x * right};
}

static void add_piece(struct outliner *outliner, struct fbs_point *corners, int count)
{
    for (int i = 0; i < count; i++)
        corners[i] = matrix_apply(&outliner->matrix, corners[i]);
    area_add_piece(&outliner->area, corners, count);
}

/* What the pen's cross-bar sweeps between two stations. */
static void add_sweep(struct outliner *outliner, const struct station *a, const struct station *b)
{
    double half = outliner->pen.width / 2;
    struct fbs_point step = {b->at.x - a->at.x, b->at.y - a->at.y};
    double turn = cross(a->heading, b->heading), ahead = dot(step, b->heading);
    struct fbs_point left[] = {beside(a, 0, -half), beside(b, 0, -half)};
    struct fbs_point right[] = {beside(a, 0, half), beside(b, 0, half)};

    if (fabs(ahead) >= half * fabs(turn)) {
        add_piece(outliner, (struct fbs_point[]){left[0], left[1], right[1], right[0]}, 4);
        return;
    }
    /* The curve is tighter than the pen, so the bar swings about a point of its own. */
    struct fbs_point pivot = beside(a, 0, ahead / turn);
    add_piece(outliner, (struct fbs_point[]){left[0], left[1], pivot}, 3);
    add_piece(outliner, (struct fbs_point[]){right[0], right[1], pivot}, 3);
}

static void add_sector(struct outliner *outliner, struct fbs_point center, struct fbs_point first,
                       double sweep)
{
    struct fbs_point corners[STEPS_A_HALF_TURN + 3] = {center};
    double start = atan2(first.y - center.y, first.x - center.x), radius = outliner->pen.width / 2;
    int steps = 1 + (int)(fabs(sweep) / M_PI * STEPS_A_HALF_TURN);

    for (int i = 0; i <= steps; i++) {
        double angle = start + sweep * i / steps;

        corners[i + 1] =
            (struct fbs_point){center.x + radius * cos(angle), center.y + radius * sin(angle)};
    }
    add_piece(outliner, corners, steps + 2);
}

static void add_join(struct outliner *outliner, const struct station *in, const struct station *out)
{
    const struct fbs_pen *pen = &outliner->pen;
    double turn = atan2(cross(in->heading, out->heading), dot(in->heading, out->heading));
    double half = pen->width / 2, outer = turn > 0 ? -half : half;
    struct fbs_point first = beside(in, 0, outer), last = beside(out, 0, outer);
    struct fbs_point tip = beside(in, half * tan(fabs(turn) / 2), outer);

    if (pen->join == FBS_JOIN_ROUND)
        add_sector(outliner, in->at, first, turn);
    else if (pen->join == FBS_JOIN_MITER && pen->miter_limit * cos(turn / 2) >= 1)
        add_piece(outliner, (struct fbs_point[]){in->at, first, tip, last}, 4);
    else
        add_piece(outliner, (struct fbs_point[]){in->at, first, last}, 3);
}

/* `side` is 1 at the end of a stroke, and -1 at its start. */
static void add_cap(struct outliner *outliner, const struct station *end, int side)
{
    double half = side * outliner->pen.width / 2;
    struct fbs_point square[] = {beside(end, 0, -half), beside(end, half, -half),
                                 beside(end, half, half), beside(end, 0, half)};

    if (outliner->pen.cap == FBS_CAP_ROUND)
        add_sector(outliner, end->at, square[0], M_PI);
    if (outliner->pen.cap == FBS_CAP_SQUARE)
        add_piece(outliner, square, 4);
}

static struct station station_between(const struct station *a, const struct station *b, double t)
{
    struct fbs_point way = {a->heading.x * (1 - t) + b->heading.x * t,
                            a->heading.y * (1 - t) + b->heading.y * t};
    double length = hypot(way.x, way.y);

    if (t <= 0 || t >= 1)
        return t <= 0 ? *a : *b;
    return (struct station){{a->at.x * (1 - t) + b->at.x * t, a->at.y * (1 - t) + b->at.y * t},
                            {way.x / length, way.y / length},
                            false};
}

static double step_length(const struct station *a)
{
    return a[1].is_corner ? 0 : hypot(a[1].at.x - a->at.x, a[1].at.y - a->at.y);
}

/* Strokes the part between two distances along the contour, with a cap at each that is on it. */
static void add_dash(struct outliner *outliner, const struct contour *contour, double from,
                     double to)
{
    double start = 0;

    for (int i = 0; i + 1 < contour->count && start <= to; i++) {
        const struct station *a = &contour->stations[i];
        double length = step_length(a), end = start + length;

        if (length == 0) {
            if (from < start && start < to)
                add_join(outliner, a, a + 1);
        } else if (from <= end) {
            struct station first = station_between(a, a + 1, (from - start) / length);
            struct station last = station_between(a, a + 1, (to - start) / length);

            add_sweep(outliner, &first, &last);
            if (from >= start && (from < end || from == to))
                add_cap(outliner, &first, -1);
            if (to <= end && (to > start || from == to))
                add_cap(outliner, &last, 1);
        }
        start = end;
    }
}

static void stroke_contour(const struct contour *contour, void *context)
{
    struct outliner *outliner = context;
    const struct fbs_pen *pen = &outliner->pen;
    const struct station *first = contour->stations, *last = first + contour->count - 1;
    bool starts_on = pen->dash_count == 0, ends_on = starts_on;
    double length = 0, period = 0;

    for (const struct station *station = first; station < last; station++)
        length += step_length(station);
    for (size_t i = 0; i < 2 * pen->dash_count; i++)
        period += pen->dashes[i % pen->dash_count];
    if (period == 0) {
        add_dash(outliner, contour, -1, length + 1);
        starts_on = ends_on = true;
    }
    double from = period > 0 ? floor(pen->dash_offset / period) * period - pen->dash_offset : 0;
    for (size_t i = 0; period > 0 && (from < length || from <= 0); i++) {
        double to = from + pen->dashes[i % pen->dash_count];

        if (i % 2 == 0 && (to > 0 || from == 0)) {
            bool at_start = from <= 0 && to > 0, at_end = to > length;

            add_dash(outliner, contour, at_start ? -1 : from, to);
            starts_on |= at_start;
            ends_on |= at_end;
        }
        from = to;
    }
    if (contour->closed && starts_on && ends_on && length > 0) {
        add_join(outliner, last, first);
        return;
    }
    if (starts_on)
        add_cap(outliner, first, -1);
    if (ends_on)
        add_cap(outliner, last, 1);
}

static void fill_contour(const struct contour *contour, void *context)
{
    struct outliner *outliner = context;

    for (int i = 0; i < contour->count; i++)
        area_add_edge(
            &outliner->area, matrix_apply(&outliner->matrix, contour->stations[i].at),
            matrix_apply(&outliner->matrix, contour->stations[(i + 1) % contour->count].at));
}

/* Adds the shape, a circle or an ellipse, with `growth` added to its radii. */
static void add_oval(struct outliner *outliner, const struct fbs_shape *shape, double growth)
{
    const struct fbs_matrix *m = &outliner->matrix;
    struct fbs_ellipse oval = shape->ellipse;

    if (shape->kind == FBS_CIRCLE)
        oval = (struct fbs_ellipse){oval.x, oval.y, shape->circle.radius, shape->circle.radius, 0};
    double c = cos(oval.angle * M_PI / 180), s = sin(oval.angle * M_PI / 180);
    double rx = oval.rx + growth, ry = oval.ry + growth;
    struct fbs_point center = matrix_apply(m, shape->point);

    if (rx > 0 && ry > 0)
        outliner->area.ovals[outliner->area.oval_count++] = (struct area_oval){
            {rx * (m->a * c + m->c * s), rx * (m->b * c + m->d * s), ry * (m->c * c - m->a * s),
             ry * (m->d * c - m->b * s), center.x, center.y},
            growth < 0 ? -1 : 1};
}

struct area area_of_figure(const struct figure *figure)
{
    struct outliner outliner = {.matrix = figure->matrix, .pen = figure->style.pen};
    struct fbs_pen *pen = &outliner.pen;
    enum fbs_shape_kind kind = figure->shape.kind;

    if (figure->style.stroke.kind == FBS_PAINT_NONE) {
        outliner.area.rule = figure->style.rule;
        if (kind == FBS_CIRCLE || kind == FBS_ELLIPSE)
            add_oval(&outliner, &figure->shape, 0);
        else
            trace_figure(figure, true, fill_contour, &outliner);
        return outliner.area;
    }
    pen->dashes = figure->dashes;
    if (pen->miter_limit == 0)
        pen->miter_limit = 4;
    if (pen->width == 0) {
        pen->width = 1;
        pen->cap = pen->dash_count > 0 ? FBS_CAP_BUTT : FBS_CAP_SQUARE;
        outliner.matrix = (struct fbs_matrix){1, 0, 0, 1, 0.5, 0.5};
    }
    if (kind == FBS_CIRCLE && pen->dash_count == 0) {
        add_oval(&outliner, &figure->shape, pen->width / 2);
        add_oval(&outliner, &figure->shape, -pen->width / 2);
    } else {
        trace_figure(figure, false, stroke_contour, &outliner);
    }
    return outliner.area;
}
