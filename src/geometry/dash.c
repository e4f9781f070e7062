#include "geometry/dash.h"

#include "geometry/line_clip.h"

/* Dash numbers stop here, where a double has long ceased to tell one dash from the next. */
#define UNCOUNTABLE (INT64_C(1) << 60)

/* More than its edges, so that too many dashes are found by counting rather than by making them. */
#define STEPS_PER_DASH 5

/* Dashes are numbered from the start of the first period, and found by number, never by adding. */
struct dash {
    double start, end; /* distances along the contour */
};

/* A place in a contour that only moves forward. */
struct cursor {
    const struct fbs_node *node, *last;
    double start, end; /* distances to the ends of the node's segment */
};

enum fbs_status fbs_dash_pattern_set(struct fbs_dash_pattern *pattern, const struct fbs_pen *pen)
{
    size_t lengths = pen->dash_count % 2 ? 2 * pen->dash_count : pen->dash_count;

    FBS_TRY(FBS_RESERVE(pattern->marks, pattern->capacity, lengths));
    pattern->count = lengths / 2;
    pattern->period = 0;
    for (size_t i = 0; i < lengths; i++) {
        pattern->marks[i] = pattern->period;
        pattern->period += pen->dashes[i % pen->dash_count];
    }
    pattern->phase = fmod(pen->dash_offset, pattern->period);
    if (pattern->phase < 0)
        pattern->phase += pattern->period;
    return FBS_OK;
}

/* The number of the last dash to start at or before `distance`. */
static int64_t find_dash(const struct fbs_dash_pattern *pattern, double distance)
{
    double count = (double)pattern->count;
    double periods = fbs_clamp(floor((distance + pattern->phase) / pattern->period), 0,
                               (double)UNCOUNTABLE / count);
    double rest = distance + pattern->phase - periods * pattern->period;
    size_t low = 0, high = pattern->count;

    while (high - low > 1) {
        size_t middle = (low + high) / 2;

        if (pattern->marks[2 * middle] <= rest)
            low = middle;
        else
            high = middle;
    }
    return (int64_t)periods * (int64_t)pattern->count + (int64_t)low;
}

static struct dash place_dash(const struct fbs_dash_pattern *pattern, int64_t number)
{
    int64_t periods = number / (int64_t)pattern->count;
    const double *marks = &pattern->marks[2 * (number % (int64_t)pattern->count)];
    double origin = (double)periods * pattern->period - pattern->phase;

    return (struct dash){origin + marks[0], origin + marks[1]};
}

bool fbs_dash_pattern_covers(const struct fbs_dash_pattern *pattern, double distance)
{
    return distance < place_dash(pattern, find_dash(pattern, distance)).end;
}

double fbs_dash_measure(const struct fbs_node *node, const struct fbs_matrix *to_pattern)
{
    struct fbs_point chord = fbs_subtract(node[1].at, node->at);

    return node->length * (fbs_length(fbs_map_vector(to_pattern, chord)) / fbs_length(chord));
}

static struct cursor start_cursor(const struct fbs_dasher *dasher,
                                  const struct fbs_contour *contour)
{
    return (struct cursor){contour->nodes, contour->nodes + contour->count - 2, 0,
                           fbs_dash_measure(contour->nodes, &dasher->to_pattern)};
}

static bool advance(const struct fbs_dasher *dasher, struct cursor *cursor)
{
    if (cursor->node == cursor->last)
        return false;
    cursor->start = cursor->end;
    cursor->end += fbs_dash_measure(++cursor->node, &dasher->to_pattern);
    return true;
}

/* A node on the cursor's segment. */
static struct fbs_node interpolate(const struct cursor *cursor, double distance)
{
    struct fbs_node node = *cursor->node;
    const struct fbs_node *next = cursor->node + 1;
    double span = cursor->end - cursor->start;
    double gone = fbs_clamp(distance - cursor->start, 0, span);

    if (gone == span) {
        node.at = next->at;
        node.out = next->in;
    } else {
        /* Dividing the step first keeps whole distances along an axis exact. */
        struct fbs_point step = fbs_subtract(next->at, node.at);

        node.at =
            fbs_add(node.at, fbs_scale((struct fbs_point){step.x / span, step.y / span}, gone));
        if (node.curved)
            node.out = fbs_unit(fbs_mix(node.out, next->in, gone / span), node.out);
    }
    node.in = node.out;
    return node;
}

static enum fbs_status append(struct fbs_contour *dash, struct fbs_node node)
{
    struct fbs_node *place;

    if (dash->count > 0) {
        struct fbs_node *previous = &dash->nodes[dash->count - 1];

        if (fbs_same_point(previous->at, node.at)) {
            node.in = previous->in;
            dash->count--;
        } else {
            previous->length = fbs_length(fbs_subtract(node.at, previous->at));
        }
    }
    FBS_TRY(fbs_contour_extend(dash, &place));
    *place = node;
    return FBS_OK;
}

