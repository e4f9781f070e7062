#include "algorithms/contacts.h"

static int64_t dot(struct fbs_exact a, struct fbs_exact b)
{
    return a.x * b.x + a.y * b.y;
}

static bool is_on_edge(struct fbs_fraction along)
{
    return along.part >= 0 && along.part < along.whole;
}

static struct fbs_fraction project(struct fbs_exact point, struct fbs_exact_edge edge)
{
    return (struct fbs_fraction){dot(fbs_exact_subtract(point, edge.start), edge.step),
                                 dot(edge.step, edge.step)};
}

int fbs_find_meetings(struct fbs_exact_edge a, struct fbs_exact_edge b,
                      struct fbs_meeting meetings[2])
{
    struct fbs_exact gap = fbs_exact_subtract(b.start, a.start);
    int64_t turn = fbs_exact_cross(a.step, b.step), sign = turn < 0 ? -1 : 1;
    struct fbs_fraction on_a = {sign * fbs_exact_cross(gap, b.step), sign * turn};
    struct fbs_fraction on_b = {sign * fbs_exact_cross(gap, a.step), sign * turn};
    const struct fbs_fraction at_start = {0, 1};
    int count = 0;

    if (is_on_edge(on_a) && is_on_edge(on_b))
        meetings[count++] = (struct fbs_meeting){{on_a, on_b}};
    if (turn != 0 || on_a.part != 0)
        return count;

    /* They are in line. */
    on_a = project(b.start, a);
    on_b = project(a.start, b);
    if (is_on_edge(on_b))
        meetings[count++] = (struct fbs_meeting){{at_start, on_b}};
    if (is_on_edge(on_a) && on_a.part > 0)
        meetings[count++] = (struct fbs_meeting){{on_a, at_start}};
    return count;
}

/* By Euclid's algorithm, since multiplying out would take 128 bits. */
int fbs_compare_fractions(struct fbs_fraction a, struct fbs_fraction b)
{
    while (a.part > 0 && b.part > 0) {
        int64_t times_a = a.whole / a.part, times_b = b.whole / b.part;
        struct fbs_fraction rest_of_a = {a.whole % a.part, a.part};

        if (times_a != times_b)
            return times_a > times_b ? -1 : 1;
        a = (struct fbs_fraction){b.whole % b.part, b.part};
        b = rest_of_a;
    }
    return (a.part > 0) - (b.part > 0);
}

static bool is_in_second_half(struct fbs_exact start, struct fbs_exact direction)
{
    int64_t turn = fbs_exact_cross(start, direction);

    return turn < 0 || (turn == 0 && dot(start, direction) < 0);
}

bool fbs_comes_before(struct fbs_exact start, struct fbs_exact a, struct fbs_exact b)
{
    bool a_is_late = is_in_second_half(start, a), b_is_late = is_in_second_half(start, b);

    return a_is_late != b_is_late ? b_is_late : fbs_exact_cross(a, b) > 0;
}
