/* The four classic line clippers, over the outcodes and intervals that the renderer uses. */
#include "algorithms/clippers.h"
#include "algorithms/polygon.h"
#include "geometry/line_clip.h"

#define SUBDIVISION_TOLERANCE 0x1p-20

enum { X, Y, Z, AXES };

struct place {
    double on[AXES];
};

struct clipper {
    int axes;
    struct place corners[2]; /* minimum, maximum: side s is corners[s % 2] on the axis s / 2 */
    struct place ends[2];    /* as given */
    const struct fbs_observer *observer;
};

static struct fbs_point flat(struct place p)
{
    return (struct fbs_point){p.on[X], p.on[Y]};
}

static struct fbs_bounds flat_window(const struct clipper *clipper)
{
    const double *min = clipper->corners[0].on, *max = clipper->corners[1].on;

    return (struct fbs_bounds){min[X], min[Y], max[X], max[Y]};
}

/* Bit s is set beyond side s. */
static unsigned outcode(const struct clipper *clipper, struct place p)
{
    struct fbs_bounds window = flat_window(clipper);

    return fbs_outcode(&window, flat(p)) | (p.on[Z] < clipper->corners[0].on[Z]) << 4 |
           (p.on[Z] > clipper->corners[1].on[Z]) << 5;
}

/* The point `part` / `whole` of the way along. Dividing last keeps whole numbers exact. */
static struct place between(const struct place ends[2], double part, double whole)
{
    struct place p;

    for (int axis = X; axis < AXES; axis++)
        p.on[axis] = ends[0].on[axis] + (ends[1].on[axis] - ends[0].on[axis]) * part / whole;
    return p;
}

static struct place confine(struct place p, const struct place box[2])
{
    for (int axis = X; axis < AXES; axis++) {
        double a = box[0].on[axis], b = box[1].on[axis];

        p.on[axis] = fbs_clamp(p.on[axis], fbs_fmin(a, b), fbs_fmax(a, b));
    }
    return p;
}

static void observe_ends(const struct clipper *clipper, const struct place ends[2],
                         const char *action)
{
    const double *a = ends[0].on, *b = ends[1].on;

    FBS_OBSERVE(clipper->observer, FBS_STEP_OUTCODES, action, a[X], a[Y], a[Z],
                outcode(clipper, ends[0]), b[X], b[Y], b[Z], outcode(clipper, ends[1]));
}

/* Measured on the whole line, so that errors do not add up. */
static struct place meet_side(const struct clipper *clipper, int side)
{
    int axis = side / 2;
    double limit = clipper->corners[side % 2].on[axis], start = clipper->ends[0].on[axis];
    struct place p = between(clipper->ends, limit - start, clipper->ends[1].on[axis] - start);

    p.on[axis] = limit;
    return p;
}

static bool cohen_sutherland(const struct clipper *clipper, struct place ends[2])
{
    static const char *const cuts[] = {"cut at x min", "cut at x max", "cut at y min",
                                       "cut at y max", "cut at z min", "cut at z max"};

    for (;;) {
        unsigned codes[] = {outcode(clipper, ends[0]), outcode(clipper, ends[1])};
        bool inside = !(codes[0] | codes[1]);

        if (inside || codes[0] & codes[1]) {
            observe_ends(clipper, ends, inside ? "accept" : "reject");
            return inside;
        }

        int end = codes[0] ? 0 : 1, side = __builtin_ctz(codes[end]);

        observe_ends(clipper, ends, cuts[side]);
        /* Rounding must not put an end back beyond a side, or the loop might never finish. */
        ends[end] = confine(meet_side(clipper, side), ends);
    }
}

static bool liang_barsky(const struct clipper *clipper, struct place ends[2])
{
    const struct fbs_observer *observer = clipper->observer;
    struct fbs_bounds window = flat_window(clipper);
    struct fbs_interval part = {0, 1};
    double z = ends[0].on[Z], dz = ends[1].on[Z] - z;

    if (!fbs_narrow_to_window(&part, &window, flat(ends[0]), flat(ends[1]), observer))
        return false;
    if (clipper->axes == 3 &&
        !(fbs_narrow_to_side(&part, -dz, z - clipper->corners[0].on[Z], "z min", observer) &&
          fbs_narrow_to_side(&part, dz, clipper->corners[1].on[Z] - z, "z max", observer)))
        return false;
    ends[0] = between(clipper->ends, part.enter, 1);
    if (part.leave < 1)
        ends[1] = between(clipper->ends, part.leave, 1);
    return true;
}

static double extent(const struct place ends[2])
{
    double longest = 0;

    for (int axis = X; axis < AXES; axis++)
        longest = fbs_fmax(longest, fabs(ends[1].on[axis] - ends[0].on[axis]));
    return longest;
}

static bool is_on_any_side(const struct clipper *clipper, struct place p, unsigned sides)
{
    for (int side = 0; side < 2 * AXES; side++)
        if (sides >> side & 1 && p.on[side / 2] == clipper->corners[side % 2].on[side / 2])
            return true;
    return false;
}

/* Halves its way from one end to where the line has passed each side that hides that end. */
static bool find_entry(const struct clipper *clipper, int end, struct place *entry)
{
    struct place span[] = {clipper->ends[end], clipper->ends[!end]};
    unsigned near = outcode(clipper, span[0]), far = outcode(clipper, span[1]);
    double length = extent(span), tolerance = SUBDIVISION_TOLERANCE * fbs_fmin(length, 1) / 2;

    while (near && length > tolerance && !(outcode(clipper, span[0]) & far)) {
        struct place middle = between(span, 1, 2);
        unsigned code = outcode(clipper, middle);
        bool passed = !(code & near), found = passed && is_on_any_side(clipper, middle, near);

        FBS_OBSERVE(clipper->observer, FBS_STEP_HALVING,
                    found           ? "on the border"
                    : passed == end ? "keep the half towards the end"
                                    : "keep the half towards the start",
                    middle.on[X], middle.on[Y], middle.on[Z], code);
        span[passed && !found] = middle;
        length = found ? 0 : length / 2;
    }
    *entry = span[0];
    return !(outcode(clipper, span[0]) & far);
}

