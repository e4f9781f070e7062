/*
 * A hairline ellipse is known by its reach: how far from the axis its outermost pixel is in each
 * row. A small one finds that by walking. A large one would walk mostly off screen, so it searches
 * each row with the same midpoint test, in closed form.
 */
#include "raster/ellipse.h"

#include <string.h>

#include "raster/ellipse_walk.h"

#define GREATEST_WALKED_RADIUS 2048

/* Beyond this, plotting would spend more on the rows of other bands than spans do on this one's. */
#define GREATEST_PLOTTED_RADIUS 256

typedef void visitor(void *context, int x, int y);

/* The walk has the longer radius along x. For a tall ellipse, its columns are the rows. */
FBS_INLINE void walk_ellipse(int a, int b, bool tall, visitor *visit, void *context)
{
    struct fbs_ellipse_walk walk = fbs_ellipse_walk_start(a, b);

    for (; fbs_ellipse_walk_in_region1(&walk); fbs_ellipse_walk_step_right(&walk))
        visit(context, tall ? walk.y : walk.x, tall ? walk.x : walk.y);
    for (fbs_ellipse_walk_enter_region2(&walk); walk.y > 0; fbs_ellipse_walk_step_down(&walk))
        visit(context, tall ? walk.y : walk.x, tall ? walk.x : walk.y);
    for (int x = walk.x; x <= a; x++)
        visit(context, tall ? 0 : x, tall ? x : 0);
}

/* Visits the pixels of one quadrant. A circle's diagonal one comes twice. */
FBS_INLINE void walk_quadrant(int rx, int ry, visitor *visit, void *context)
{
    if (rx > ry) {
        walk_ellipse(rx, ry, false, visit, context);
    } else if (rx < ry) {
        walk_ellipse(ry, rx, true, visit, context);
    } else {
        for (struct fbs_circle_walk walk = fbs_circle_walk_start(rx); walk.x <= walk.y;
             fbs_circle_walk_step(&walk)) {
            visit(context, walk.x, walk.y);
            visit(context, walk.y, walk.x);
        }
    }
}

struct plotter {
    uint32_t *pixels; /* the centre's column, in the box's first row */
    ptrdiff_t stride;
    int center_row, rows;
    uint32_t color;
};

FBS_INLINE void plot_pair(const struct plotter *plotter, int x, int row)
{
    uint32_t *middle = plotter->pixels + row * plotter->stride;

    middle[-x] = middle[x] = plotter->color;
}

FBS_INLINE void plot_all(void *context, int x, int y)
{
    const struct plotter *plotter = context;

    plot_pair(plotter, x, plotter->center_row - y);
    plot_pair(plotter, x, plotter->center_row + y);
}

FBS_INLINE void plot_visible(void *context, int x, int y)
{
    const struct plotter *plotter = context;

    if ((unsigned)(plotter->center_row - y) < (unsigned)plotter->rows)
        plot_pair(plotter, x, plotter->center_row - y);
    if ((unsigned)(plotter->center_row + y) < (unsigned)plotter->rows)
        plot_pair(plotter, x, plotter->center_row + y);
}

bool fbs_plot_ellipse(const struct fbs_brush *brush, struct fbs_box box,
                      const struct fbs_pixel_ellipse *ellipse)
{
    int rx = ellipse->rx, ry = ellipse->ry;

    if (fbs_max(rx, ry) > GREATEST_PLOTTED_RADIUS || box.x1 - box.x0 <= 2 * rx)
        return false;

    struct plotter plotter = {brush->pixels + fbs_brush_offset(brush, ellipse->x, box.y0),
                              brush->stride, ellipse->y - box.y0, box.y1 - box.y0, brush->color};

    if (plotter.rows > 2 * ry)
        walk_quadrant(rx, ry, plot_all, &plotter);
    else
        walk_quadrant(rx, ry, plot_visible, &plotter);
    return true;
}

FBS_INLINE void note_reach(void *context, int x, int y)
{
    int *reach = context;

    reach[y] = fbs_max(reach[y], x);
}

struct uint128 {
    uint64_t high, low;
};

/* By halves, since 32-bit machines have no 128-bit type. The value is below 2^63. */
static struct uint128 square(uint64_t value)
{
    uint64_t high = value >> 32, low = (uint32_t)value, middle = 2 * high * low;
    uint64_t sum = low * low + (middle << 32);

    return (struct uint128){high * high + (middle >> 32) + (sum < low * low), sum};
}

/* An ellipse with a >= b, and the pixel at which its walk enters region 2. */
struct large_ellipse {
    int64_t a, b;
    int64_t turn_x, turn_y;
};

/* Whether the point at half of (x2, y2) is inside the ideal ellipse. No midpoint is ever on it. */
static bool holds_midpoint(const struct large_ellipse *e, int64_t x2, int64_t y2)
{
    struct uint128 x = square(e->b * x2), y = square(e->a * y2), limit = square(2 * e->a * e->b);
    struct uint128 sum = {x.high + y.high + (x.low + y.low < x.low), x.low + y.low};

    return sum.high != limit.high ? sum.high < limit.high : sum.low < limit.low;
}

