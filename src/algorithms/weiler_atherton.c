/*
 * Weiler and Atherton's clipper: thread the points where two outlines meet into both, then walk
 * round each piece, changing outlines at those points.
 *
 * The texts label each such point as an entry or an exit, which fails where outlines touch or run
 * together. Here a contact records, for each outline, whether a piece's border goes on along it.
 * That follows from the order of the four edges round the point. It may hold for both, where two
 * pieces touch, or for neither; and a shared edge counts as the polygon's, not the window's.
 */
#include "algorithms/clippers.h"
#include "algorithms/contacts.h"
#include "algorithms/polygon.h"
#include "geometry/point_list.h"

#define NO_CONTACT SIZE_MAX

enum { POLYGON, WINDOW };

struct corner {
    struct fbs_point point;
    struct fbs_exact exact;
    size_t number; /* of the edge that starts here, as the caller counts */
};

/* A corner or a contact, or both. */
struct stop {
    size_t edge;
    struct fbs_fraction along;
    size_t contact;
    bool walked; /* from here to the next stop */
};

/* Its exact corners run clockwise, and none repeats. */
struct outline {
    struct corner *corners;
    size_t corner_count;
    struct stop *stops;
    size_t stop_count, stop_capacity;
};

struct contact {
    struct fbs_point point;
    bool goes_on[2]; /* along each outline */
    size_t stop[2];
};

struct clipper {
    struct outline outlines[2];
    struct contact *contacts;
    size_t contact_count, contact_capacity;
    struct fbs_point_list piece;
    size_t piece_count;
    const struct fbs_collector *collector;
    const struct fbs_observer *observer;
};

static const struct corner *corner_at(const struct outline *outline, size_t i)
{
    return &outline->corners[i < outline->corner_count ? i : i - outline->corner_count];
}

static struct fbs_exact_edge edge_at(const struct outline *outline, size_t i)
{
    struct fbs_exact start = outline->corners[i].exact;

    return (struct fbs_exact_edge){start,
                                   fbs_exact_subtract(corner_at(outline, i + 1)->exact, start)};
}

/* The direction back along the outline, from a point on edge `i`. */
static struct fbs_exact way_back(const struct outline *outline, size_t i, bool at_corner)
{
    size_t edge = !at_corner ? i : i > 0 ? i - 1 : outline->corner_count - 1;

    return fbs_exact_subtract((struct fbs_exact){0, 0}, edge_at(outline, edge).step);
}

static struct fbs_point point_on(const struct outline *outline, size_t i, struct fbs_fraction along)
{
    return fbs_mix(outline->corners[i].point, corner_at(outline, i + 1)->point,
                   (double)along.part / (double)along.whole);
}

static double largest_coordinate(struct fbs_points polygon)
{
    double largest = 0;

    for (size_t i = 0; i < polygon.count; i++)
        largest = fbs_fmax(largest, fbs_fmax(fabs(polygon.at[i].x), fabs(polygon.at[i].y)));
    return largest;
}

/* A power of ten, so that points which are in line as decimals stay in line. */
static double choose_scale(struct fbs_points a, struct fbs_points b)
{
    double largest = fbs_fmax(largest_coordinate(a), largest_coordinate(b)), scale = 1;

    while (scale < 1e300 && largest * scale * 10 <= FBS_MAX_COORDINATE)
        scale *= 10;
    return scale;
}

static struct fbs_exact round_point(struct fbs_point point, double scale)
{
    return (struct fbs_exact){fbs_round(point.x * scale), fbs_round(point.y * scale)};
}

static enum fbs_status check_simple(const struct outline *outline, const char *name)
{
    struct fbs_meeting meetings[2];

    if (outline->corner_count < 3)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "the %s has no area: fewer than 3 of its corners differ, at the ninth "
                        "digit of the largest coordinate",
                        name);
    for (size_t i = 0; i < outline->corner_count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (fbs_find_meetings(edge_at(outline, i), edge_at(outline, j), meetings) == 0)
                continue;

            struct fbs_point at = point_on(outline, i, meetings[0].along[0]);

            return fbs_fail(FBS_ERROR_ARGUMENT,
                            "the %s is not simple: it crosses itself or touches itself at (%g,%g)",
                            name, at.x, at.y);
        }
    }
    return FBS_OK;
}

static enum fbs_status read_outline(struct outline *outline, struct fbs_points polygon,
                                    double scale, const char *name)
{
    outline->corners = fbs_allocate(polygon.count, sizeof *outline->corners);
    if (!outline->corners)
        return FBS_ERROR_MEMORY;
    for (size_t i = 0; i < polygon.count; i++) {
        struct fbs_exact exact = round_point(polygon.at[i], scale);
        struct fbs_exact next = round_point(fbs_next_corner(polygon, i), scale);

        if (exact.x != next.x || exact.y != next.y)
            outline->corners[outline->corner_count++] =
                (struct corner){polygon.at[i], exact, i + 1};
    }
    return check_simple(outline, name);
}

