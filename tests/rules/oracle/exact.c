#include "rules/oracle/exact.h"

#include <math.h>
#include <stdlib.h>

/* An ellipse being drawn from its first quadrant. */
struct mirror {
    struct mask *mask;
    int64_t x, y;
    bool transposed, filled;
};

struct wide {
    uint64_t high, low;
};

static int64_t nearest(double value)
{
    return (int64_t)floor(value + 0.5);
}

/* What an edge adds to the winding number of a point, in 256ths. On the edge counts as right. */
static int edge_winding(struct fbs_point from, struct fbs_point to, int64_t x, int64_t y)
{
    struct fbs_point top = from.y < to.y ? from : to, bottom = from.y < to.y ? to : from;
    int64_t x0 = (int64_t)(top.x * 256), y0 = (int64_t)(top.y * 256);
    int64_t x1 = (int64_t)(bottom.x * 256), y1 = (int64_t)(bottom.y * 256);

    if (y < y0 || y >= y1 || (x - x0) * (y1 - y0) < (x1 - x0) * (y - y0))
        return 0;
    return from.y < to.y ? 1 : -1;
}

void mask_fill_polygon(struct mask *mask, const struct fbs_point *corners, int count,
                       enum fbs_rule rule)
{
    for (int y = 0; y < FIELD_HEIGHT; y++) {
        for (int x = 0; x < FIELD_WIDTH; x++) {
            int winding = 0;

            for (int i = 0, last = count - 1; i < count; last = i++)
                winding += edge_winding(corners[last], corners[i], x * 256 + 128, y * 256 + 128);
            mask->on[y][x] |= rule == FBS_RULE_EVENODD ? winding % 2 != 0 : winding != 0;
        }
    }
}

static void plot(struct mask *mask, int64_t x, int64_t y)
{
    if (x >= 0 && x < FIELD_WIDTH && y >= 0 && y < FIELD_HEIGHT)
        mask->on[y][x] = true;
}

void mask_draw_line(struct mask *mask, struct fbs_point from, struct fbs_point to)
{
    int64_t ends[2][2] = {{nearest(from.x), nearest(from.y)}, {nearest(to.x), nearest(to.y)}};
    int major = llabs(ends[1][1] - ends[0][1]) > llabs(ends[1][0] - ends[0][0]), minor = !major;
    const int64_t *low = ends[ends[1][major] < ends[0][major]];
    const int64_t *high = ends[ends[1][major] >= ends[0][major]];
    int64_t run = high[major] - low[major], rise = high[minor] - low[minor];

    for (int64_t along = 0; along < FIELD_WIDTH; along++) {
        if (along < low[major] || along > high[major])
            continue;
        /* The nearest pixel, with a tie rounded towards the low end. */
        int64_t steps = run ? (2 * llabs(rise) * (along - low[major]) + run - 1) / (2 * run) : 0;
        int64_t across = low[minor] + (rise < 0 ? -steps : steps);

        plot(mask, major ? across : along, major ? along : across);
    }
}

static void plot_mirrored(const struct mirror *mirror, int64_t along, int64_t across)
{
    int64_t dx = mirror->transposed ? across : along, dy = mirror->transposed ? along : across;

    for (int side = -1; side <= 1; side += 2) {
        int64_t y = mirror->y + side * dy;

        if (y < 0 || y >= FIELD_HEIGHT)
            continue;
        for (int x = 0; x < FIELD_WIDTH; x++) {
            int64_t distance = llabs(x - mirror->x);

            mirror->mask->on[y][x] |= distance == dx || (mirror->filled && distance < dx);
        }
    }
}

static void draw_circle(const struct mirror *mirror, int64_t radius)
{
    for (int64_t x = 0, y = radius; x <= y; x++) {
        plot_mirrored(mirror, x, y);
        plot_mirrored(mirror, y, x);
        if (4 * (x + 1) * (x + 1) + (2 * y - 1) * (2 * y - 1) >= 4 * radius * radius)
            y--;
    }
}

static struct wide multiply(uint64_t a, uint64_t b)
{
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t middle = a1 * b0 + (a0 * b0 >> 32);

    return (struct wide){a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32), a * b};
}

/* Negative if the point (x2 / 2, y2 / 2) is inside the ellipse, and zero if it is on it. */
static int side_of_ellipse(int64_t a, int64_t b, int64_t x2, int64_t y2)
{
    struct wide left = multiply(b * b, x2 * x2), right = multiply(a * a, 4 * b * b - y2 * y2);

    if (left.high != right.high)
        return left.high < right.high ? -1 : 1;
    return (left.low > right.low) - (left.low < right.low);
}

static void draw_wide_ellipse(const struct mirror *mirror, int64_t a, int64_t b)
{
    int64_t x = 0, y = b;

    for (; b * b * x < a * a * y; x++) {
        plot_mirrored(mirror, x, y);
        if (side_of_ellipse(a, b, 2 * x + 2, 2 * y - 1) >= 0)
            y--;
    }
    for (; y > 0; y--) {
        plot_mirrored(mirror, x, y);
        if (side_of_ellipse(a, b, 2 * x + 1, 2 * y - 2) <= 0)
            x++;
    }
    /* The textbook stops here, short of a thin ellipse's tip. */
    for (; x <= a; x++)
        plot_mirrored(mirror, x, 0);
}

void mask_draw_ellipse(struct mask *mask, const struct fbs_ellipse *ellipse, bool filled)
{
    int64_t rx = nearest(ellipse->rx), ry = nearest(ellipse->ry);
    struct mirror mirror = {mask, nearest(ellipse->x), nearest(ellipse->y), ry > rx, filled};

    if (rx == ry)
        draw_circle(&mirror, rx);
    else
        draw_wide_ellipse(&mirror, rx > ry ? rx : ry, rx > ry ? ry : rx);
}