/* Whether a pixel of the first quadrant is on or inside the walk. */
static bool holds_pixel(const struct large_ellipse *e, int64_t x, int64_t y)
{
    if (x == 0 || y == 0)
        return true;
    if (e->a == e->b)
        return x > y ? holds_midpoint(e, 2 * x - 1, 2 * y) : holds_midpoint(e, 2 * x, 2 * y - 1);
    if (x < e->turn_x)
        return holds_midpoint(e, 2 * x, 2 * y - 1);
    /* Region 2 moves right by at most one pixel a row. */
    return x - e->turn_x <= e->turn_y - y &&
           (x == e->turn_x || holds_midpoint(e, 2 * x - 1, 2 * y));
}

/* The greatest x held in row `line`; or with `column`, the greatest y held in that column. */
static int64_t search_line(const struct large_ellipse *e, int64_t line, bool column)
{
    int64_t held = 0, outside = (column ? e->b : e->a) + 1;

    while (outside - held > 1) {
        int64_t middle = (held + outside) / 2;

        if (column ? holds_pixel(e, line, middle) : holds_pixel(e, middle, line))
            held = middle;
        else
            outside = middle;
    }
    return held;
}

/* Whether b^2 x < a^2 y. Those would not fit 64 bits, so it compares b x / a with a y / b. */
static bool is_in_region1(const struct large_ellipse *e, int64_t x, int64_t y)
{
    int64_t left = e->b * x, right = e->a * y;

    if (y == 0 || left / e->a != right / e->b)
        return y > 0 && left / e->a < right / e->b;
    return left % e->a * e->b < right % e->b * e->a;
}

static struct large_ellipse find_turn(int a, int b)
{
    /* With the turn out of the way, search_line() gives the heights of region 1. */
    struct large_ellipse e = {a, b, (int64_t)a + 1, 0};
    int64_t before = 0, turn = b > 0 ? a : 0;

    while (turn - before > 1) {
        int64_t middle = (before + turn) / 2;

        if (is_in_region1(&e, middle, search_line(&e, middle, true)))
            before = middle;
        else
            turn = middle;
    }

    /* The walk's last step in region 1 goes down by at most one, though the curve may fall more. */
    int64_t ideal = search_line(&e, turn, true), stepped = search_line(&e, before, true) - 1;

    return (struct large_ellipse){a, b, turn, ideal > stepped ? ideal : stepped};
}

/* Fills reach[row - first] for the rows from `first` to `last`, which is at most ry. */
static void search_rows(const struct fbs_pixel_ellipse *ellipse, int first, int last, int *reach)
{
    struct large_ellipse e =
        find_turn(fbs_max(ellipse->rx, ellipse->ry), fbs_min(ellipse->rx, ellipse->ry));

    for (int row = first; row <= last; row++)
        reach[row - first] = (int)search_line(&e, row, ellipse->ry > ellipse->rx);
}

static struct fbs_span cut_span(int x0, int x1, struct fbs_box box)
{
    return (struct fbs_span){fbs_max(x0, box.x0), fbs_min(x1, box.x1)};
}

void fbs_hairline_ellipse_spans(const struct fbs_pixel_ellipse *ellipse, struct fbs_box box,
                                struct fbs_span_pairs *spans)
{
    int reach[GREATEST_WALKED_RADIUS + 2];
    int x = ellipse->x, rx = ellipse->rx, ry = ellipse->ry;
    int top = box.y0 - ellipse->y, bottom = box.y1 - 1 - ellipse->y;
    int first = 0, last = ry; /* the distances from the centre's row that `reach` holds */

    if (fbs_max(rx, ry) > GREATEST_WALKED_RADIUS) {
        first = fbs_max(fbs_max(top, -bottom), 0);
        last = fbs_min(fbs_max(-top, bottom) + 1, ry);
        search_rows(ellipse, first, last, reach);
    } else {
        memset(reach, 0, (ry + 1) * sizeof *reach);
        walk_quadrant(rx, ry, note_reach, reach);
    }
    reach[last + 1 - first] = -1;

    /*
     * A row's run starts just past the reach of the next row out. The axis goes to the right half.
     */
    for (int row = top; row <= bottom; row++) {
        const int *here = &reach[abs(row) - first];
        int outer = here[0], inner = fbs_min(here[1] + 1, outer);

        spans->halves[0][row - top] = cut_span(x - outer, x + 1 - fbs_max(inner, 1), box);
        spans->halves[1][row - top] = cut_span(x + inner, x + outer + 1, box);
    }
}

/* The first column whose centre is at or past `x`, within the box. */
static int column_from(double x, struct fbs_box box)
{
    return fbs_ceil(fbs_clamp(x - 0.5, box.x0, box.x1));
}

static double half_chord(struct fbs_point radii, double distance)
{
    double squared = (radii.y - distance) * (radii.y + distance);

    return squared > 0 ? sqrt(squared) * (radii.x / radii.y) : 0;
}

void fbs_crisp_ring_spans(const struct fbs_ring *ring, struct fbs_box box,
                          struct fbs_span_pairs *spans)
{
    for (int y = box.y0; y < box.y1; y++) {
        double distance = y + 0.5 - ring->center.y, x = ring->center.x;
        double outer = half_chord(ring->radii, distance), inner = half_chord(ring->hole, distance);

        spans->halves[0][y - box.y0] =
            (struct fbs_span){column_from(x - outer, box), column_from(x - inner, box)};
        spans->halves[1][y - box.y0] =
            (struct fbs_span){column_from(x + inner, box), column_from(x + outer, box)};
    }
}
