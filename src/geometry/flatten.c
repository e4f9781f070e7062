#include "geometry/flatten.h"

#include <float.h>

#include "geometry/line_clip.h"

/* A piece that needs more chords than this is halved first, in case one half is out of view. */
#define MOST_CHORDS_AT_ONCE 16

/* Only a cusp still turns sharply after this many halvings. */
#define MOST_HALVINGS 14

/* The tolerance is at least this share of a curve's size, which bounds the work on huge ones. */
#define RELATIVE_TOLERANCE 1e-9

/* Within the guard box, rounding changes the number of chords that a piece needs by far less. */
#define NEARLY_WHOLE 1e-7

/* A cubic or an arc, in the contours' units, over 0 <= t <= 1. */
struct curve {
    bool is_arc;
    struct fbs_point points[4];
    struct fbs_elliptic_arc arc;
    struct fbs_point end;
    double tolerance;
    double sharpest_turn; /* squared distance between the unit tangents at a chord's ends */
};

struct sample {
    double t;
    struct fbs_point at, tangent; /* the tangent is of length 1, or 0 where there is none */
};

static const struct fbs_point no_direction = {0, 0};

static struct fbs_node *last_node(struct fbs_flattener *flattener)
{
    return &flattener->contour.nodes[flattener->contour.count - 1];
}

enum fbs_status fbs_flatten_begin(struct fbs_flattener *flattener, struct fbs_point at)
{
    struct fbs_node *node;

    flattener->contour.count = 0;
    flattener->drawn = false;
    FBS_TRY(fbs_contour_extend(&flattener->contour, &node));
    /* A dot has no direction, and SVG gives it the x axis. */
    *node =
        (struct fbs_node){.at = fbs_map_point(&flattener->matrix, at), .in = {1, 0}, .out = {1, 0}};
    return FBS_OK;
}

FBS_INLINE enum fbs_status add_chord(struct fbs_flattener *flattener, struct fbs_point to)
{
    struct fbs_point chord = fbs_subtract(to, last_node(flattener)->at);
    double squared = fbs_dot(chord, chord);
    struct fbs_node *node;

    flattener->drawn = true;
    if (squared == 0)
        return FBS_OK;
    FBS_TRY(fbs_contour_extend(&flattener->contour, &node));
    node->at = to;
    if (flattener->measure) {
        double length = sqrt(squared);
        struct fbs_point direction = {chord.x / length, chord.y / length};

        node[-1].out = direction;
        node[-1].length = length;
        *node = (struct fbs_node){.at = to, .in = direction, .out = direction};
    }
    return FBS_OK;
}

enum fbs_status fbs_flatten_line(struct fbs_flattener *flattener, struct fbs_point to)
{
    return add_chord(flattener, fbs_map_point(&flattener->matrix, to));
}

enum fbs_status fbs_flatten_end(struct fbs_flattener *flattener, bool closed)
{
    struct fbs_contour *contour = &flattener->contour;

    if (closed) {
        struct fbs_point start = contour->nodes[0].at;
        struct fbs_point gap = fbs_subtract(last_node(flattener)->at, start);
        double negligible = flattener->tolerance * 1e-6;

        if (flattener->sensitivity && fbs_point_is_within(gap, 2 * negligible))
            flattener->sensitivity->jump += fbs_fmax(fabs(gap.x), fabs(gap.y));
        /* Relative commands come home with a rounding error, which must not make two corners. */
        if (contour->count > 2 && fbs_point_is_within(gap, negligible))
            last_node(flattener)->at = start;
        FBS_TRY(add_chord(flattener, start));
    }
    contour->closed = closed && contour->count > 1;
    if (contour->closed && flattener->measure) {
        contour->nodes[0].in = last_node(flattener)->in;
        last_node(flattener)->out = contour->nodes[0].out;
    }
    if (fbs_cancel_requested(flattener->cancel, 20 * (int64_t)contour->count))
        return FBS_ERROR_INTERRUPTED;
    return flattener->drawn ? flattener->sink.take(flattener->sink.context, contour) : FBS_OK;
}