/* A simple polygon turns its own way at its extreme corner. */
static bool is_clockwise(const struct outline *outline)
{
    size_t least = 0;

    for (size_t i = 1; i < outline->corner_count; i++) {
        struct fbs_exact gap =
            fbs_exact_subtract(outline->corners[i].exact, outline->corners[least].exact);

        if (gap.x < 0 || (gap.x == 0 && gap.y < 0))
            least = i;
    }
    return fbs_exact_cross(edge_at(outline, least).step, way_back(outline, least, true)) > 0;
}

static void mirror(struct outline *outline)
{
    for (size_t i = 0; i < outline->corner_count; i++)
        outline->corners[i].exact.y *= -1;
}

static void reverse(struct outline *outline)
{
    struct corner *corners = outline->corners;
    size_t last = outline->corner_count - 1, closing_edge = corners[last].number;

    for (size_t i = 0; i < last - i; i++) {
        struct corner swapped = corners[i];

        corners[i] = corners[last - i];
        corners[last - i] = swapped;
    }
    for (size_t i = 0; i <= last; i++)
        corners[i].number = i < last ? corners[i + 1].number : closing_edge;
}

/* The polygon is mirrored rather than reversed, so that its pieces keep its orientation. */
static void make_clockwise(struct outline outlines[2])
{
    if (!is_clockwise(&outlines[POLYGON])) {
        mirror(&outlines[POLYGON]);
        mirror(&outlines[WINDOW]);
    }
    if (!is_clockwise(&outlines[WINDOW]))
        reverse(&outlines[WINDOW]);
}

static enum fbs_status add_stop(struct outline *outline, struct stop stop)
{
    FBS_TRY(FBS_RESERVE(outline->stops, outline->stop_capacity, outline->stop_count + 1));
    outline->stops[outline->stop_count++] = stop;
    return FBS_OK;
}

static const char *describe(const struct contact *contact)
{
    if (contact->goes_on[POLYGON])
        return contact->goes_on[WINDOW] ? "either: pieces touch" : "the polygon";
    return contact->goes_on[WINDOW] ? "the window" : "neither";
}

static enum fbs_status add_contact(struct clipper *clipper, const size_t edges[2],
                                   const struct fbs_fraction along[2])
{
    struct outline *outlines = clipper->outlines;
    struct fbs_exact on[2], back[2];
    int source = along[WINDOW].part == 0 ? WINDOW : POLYGON; /* a corner needs no arithmetic */
    struct contact contact = {.point = point_on(&outlines[source], edges[source], along[source])};

    for (int i = POLYGON; i <= WINDOW; i++) {
        on[i] = edge_at(&outlines[i], edges[i]).step;
        back[i] = way_back(&outlines[i], edges[i], along[i].part == 0);
        FBS_TRY(add_stop(&outlines[i],
                         (struct stop){edges[i], along[i], clipper->contact_count, false}));
    }
    /* Each outline's inside lies clockwise from its way on to its way back. */
    contact.goes_on[POLYGON] = fbs_comes_before(on[WINDOW], on[POLYGON], back[WINDOW]);
    contact.goes_on[WINDOW] = fbs_comes_before(on[POLYGON], on[WINDOW], back[POLYGON]) &&
                              fbs_comes_before(on[POLYGON], on[POLYGON], on[WINDOW]);
    FBS_OBSERVE(clipper->observer, FBS_STEP_CONTACT, describe(&contact), contact.point.x,
                contact.point.y, (double)outlines[POLYGON].corners[edges[POLYGON]].number,
                (double)outlines[WINDOW].corners[edges[WINDOW]].number);
    FBS_TRY(FBS_RESERVE(clipper->contacts, clipper->contact_capacity, clipper->contact_count + 1));
    clipper->contacts[clipper->contact_count++] = contact;
    return FBS_OK;
}

static enum fbs_status find_contacts(struct clipper *clipper)
{
    const struct outline *polygon = &clipper->outlines[POLYGON],
                         *window = &clipper->outlines[WINDOW];

    for (size_t i = 0; i < polygon->corner_count; i++) {
        for (size_t j = 0; j < window->corner_count; j++) {
            struct fbs_meeting meetings[2];
            int count = fbs_find_meetings(edge_at(polygon, i), edge_at(window, j), meetings);

            for (int k = 0; k < count; k++)
                FBS_TRY(add_contact(clipper, (size_t[]){i, j}, meetings[k].along));
        }
    }
    return FBS_OK;
}

static int compare_stops(const void *first, const void *second)
{
    const struct stop *a = first, *b = second;

    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    return fbs_compare_fractions(a->along, b->along);
}

