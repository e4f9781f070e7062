#include "rules/oracle/trace.h"

#include <math.h>

#include "support/check.h"

/* Chords stay within about 1/1000 of a pixel of curves as large as the field. */
#define LONGEST_STEP 0x1p-8
#define SHORTEST_STEP 0x1p-30
#define DEGREES_A_STEP 0.5
#define RADIANS (M_PI / 180)

static void add_station(struct contour *contour, struct fbs_point at, struct fbs_point way,
                        bool starts_segment)
{
    double length = hypot(way.x, way.y);
    struct station station = {
        at, {way.x / length, way.y / length}, starts_segment && contour->count > 0};

    assert_true(contour->count < CONTOUR_STATIONS);
    if (length > 0)
        contour->stations[contour->count++] = station;
}

static struct fbs_point mix(struct fbs_point a, struct fbs_point b, double t)
{
    return (struct fbs_point){a.x * (1 - t) + b.x * t, a.y * (1 - t) + b.y * t};
}

/* De Casteljau's construction, down to the last two points: they span the tangent. */
static void reduce(const struct fbs_point *controls, int degree, double t, struct fbs_point *out)
{
    for (int i = 0; i <= degree; i++)
        out[i] = controls[i];
    for (; degree > 1; degree--)
        for (int i = 0; i < degree; i++)
            out[i] = mix(out[i], out[i + 1], t);
}

static struct fbs_point tangent_at(const struct fbs_point *controls, int degree, double t)
{
    struct fbs_point ends[4] = {0};

    /* Where a control point lies on an end, the direction is the limit from within. */
    reduce(controls, degree, fmin(fmax(t, 1e-7), 1 - 1e-7), ends);
    return (struct fbs_point){ends[1].x - ends[0].x, ends[1].y - ends[0].y};
}

/* A wide pen swings far in a hairpin bend, so steps are short in angle as well as in length. */
static double next_step(const struct fbs_point *controls, int degree, double t)
{
    struct fbs_point here = tangent_at(controls, degree, t);
    double step = degree == 1 ? 1 : LONGEST_STEP;

    while (step > SHORTEST_STEP) {
        struct fbs_point there = tangent_at(controls, degree, t + step);
        double turn =
            atan2(here.x * there.y - here.y * there.x, here.x * there.x + here.y * there.y);

        if (fabs(turn) < 2 * DEGREES_A_STEP * RADIANS)
            break;
        step /= 2;
    }
    return fmin(t + step, 1);
}

static void add_bezier(struct contour *contour, const struct fbs_point *controls, int degree)
{
    double t = 0;

    for (;;) {
        struct fbs_point ends[4] = {0};

        reduce(controls, degree, t, ends);
        add_station(contour, mix(ends[0], ends[1], t), tangent_at(controls, degree, t), t == 0);
        if (t == 1)
            return;
        t = next_step(controls, degree, t);
    }
}

static void add_line(struct contour *contour, struct fbs_point from, struct fbs_point to)
{
    add_bezier(contour, (struct fbs_point[]){from, to}, 1);
}

static void add_arc(struct contour *contour, struct fbs_ellipse oval, double start, double sweep)
{
    double c = cos(oval.angle * RADIANS), s = sin(oval.angle * RADIANS);
    struct fbs_matrix axes = {oval.rx * c, oval.rx * s, -oval.ry * s, oval.ry * c, 0, 0};
    int steps = (int)ceil(fabs(sweep) / DEGREES_A_STEP);

    for (int i = 0; i <= steps && steps > 0; i++) {
        double angle = (start + sweep * i / steps) * RADIANS;
        struct fbs_point at = matrix_apply(&axes, (struct fbs_point){cos(angle), sin(angle)});
        struct fbs_point way = {-sin(angle) * sweep, cos(angle) * sweep};

        add_station(contour, (struct fbs_point){oval.x + at.x, oval.y + at.y},
                    matrix_apply(&axes, way), i == 0);
    }
}

static void add_rect(struct contour *contour, struct fbs_rect rect)
{
    double r = rect.radius, right = rect.x + rect.width, bottom = rect.y + rect.height;
    struct fbs_point centers[] = {{rect.x + r, rect.y + r},
                                  {right - r, rect.y + r},
                                  {right - r, bottom - r},
                                  {rect.x + r, bottom - r}};
    struct fbs_point outwards[] = {{0, -r}, {r, 0}, {0, r}, {-r, 0}};

    for (int side = 0; side < 4; side++) {
        struct fbs_point from = centers[side], to = centers[(side + 1) % 4], out = outwards[side];

        add_line(contour, (struct fbs_point){from.x + out.x, from.y + out.y},
                 (struct fbs_point){to.x + out.x, to.y + out.y});
        add_arc(contour, (struct fbs_ellipse){to.x, to.y, r, r, 0}, 90 * (side - 1), 90);
    }
}

/* Traces any shape but a path, and returns the point that it shrinks to if it has no length. */
static struct fbs_point trace_shape(const struct figure *figure, bool filled,
                                    struct contour *contour)
{
    const struct fbs_shape *shape = &figure->shape;
    struct fbs_circle circle = shape->circle;
    struct fbs_arc arc = shape->arc;

    contour->closed = shape->kind >= FBS_POLYGON && shape->kind != FBS_ARC;
    switch (shape->kind) {
    case FBS_LINE:
        add_line(contour, shape->line.from, shape->line.to);
        break;
    case FBS_POLYLINE:
    case FBS_POLYGON:
        for (int i = 0; i < figure->count - !contour->closed; i++)
            add_line(contour, figure->points[i], figure->points[(i + 1) % figure->count]);
        return figure->points[0];
    case FBS_RECT:
        add_rect(contour, shape->rect);
        break;
    case FBS_CIRCLE:
        add_arc(contour, (struct fbs_ellipse){circle.x, circle.y, circle.radius, circle.radius, 0},
                0, 360);
        break;
    case FBS_ELLIPSE:
        add_arc(contour, shape->ellipse, 0, 360);
        break;
    case FBS_ARC:
        add_arc(contour, (struct fbs_ellipse){arc.x, arc.y, arc.radius, arc.radius, 0}, arc.start,
                arc.sweep);
        if (filled)
            add_station(contour, shape->point, (struct fbs_point){1, 0}, true);
        break;
    default:
        break;
    }
    return shape->point;
}

/* Traces a path from `verb` up to its next M, and returns that verb. */
static const char *trace_subpath(const char *verb, const struct fbs_point **next,
                                 struct contour *contour)
{
    const struct fbs_point *start = (*next)++;

    for (verb++; *verb && *verb != 'M'; *next += verb_points(*verb++)) {
        contour->closed = *verb == 'Z';
        if (contour->closed)
            add_line(contour, (*next)[-1], *start);
        else
            add_bezier(contour, *next - 1, verb_points(*verb));
    }
    return verb;
}

void trace_figure(const struct figure *figure, bool filled,
                  void (*visit)(const struct contour *contour, void *context), void *context)
{
    static struct contour contour;
    const struct fbs_point *next = figure->points;
    const char *verb = figure->verbs;

    do {
        struct fbs_point start = *next;
        const char *first = verb;

        contour.count = 0;
        if (figure->shape.kind == FBS_PATH)
            verb = trace_subpath(verb, &next, &contour);
        else
            start = trace_shape(figure, filled, &contour);
        if (verb == first + 1)
            continue; /* a lone M draws nothing */
        if (contour.count == 0)
            add_station(&contour, start, (struct fbs_point){1, 0}, false);
        visit(&contour, context);
    } while (*verb);
}