FBS_INLINE struct sample sample_arc(const struct fbs_elliptic_arc *arc, double t)
{
    struct fbs_point unit = fbs_direction(arc->start + arc->sweep * t);
    struct fbs_point speed =
        fbs_subtract(fbs_scale(arc->y_axis, unit.x), fbs_scale(arc->x_axis, unit.y));

    return (struct sample){t, fbs_arc_point(arc, unit), fbs_scale(speed, arc->sweep < 0 ? -1 : 1)};
}

FBS_INLINE struct sample sample_cubic(const struct fbs_point p[4], double t)
{
    struct fbs_point middle = fbs_mix(p[1], p[2], t);
    struct fbs_point before = fbs_mix(fbs_mix(p[0], p[1], t), middle, t);
    struct fbs_point after = fbs_mix(middle, fbs_mix(p[2], p[3], t), t);
    struct sample sample = {t, fbs_mix(before, after, t), fbs_subtract(after, before)};

    /* A control point may sit on its end point; the curve then heads for the next one. */
    if (t == 0)
        sample.tangent = fbs_subtract(fbs_same_point(p[0], p[1]) ? p[2] : p[1], p[0]);
    else if (t == 1)
        sample.tangent = fbs_subtract(p[3], fbs_same_point(p[3], p[2]) ? p[1] : p[2]);
    return sample;
}

static struct sample sample_curve(const struct fbs_flattener *flattener, const struct curve *curve,
                                  double t)
{
    struct sample sample =
        curve->is_arc ? sample_arc(&curve->arc, t) : sample_cubic(curve->points, t);

    if (t == 1)
        sample.at = curve->end;
    if (flattener->measure)
        sample.tangent = fbs_unit(sample.tangent, no_direction);
    return sample;
}

/* A bound on how far the curve strays from its chord: an eighth of its greatest acceleration. */
static double find_deviation(const struct curve *curve, double from, double to)
{
    double span = to - from;

    if (curve->is_arc) {
        const struct fbs_elliptic_arc *arc = &curve->arc;
        struct fbs_matrix axes = {arc->x_axis.x, arc->x_axis.y, arc->y_axis.x, arc->y_axis.y, 0, 0};
        double radians = arc->sweep * span * FBS_RADIANS_PER_DEGREE;

        return fbs_matrix_stretch(&axes) * radians * radians / 8;
    }

    const struct fbs_point *p = curve->points;
    struct fbs_point middle = fbs_subtract(p[2], p[1]);
    struct fbs_point first = fbs_subtract(middle, fbs_subtract(p[1], p[0]));
    struct fbs_point second = fbs_subtract(fbs_subtract(p[3], p[2]), middle);
    double greatest = 6 * fbs_fmax(fbs_length(fbs_mix(first, second, from)),
                                   fbs_length(fbs_mix(first, second, to)));

    return greatest * span * span / 8;
}

static bool is_out_of_view(const struct fbs_visibility *view, struct fbs_point from,
                           struct fbs_point to, double deviation)
{
    if (!view)
        return false;

    struct fbs_bounds window =
        fbs_bounds_grow(view->window, deviation * fbs_matrix_stretch(&view->to_device));

    return fbs_outcode(&window, fbs_map_point(&view->to_device, from)) &
           fbs_outcode(&window, fbs_map_point(&view->to_device, to));
}

static double squared_turn(struct fbs_point a, struct fbs_point b)
{
    return fbs_dot(fbs_subtract(a, b), fbs_subtract(a, b));
}

/*
 * A `hidden` piece keeps its tangents however far it turns, since its neighbours' joins use them.
 */