static bool subdivide(const struct clipper *clipper, struct place ends[2])
{
    unsigned first = outcode(clipper, ends[0]), second = outcode(clipper, ends[1]);

    observe_ends(clipper, ends, first & second ? "reject" : first | second ? "halve" : "accept");
    return find_entry(clipper, 0, &ends[0]) && find_entry(clipper, 1, &ends[1]);
}

static enum fbs_status check_input(const struct clipper *clipper)
{
    const double *min = clipper->corners[0].on, *max = clipper->corners[1].on;

    for (int i = 0; i < 2; i++) {
        FBS_TRY(fbs_check_coordinates(clipper->corners[i].on, AXES, FBS_MAX_COORDINATE, "window"));
        FBS_TRY(fbs_check_coordinates(clipper->ends[i].on, AXES, FBS_MAX_COORDINATE, "line"));
    }
    for (int axis = X; axis < AXES; axis++)
        if (min[axis] > max[axis])
            return fbs_fail(FBS_ERROR_ARGUMENT,
                            "the window is inverted: its minimum %c, %.10g, is more than its "
                            "maximum, %.10g",
                            'x' + axis, min[axis], max[axis]);
    return FBS_OK;
}

static struct place to_place(struct fbs_point_3d p)
{
    return (struct place){{p.x, p.y, p.z}};
}

static struct fbs_point_3d to_point(struct place p)
{
    return (struct fbs_point_3d){p.on[X], p.on[Y], p.on[Z]};
}

enum fbs_status fbs_clip_line_observed(enum fbs_line_clipper method, int axes,
                                       struct fbs_window_3d window, struct fbs_line_3d *line,
                                       bool *visible, const struct fbs_observer *observer)
{
    struct place ends[] = {to_place(line->from), to_place(line->to)};
    const struct clipper clipper = {
        axes, {to_place(window.min), to_place(window.max)}, {ends[0], ends[1]}, observer};

    FBS_TRY(check_input(&clipper));
    if (method == FBS_CLIP_COHEN_SUTHERLAND)
        *visible = cohen_sutherland(&clipper, ends);
    else if (method == FBS_CLIP_LIANG_BARSKY)
        *visible = liang_barsky(&clipper, ends);
    else if (method == FBS_CLIP_SUBDIVISION)
        *visible = subdivide(&clipper, ends);
    else
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no line clipper %d", method);
    if (*visible)
        *line = (struct fbs_line_3d){to_point(confine(ends[0], clipper.corners)),
                                     to_point(confine(ends[1], clipper.corners))};
    return FBS_OK;
}

enum fbs_status fbs_clip_line_3d(enum fbs_line_clipper method, struct fbs_window_3d window,
                                 struct fbs_line_3d *line, bool *visible)
{
    return fbs_clip_line_observed(method, 3, window, line, visible, NULL);
}

enum fbs_status fbs_clip_line(enum fbs_line_clipper method, struct fbs_window window,
                              struct fbs_line *line, bool *visible)
{
    struct fbs_window_3d box = {{window.min.x, window.min.y, 0}, {window.max.x, window.max.y, 0}};
    struct fbs_line_3d cut = {{line->from.x, line->from.y, 0}, {line->to.x, line->to.y, 0}};

    FBS_TRY(fbs_clip_line_observed(method, 2, box, &cut, visible, NULL));
    *line = (struct fbs_line){{cut.from.x, cut.from.y}, {cut.to.x, cut.to.y}};
    return FBS_OK;
}

static bool cyrus_beck(struct fbs_points window, struct fbs_line line, struct fbs_interval *part,
                       const struct fbs_observer *observer)
{
    int orientation = fbs_polygon_orientation(window);
    bool left = true;

    for (size_t i = 0; i < window.count && left; i++) {
        struct fbs_point from = window.at[i], to = fbs_next_corner(window, i);
        struct fbs_point along = fbs_scale(fbs_subtract(to, from), orientation);
        struct fbs_point outward = {along.y, -along.x};
        double p = fbs_dot(outward, fbs_subtract(line.to, line.from));
        double q = fbs_dot(outward, fbs_subtract(from, line.from));

        left = fbs_narrow(part, p, q);
        FBS_OBSERVE(observer, FBS_STEP_WINDOW_EDGE, "", from.x, from.y, to.x, to.y, p, q,
                    part->enter, part->leave);
    }
    return left;
}

enum fbs_status fbs_clip_line_convex_observed(struct fbs_points window, struct fbs_line *line,
                                              bool *visible, const struct fbs_observer *observer)
{
    struct fbs_point from = line->from, to = line->to;
    struct fbs_interval part = {0, 1};

    FBS_TRY(fbs_check_convex_window(window));
    FBS_TRY(fbs_check_coordinates((double[]){from.x, from.y, to.x, to.y}, 4, FBS_MAX_COORDINATE,
                                  "line"));
    *visible = cyrus_beck(window, *line, &part, observer);
    if (*visible)
        *line = (struct fbs_line){fbs_mix(from, to, part.enter),
                                  part.leave < 1 ? fbs_mix(from, to, part.leave) : to};
    return FBS_OK;
}

enum fbs_status fbs_clip_line_convex(struct fbs_points window, struct fbs_line *line, bool *visible)
{
    return fbs_clip_line_convex_observed(window, line, visible, NULL);
}
