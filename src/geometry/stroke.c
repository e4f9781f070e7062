/*
 * A stroke is the union of a strip along each segment, the joins and the caps. The outline runs up
 * the left side and back down the other, so that each of those parts is wound clockwise, and the
 * winding number anywhere is the number of parts that cover it.
 */
#include "geometry/stroke.h"

/* More would be needed only for a radius over a million pixels. */
#define MOST_ROUND_CHORDS 32768

/* So that one outline cannot take all memory; it is 245 MiB. */
#define MOST_OUTLINE_POINTS 16000000

/* A node as one side sees it. The way back is the left side of the reversed contour. */
struct corner {
    struct fbs_point at, in, out;
    double room; /* how far an inner corner may be cut back along both of its segments */
    bool round, backward;
};

static struct fbs_point to_left(const struct fbs_stroker *stroker, struct fbs_point direction)
{
    return (struct fbs_point){direction.y * stroker->half_width,
                              -direction.x * stroker->half_width};
}

static enum fbs_status add(struct fbs_stroker *stroker, struct fbs_point at,
                           struct fbs_point offset)
{
    return fbs_point_list_add(&stroker->outline, fbs_add(at, offset));
}

/* The points strictly between the ends of a clockwise arc that starts at `center` + `offset`. */
static enum fbs_status add_round(struct fbs_stroker *stroker, struct fbs_point center,
                                 struct fbs_point offset, double degrees)
{
    double needed =
        degrees * FBS_RADIANS_PER_DEGREE * sqrt(stroker->half_width / (8 * stroker->tolerance));
    int chords = fbs_ceil(fbs_clamp(needed, 1, MOST_ROUND_CHORDS));
    struct fbs_point turn = fbs_direction(degrees / chords);

    if (fbs_cancel_requested(stroker->cancel, 10 * (int64_t)chords))
        return FBS_ERROR_INTERRUPTED;
    for (int i = 1; i < chords; i++) {
        offset = fbs_rotate(offset, turn);
        FBS_TRY(add(stroker, center, offset));
    }
    return FBS_OK;
}

static enum fbs_status add_join(struct fbs_stroker *stroker, const struct corner *corner)
{
    struct fbs_point before = to_left(stroker, corner->in), after = to_left(stroker, corner->out);
    double sine = fbs_cross(corner->in, corner->out), cosine = fbs_dot(corner->in, corner->out);
    double gap = stroker->half_width * fabs(sine);
    /* A full reversal is outer on one side only, or its join would be drawn twice. */
    bool outer = corner->backward ? sine > 0 : sine >= 0;
    enum fbs_join join = corner->round ? FBS_JOIN_ROUND : stroker->join;

    /* A miter that stands out by less than the tolerance will do for a round join. */
    double limit = join == FBS_JOIN_ROUND   ? stroker->round_limit
                   : join == FBS_JOIN_MITER ? stroker->miter_limit
                                            : 0;

    /* 1 + cosine is twice the squared cosine of half the turn, and gap / (1 + cosine) the cut. */
    bool mitered = (1 + cosine) * limit * limit >= 2, cut = gap < corner->room * (1 + cosine);
    bool sides_meet =
        ((cosine > 0) & (gap <= stroker->tolerance)) | (outer & mitered) | (!outer & cut);

    if (sides_meet && cosine > -1 + 1e-12)
        return add(stroker, corner->at, fbs_scale(fbs_add(before, after), 1 / (1 + cosine)));

    FBS_TRY(add(stroker, corner->at, before));
    if (!outer)
        FBS_TRY(fbs_point_list_add(&stroker->outline, corner->at));
    else if (join == FBS_JOIN_ROUND)
        FBS_TRY(add_round(stroker, corner->at, before, fbs_angle(cosine, fabs(sine))));
    return add(stroker, corner->at, after);
}

/*
 * Inside a bend tighter than the half width, the side runs backwards, and the strip's far tip would
 * be wound the wrong way. Two more turns about that tip make its winding 1 again.
 */