/* Adds the corners that are not contacts, and puts the stops in order. */
static enum fbs_status thread_stops(struct clipper *clipper, int which)
{
    struct outline *outline = &clipper->outlines[which];
    size_t kept = 1;

    for (size_t i = 0; i < outline->corner_count; i++)
        FBS_TRY(add_stop(outline, (struct stop){i, {0, 1}, NO_CONTACT, false}));

    struct stop *stops = outline->stops;

    qsort(stops, outline->stop_count, sizeof *stops, compare_stops);
    for (size_t i = 1; i < outline->stop_count; i++) {
        if (compare_stops(&stops[kept - 1], &stops[i]) != 0)
            stops[kept++] = stops[i];
        else if (stops[i].contact != NO_CONTACT)
            stops[kept - 1] = stops[i];
    }
    outline->stop_count = kept;
    for (size_t i = 0; i < kept; i++)
        if (stops[i].contact != NO_CONTACT)
            clipper->contacts[stops[i].contact].stop[which] = i;
    return FBS_OK;
}

/* Goes round a piece from stop `at`. Turning whenever it can keeps pieces that touch apart. */
static enum fbs_status walk_piece(struct clipper *clipper, int which, size_t at)
{
    struct fbs_point_list *piece = &clipper->piece;
    bool turned = true;

    piece->count = 0;
    clipper->piece_count++;
    while (!clipper->outlines[which].stops[at].walked) {
        struct outline *outline = &clipper->outlines[which];
        struct stop *stop = &outline->stops[at];
        struct fbs_point point = stop->along.part == 0 ? outline->corners[stop->edge].point
                                                       : clipper->contacts[stop->contact].point;

        stop->walked = true;
        if (turned || stop->along.part == 0) {
            FBS_OBSERVE(clipper->observer, FBS_STEP_PIECE_CORNER,
                        which == POLYGON ? "the polygon" : "the window",
                        (double)clipper->piece_count, point.x, point.y);
            FBS_TRY(fbs_point_list_add(piece, point));
        }
        at = (at + 1) % outline->stop_count;

        size_t contact = outline->stops[at].contact;

        turned = contact != NO_CONTACT && clipper->contacts[contact].goes_on[!which];
        if (turned) {
            which = !which;
            at = clipper->contacts[contact].stop[which];
        }
    }
    return fbs_continue_if(clipper->collector->collect((struct fbs_points){piece->at, piece->count},
                                                       clipper->collector->context));
}

/* For a point that is not on the outline. */
static bool encloses(const struct outline *outline, struct fbs_exact point)
{
    bool inside = false;

    for (size_t i = 0; i < outline->corner_count; i++) {
        struct fbs_exact_edge edge = edge_at(outline, i);
        struct fbs_exact offset = fbs_exact_subtract(point, edge.start);
        int down = (edge.step.y > offset.y) - (0 > offset.y);

        inside ^= down * fbs_exact_cross(edge.step, offset) > 0;
    }
    return inside;
}

static enum fbs_status walk_pieces(struct clipper *clipper)
{
    const struct outline *outlines = clipper->outlines;

    for (int which = POLYGON; which <= WINDOW; which++) {
        if (clipper->contact_count == 0 &&
            encloses(&outlines[!which], outlines[which].corners[0].exact))
            return walk_piece(clipper, which, 0);
        for (size_t i = 0; i < clipper->contact_count; i++) {
            const struct contact *contact = &clipper->contacts[i];

            if (contact->goes_on[which] && !outlines[which].stops[contact->stop[which]].walked)
                FBS_TRY(walk_piece(clipper, which, contact->stop[which]));
        }
    }
    return FBS_OK;
}

static enum fbs_status clip(struct clipper *clipper, struct fbs_points window,
                            struct fbs_points polygon)
{
    double scale = choose_scale(window, polygon);

    FBS_TRY(read_outline(&clipper->outlines[WINDOW], window, scale, "window"));
    FBS_TRY(read_outline(&clipper->outlines[POLYGON], polygon, scale, "polygon"));
    make_clockwise(clipper->outlines);
    FBS_TRY(find_contacts(clipper));
    FBS_TRY(thread_stops(clipper, POLYGON));
    FBS_TRY(thread_stops(clipper, WINDOW));
    return walk_pieces(clipper);
}

enum fbs_status fbs_weiler_atherton(struct fbs_points window, struct fbs_points polygon,
                                    const struct fbs_collector *collector,
                                    const struct fbs_observer *observer)
{
    struct clipper clipper = {.collector = collector, .observer = observer};
    enum fbs_status status = clip(&clipper, window, polygon);

    for (int i = POLYGON; i <= WINDOW; i++) {
        free(clipper.outlines[i].corners);
        free(clipper.outlines[i].stops);
    }
    free(clipper.contacts);
    free(clipper.piece.at);
    return status;
}