static enum fbs_status add_curve_chord(struct fbs_flattener *flattener, const struct sample *from,
                                       const struct sample *to, bool hidden)
{
    size_t count = flattener->contour.count;

    FBS_TRY(add_chord(flattener, to->at));
    if (!flattener->measure || flattener->contour.count == count)
        return FBS_OK;

    struct fbs_node *node = last_node(flattener);
    struct fbs_point chord = node->in;

    /* Across a cusp the tangents mean nothing; the chord stays straight, between round corners. */
    if (hidden || (fbs_dot(from->tangent, chord) > 0.9 && fbs_dot(to->tangent, chord) > 0.9)) {
        node[-1].out = from->tangent;
        node->in = node->out = to->tangent;
        node[-1].length *= 1 + squared_turn(from->tangent, to->tangent) / 24;
    }
    node[-1].curved = true;
    node->round = true;
    return FBS_OK;
}

/* Whether rounding its ends could explain the turn against a chord; halving would not lessen it. */
static bool is_rounding_error(double turn, struct fbs_point from, struct fbs_point to)
{
    struct fbs_point step = fbs_subtract(to, from);
    double error = 4 * DBL_EPSILON * (fabs(from.x) + fabs(from.y));

    return !fbs_same_point(from, to) && turn * fbs_dot(step, step) <= error * error;
}

/* The chord is close enough to the curve, but a stroke's sides also need it to turn little. */
static enum fbs_status add_flat_piece(struct fbs_flattener *flattener, const struct curve *curve,
                                      const struct sample *from, const struct sample *to,
                                      int halvings)
{
    if (flattener->half_width == 0 || halvings == MOST_HALVINGS)
        return add_curve_chord(flattener, from, to, false);

    /* Against the chord, since the tangents at both ends of an S-bend agree. */
    struct fbs_point chord = fbs_unit(fbs_subtract(to->at, from->at), from->tangent);
    double turn = fbs_fmax(squared_turn(from->tangent, chord), squared_turn(to->tangent, chord));

    if (4 * turn <= curve->sharpest_turn || is_rounding_error(turn, from->at, to->at))
        return add_curve_chord(flattener, from, to, false);

    struct sample middle = sample_curve(flattener, curve, (from->t + to->t) / 2);

    FBS_TRY(add_flat_piece(flattener, curve, from, &middle, halvings + 1));
    return add_flat_piece(flattener, curve, &middle, to, halvings + 1);
}

/* A fill needs no tangents, and this is most of the work of flattening text. */
static enum fbs_status add_fill_chords(struct fbs_flattener *flattener, const struct curve *curve,
                                       double start, const struct sample *to, int count)
{
    for (int i = 1; i < count; i++) {
        double t = start + (to->t - start) * i / count;

        FBS_TRY(add_chord(flattener, curve->is_arc ? sample_arc(&curve->arc, t).at
                                                   : sample_cubic(curve->points, t).at));
    }
    return add_chord(flattener, to->at);
}

/* The cuts depend on the curve alone, so leaving out a hidden piece moves no visible point. */
static enum fbs_status add_piece(struct fbs_flattener *flattener, const struct curve *curve,
                                 struct sample from, const struct sample *to, double deviation)
{
    double start = from.t, chords = sqrt(deviation / curve->tolerance);

    if (flattener->sensitivity && chords > 0.5 && fabs(chords - floor(chords + 0.5)) < NEARLY_WHOLE)
        flattener->sensitivity->jump = INFINITY;
    if (fbs_cancel_requested(flattener->cancel, 500))
        return FBS_ERROR_INTERRUPTED;
    if (chords > MOST_CHORDS_AT_ONCE) {
        if (is_out_of_view(flattener->view, from.at, to->at, deviation))
            return add_curve_chord(flattener, &from, to, true);

        struct sample middle = sample_curve(flattener, curve, (start + to->t) / 2);

        FBS_TRY(add_piece(flattener, curve, from, &middle, find_deviation(curve, start, middle.t)));
        return add_piece(flattener, curve, middle, to, find_deviation(curve, middle.t, to->t));
    }