/* Adds the stretch between two distances to the current dash. */
static enum fbs_status copy_stretch(struct fbs_dasher *dasher, struct cursor *cursor,
                                    struct dash part)
{
    while (cursor->end <= part.start && advance(dasher, cursor))
        continue;
    FBS_TRY(append(&dasher->dash, interpolate(cursor, part.start)));
    while (cursor->end < part.end && advance(dasher, cursor))
        FBS_TRY(append(&dasher->dash, *cursor->node));
    return append(&dasher->dash, interpolate(cursor, part.end));
}

static enum fbs_status hand_over(struct fbs_dasher *dasher)
{
    enum fbs_status status = dasher->sink.take(dasher->sink.context, &dasher->dash);

    dasher->dash.count = 0;
    return status;
}

/* The dashes of one contour that are still to be made, by number. */
struct progress {
    struct cursor cursor;
    double length;
    int64_t next, last;
};

/* Makes the dashes that meet a visible stretch, each of them whole. */
static enum fbs_status make_dashes(struct fbs_dasher *dasher, struct progress *progress,
                                   struct dash visible)
{
    /* One more each way for rounding; zero-length dashes may share their start with the next. */
    int64_t first = find_dash(&dasher->pattern, visible.start) - 1;
    int64_t last = find_dash(&dasher->pattern, visible.end);

    progress->next = first > progress->next ? first : progress->next;
    last = last < progress->last ? last : progress->last;
    if (last >= UNCOUNTABLE / 2)
        return fbs_quota_charge(dasher->counter, UNCOUNTABLE);
    if (last < progress->next)
        return FBS_OK;
    FBS_TRY(fbs_quota_charge(dasher->counter, STEPS_PER_DASH * (last - progress->next + 1)));
    if (dasher->counting)
        progress->next = last + 1;
    for (; progress->next <= last; progress->next++) {
        struct dash dash = place_dash(&dasher->pattern, progress->next);
        bool dot = dash.start == dash.end && dash.start >= 0;

        if (fbs_cancel_requested(dasher->cancel, 50))
            return FBS_ERROR_INTERRUPTED;
        if (dot || (dash.end > 0 && dash.start < progress->length)) {
            FBS_TRY(copy_stretch(dasher, &progress->cursor, dash));
            FBS_TRY(hand_over(dasher));
        }
    }
    return FBS_OK;
}

/* On a closed contour, a dash that reaches the end runs on into the one at the start. */
static enum fbs_status join_ends(struct fbs_dasher *dasher, const struct fbs_contour *contour,
                                 struct progress *progress)
{
    int64_t head_number = find_dash(&dasher->pattern, 0);
    struct dash head = place_dash(&dasher->pattern, head_number);
    struct dash tail = place_dash(&dasher->pattern, progress->last);
    struct cursor to_tail = progress->cursor, to_head = progress->cursor;

    if (head.end <= 0 || tail.start >= progress->length || tail.end < progress->length)
        return FBS_OK;
    progress->next = head_number + 1;
    if (progress->last-- == head_number)
        return dasher->sink.take(dasher->sink.context, contour);
    FBS_TRY(copy_stretch(dasher, &to_tail, tail));
    FBS_TRY(copy_stretch(dasher, &to_head, head));
    return hand_over(dasher);
}

enum fbs_status fbs_dash_contour(struct fbs_dasher *dasher, const struct fbs_contour *contour)
{
    if (contour->count == 1) {
        bool on = place_dash(&dasher->pattern, find_dash(&dasher->pattern, 0)).end >= 0;

        return on && !dasher->counting ? dasher->sink.take(dasher->sink.context, contour) : FBS_OK;
    }

    struct cursor segment = start_cursor(dasher, contour), end = segment;

    while (advance(dasher, &end))
        continue;

    struct progress progress = {segment, end.end, 0, find_dash(&dasher->pattern, end.end)};
    const struct fbs_matrix *to_device = &dasher->view->to_device;

    dasher->dash.count = 0;
    if (contour->closed && !dasher->counting)
        FBS_TRY(join_ends(dasher, contour, &progress));
    do {
        double span = segment.end - segment.start;
        struct fbs_interval part;

        if (fbs_find_inside_part(&dasher->view->window,
                                 fbs_map_point(to_device, segment.node[0].at),
                                 fbs_map_point(to_device, segment.node[1].at), &part))
            FBS_TRY(make_dashes(dasher, &progress,
                                (struct dash){segment.start + span * part.enter,
                                              segment.start + span * part.leave}));
    } while (advance(dasher, &segment));
    return FBS_OK;
}