static enum fbs_status unfold_bend(struct fbs_stroker *stroker, const struct corner *from,
                                   const struct corner *to)
{
    struct fbs_point start = fbs_add(from->at, to_left(stroker, from->out));
    struct fbs_point end = fbs_add(to->at, to_left(stroker, to->in));
    struct fbs_point chord = fbs_subtract(to->at, from->at);
    double advance = fbs_dot(chord, fbs_subtract(end, start)), squared = fbs_dot(chord, chord);

    if (advance >= 0)
        return FBS_OK;

    struct fbs_point pivot = fbs_mix(from->at, start, squared / (squared - advance));
    struct fbs_point detour[] = {pivot, end, start, pivot};

    for (size_t i = 0; i < FBS_COUNT(detour); i++)
        FBS_TRY(fbs_point_list_add(&stroker->outline, detour[i]));
    return FBS_OK;
}

/* Half of each segment belongs to each of its ends, so that two cuts never cross. */
static double find_room(const struct fbs_node *segment)
{
    return segment->curved ? 0 : segment->length / 2;
}

static inline struct corner find_corner(const struct fbs_contour *contour, size_t index,
                                        bool backward)
{
    size_t last = contour->count - 1;
    const struct fbs_node *node = &contour->nodes[index];
    const struct fbs_node *before = index > 0 ? node - 1 : node + last - (last > 0);
    const struct fbs_node *after = index < last ? node : contour->nodes;

    return (struct corner){.at = node->at,
                           .in = backward ? fbs_scale(node->out, -1) : node->in,
                           .out = backward ? fbs_scale(node->in, -1) : node->out,
                           .room = fbs_fmin(find_room(before), find_room(after)),
                           .round = node->round,
                           .backward = backward};
}

/* From the left side round to the right. */
static enum fbs_status add_cap(struct fbs_stroker *stroker, struct fbs_point at,
                               struct fbs_point direction)
{
    struct fbs_point left = to_left(stroker, direction);

    if (stroker->cap == FBS_CAP_SQUARE)
        at = fbs_add(at, fbs_scale(direction, stroker->half_width));
    FBS_TRY(add(stroker, at, left));
    if (stroker->cap == FBS_CAP_ROUND)
        FBS_TRY(add_round(stroker, at, left, 180));
    return add(stroker, at, fbs_scale(left, -1));
}

/* One side, up to and with what ends it: the cap, or the join that closes the contour. */
static enum fbs_status add_side(struct fbs_stroker *stroker, const struct fbs_contour *contour,
                                bool backward)
{
    size_t last = contour->count - 1;
    struct corner from = find_corner(contour, backward ? last : 0, backward);

    for (size_t step = 1; step <= last; step++) {
        size_t index = backward ? last - step : step;
        struct corner to = find_corner(contour, index, backward);

        if (stroker->outline.count > MOST_OUTLINE_POINTS)
            return fbs_fail(FBS_ERROR_LIMIT,
                            "a stroke's outline is over the limit of 16 million points");
        if (contour->nodes[backward ? index : index - 1].curved) {
            /* A square cap has left the outline beyond the end, and a curve bends away from it. */
            bool squared = !contour->closed && stroker->cap == FBS_CAP_SQUARE;

            if (squared && step == 1)
                FBS_TRY(add(stroker, from.at, to_left(stroker, from.out)));
            FBS_TRY(unfold_bend(stroker, &from, &to));
            if (squared && step == last)
                FBS_TRY(add(stroker, to.at, to_left(stroker, to.in)));
        }
        if (step < last || contour->closed)
            FBS_TRY(add_join(stroker, &to));
        from = to;
    }
    return contour->closed ? FBS_OK : add_cap(stroker, from.at, from.in);
}

static enum fbs_status emit_outline(struct fbs_stroker *stroker)
{
    enum fbs_status status = stroker->take(stroker->context, &stroker->outline);

    stroker->outline.count = 0;
    return status;
}

enum fbs_status fbs_stroke_contour(struct fbs_stroker *stroker, const struct fbs_contour *contour)
{
    stroker->outline.count = 0;
    stroker->round_limit = 1 + stroker->tolerance / stroker->half_width;
    if (contour->count == 1 && stroker->cap == FBS_CAP_BUTT)
        return FBS_OK;
    FBS_TRY(add_side(stroker, contour, false));
    if (contour->closed)
        FBS_TRY(emit_outline(stroker));
    FBS_TRY(add_side(stroker, contour, true));
    return emit_outline(stroker);
}