    /* A stroke needs a look at the middle even of a curve that is tiny, and closed. */
    int count = fbs_ceil(fbs_fmax(chords, flattener->half_width > 0 ? 2 : 1));

    if (!flattener->measure)
        return add_fill_chords(flattener, curve, start, to, count);
    for (int i = 1; i < count; i++) {
        struct sample next = sample_curve(flattener, curve, start + (to->t - start) * i / count);

        FBS_TRY(add_flat_piece(flattener, curve, &from, &next, 0));
        from = next;
    }
    return add_flat_piece(flattener, curve, &from, to, 0);
}

static void note_magnitude(struct fbs_sensitivity *sensitivity, const struct curve *curve)
{
    const struct fbs_elliptic_arc *arc = &curve->arc;
    double largest = fbs_length(arc->center) + fbs_length(arc->x_axis) + fbs_length(arc->y_axis);

    for (int i = 0; i < 4; i++)
        largest = fbs_fmax(largest, fbs_fmax(fabs(curve->points[i].x), fabs(curve->points[i].y)));
    sensitivity->magnitude = fbs_fmax(sensitivity->magnitude, largest);
}

static enum fbs_status add_curve(struct fbs_flattener *flattener, struct curve *curve)
{
    struct sample from = {0, curve->points[0], no_direction}, to = {1, curve->end, no_direction};
    double deviation = find_deviation(curve, 0, 1), size = deviation + flattener->half_width;
    size_t count = flattener->contour.count;

    if (flattener->measure || curve->is_arc) {
        from = sample_curve(flattener, curve, 0);
        to = sample_curve(flattener, curve, 1);
    }
    if (flattener->sensitivity)
        note_magnitude(flattener->sensitivity, curve);
    curve->tolerance = fbs_fmax(flattener->tolerance, size * RELATIVE_TOLERANCE);
    if (flattener->half_width > 0) {
        /* Half the tolerance goes to the middle line, and half to the sides' swing about it. */
        curve->tolerance /= 2;
        curve->sharpest_turn = fbs_fmin(8 * curve->tolerance / flattener->half_width, 0.25);
    }
    FBS_TRY(add_piece(flattener, curve, from, &to, deviation));
    if (flattener->contour.count > count)
        last_node(flattener)->round = false;
    return FBS_OK;
}

/*
 * A control point a hair from its end turns the curve within that hair. It is meant to be on the
 * end, and a wide stroke would otherwise swing round there.
 */
static void snap_controls(struct fbs_point p[4], double tolerance)
{
    double hair = fbs_fmin(tolerance, fbs_length(fbs_subtract(p[3], p[0])) / 1000);

    if (fbs_point_is_within(fbs_subtract(p[1], p[0]), hair))
        p[1] = p[0];
    if (fbs_point_is_within(fbs_subtract(p[2], p[3]), hair))
        p[2] = p[3];
}

enum fbs_status fbs_flatten_cubic(struct fbs_flattener *flattener, const struct fbs_point points[3])
{
    struct curve curve = {.points = {last_node(flattener)->at}};

    for (int i = 0; i < 3; i++)
        curve.points[i + 1] = fbs_map_point(&flattener->matrix, points[i]);
    curve.end = curve.points[3];
    if (flattener->half_width > 0)
        snap_controls(curve.points, flattener->tolerance);
    return add_curve(flattener, &curve);
}

enum fbs_status fbs_flatten_arc(struct fbs_flattener *flattener, const struct fbs_elliptic_arc *arc,
                                struct fbs_point to)
{
    const struct fbs_matrix *matrix = &flattener->matrix;
    struct curve curve = {.is_arc = true,
                          .arc = {fbs_map_point(matrix, arc->center),
                                  fbs_map_vector(matrix, arc->x_axis),
                                  fbs_map_vector(matrix, arc->y_axis), arc->start, arc->sweep},
                          .end = fbs_map_point(matrix, to)};

    return add_curve(flattener, &curve);
}
