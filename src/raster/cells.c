/*
 * An edge adds its height in each row to all that lies to its right, with the sign of its
 * direction. A smooth edge shares that between the pixel that it crosses and the next, by area; a
 * crisp one gives all of it to the first pixel whose centre is on or past it.
 */
#include "raster/cells.h"

#include "raster/crossing.h"

#define BITS FBS_FRACTION_BITS
#define SLOPE_BITS 30
#define INVERSE_BITS 16

/* Up to this width, summing every cell is cheaper than noting which were touched. */
#define NARROW_BOX 48

/* The cells, in a local that stores to them cannot alias. Edges are moved to the box's corner. */
struct grid {
    uint32_t *at;
    ptrdiff_t stride;
    int width, height;
};

/* An edge from its top end; `sign` is -1 if it was drawn upwards. */
struct falling_edge {
    int x, y, run, rise, sign;
};

/* A piece of an edge within one pixel, of signed `height`, with the area `left` on its left. */
static inline void add_piece(const struct grid *grid, uint32_t *row, int column, int height,
                             int left)
{
    if ((unsigned)column < (unsigned)grid->width) {
        row[column] += (uint32_t)(height - left);
        row[column + 1] += (uint32_t)left;
    } else if (column < 0) {
        row[0] += (uint32_t)height;
    }
}

/* A part of an edge that is left of the box. */
static void add_wall(const struct grid *grid, int top, int bottom, int sign)
{
    bottom = fbs_min(bottom, grid->height << BITS);
    for (int y = fbs_max(top, 0), next; y < bottom; y = next) {
        next = fbs_min((y | (FBS_ONE - 1)) + 1, bottom);
        grid->at[(y >> BITS) * grid->stride] += (uint32_t)((next - y) * sign);
    }
}

/*
 * Stepping along the longer axis, an edge crosses at most one grid line of the other, so each step
 * is two pieces, of which one may be empty: the loops need no branch that depends on the slope.
 */
static inline void add_steep_edge(const struct grid *grid, struct falling_edge edge)
{
    int64_t slope = (int64_t)edge.run * (1 << SLOPE_BITS) / edge.rise;
    int64_t inverse = ((int64_t)edge.rise << INVERSE_BITS) / fbs_max(abs(edge.run), 1);
    int y = fbs_max(edge.y, 0), bottom = fbs_min(edge.y + edge.rise, grid->height << BITS);
    int x = edge.x + (int)((y - edge.y) * slope >> SLOPE_BITS);

    for (uint32_t *row = grid->at + (y >> BITS) * grid->stride; y < bottom; row += grid->stride) {
        int next_y = fbs_min((y | (FBS_ONE - 1)) + 1, bottom), height = next_y - y;
        int next_x = edge.x + (int)((next_y - edge.y) * slope >> SLOPE_BITS);
        int low = fbs_min(x, next_x), column = low >> BITS;
        int from = low & (FBS_ONE - 1), to = from + abs(next_x - x);
        int beyond = fbs_max(to - FBS_ONE, 0);
        int second = (int)(beyond * inverse >> INVERSE_BITS), first = height - second;
        int first_left = (first * (from + to - beyond) >> (BITS + 1)) * edge.sign;
        int second_left = (second * beyond >> (BITS + 1)) * edge.sign;

        add_piece(grid, row, column, first * edge.sign, first_left);
        add_piece(grid, row, column + 1, second * edge.sign, second_left);
        x = next_x;
        y = next_y;
    }
}

/* The height of a shallow edge, `gone` along x from its top end. */
static inline int height_at(const struct falling_edge *edge, int64_t slope, int gone)
{
    return gone == abs(edge->run) ? edge->y + edge->rise
                                  : edge->y + (int)(gone * slope >> SLOPE_BITS);
}

/* An edge that runs left is stepped as its mirror image, in which the box lies left of zero. */
static inline void add_shallow_edge(const struct grid *grid, struct falling_edge edge)
{
    int run = abs(edge.run), mirror = edge.run >> 31, width = grid->width << BITS;
    int64_t slope = ((int64_t)edge.rise << SLOPE_BITS) / run;
    int64_t inverse = ((int64_t)run << INVERSE_BITS) / edge.rise;
    int start = mirror ? -edge.x : edge.x, end = start + run;
    int x = fbs_min(fbs_max(start, -width & mirror), end);
    int stop = fbs_max(fbs_min(end, width & ~mirror), x);
    int bottom = grid->height << BITS;

    if (x > start && !mirror)
        add_wall(grid, edge.y, height_at(&edge, slope, x - start), edge.sign);
    if (stop < end && mirror)
        add_wall(grid, height_at(&edge, slope, stop - start), edge.y + edge.rise, edge.sign);

    /* Whole columns that are above or below the box are skipped. */
    if (edge.y < 0) {
        int64_t above = start + ((int64_t)-edge.y << SLOPE_BITS) / slope;

        x = fbs_max(x, (int)(above < end ? above : end) & -FBS_ONE);
    }

    for (int y = height_at(&edge, slope, x - start); x < stop && y < bottom;) {
        int next_x = fbs_min((x | (FBS_ONE - 1)) + 1, stop);
        int next_y = height_at(&edge, slope, next_x - start), row = y >> BITS;
        int first = fbs_min(next_y, (y | (FBS_ONE - 1)) + 1) - y, second = next_y - y - first;
        int from = x & (FBS_ONE - 1), to = from + next_x - x;
        int middle = fbs_min(from + (int)(first * inverse >> INVERSE_BITS), to);
        int column = (x >> BITS) ^ mirror;

        /* An edge that stays in its row goes all the way across. */
        middle = second ? middle : to;

        int first_behind = first * (from + middle) >> (BITS + 1);
        int second_behind = second * (middle + to) >> (BITS + 1);
        int first_left = mirror ? first - first_behind : first_behind;
        int second_left = mirror ? second - second_behind : second_behind;

        if (row >= 0)
            add_piece(grid, grid->at + row * grid->stride, column, first * edge.sign,
                      first_left * edge.sign);
        if ((unsigned)(row + 1) < (unsigned)grid->height)
            add_piece(grid, grid->at + (row + 1) * grid->stride, column, second * edge.sign,
                      second_left * edge.sign);
        x = next_x;
        y = next_y;
    }
}

static inline void add_crisp_edge(const struct grid *grid, struct falling_edge edge, int bits)
{
    /* Measured from the first pixel's centre, the rows and columns wanted are both ceilings. */
    int unit = 1 << bits, x = edge.x - unit / 2, y = edge.y - unit / 2;
    int row = fbs_max((y + unit - 1) >> bits, 0);
    int end = fbs_min((y + edge.rise + unit - 1) >> bits, grid->height);
    int64_t numerator = (int64_t)x * edge.rise + (int64_t)(row * unit - y) * edge.run;
    struct fbs_crossing crossing =
        fbs_crossing_start((numerator + unit - 1) >> bits, edge.run, edge.rise);
    uint32_t cover = (uint32_t)(edge.sign * FBS_ONE);

    for (uint32_t *cells = grid->at + row * grid->stride; row < end; row++, cells += grid->stride) {
        cells[fbs_min(fbs_max((int)crossing.x, 0), grid->width)] += cover;
        fbs_crossing_step(&crossing);
    }
}

/* Sets the bits of the blocks that the edge may add to, with a margin for rounding. */
static inline void note_touched(struct fbs_cells *cells, const struct grid *grid,
                                struct falling_edge edge, int bits)
{
    int strip_size = FBS_STRIP_ROWS << bits;
    int y = fbs_max(edge.y, 0), bottom = fbs_min(edge.y + edge.rise, grid->height << bits);
    int64_t slope = (int64_t)edge.run * (1 << SLOPE_BITS) / edge.rise;
    /* Heights are rounded too, which moves a shallow edge sideways by up to its slope. */
    int margin = 1 + (int)(2 * llabs(slope) >> (SLOPE_BITS + bits));
    int x = (edge.x + (int)((y - edge.y) * slope >> SLOPE_BITS)) >> bits;

    for (uint64_t *touched = cells->touched + (y >> bits) / FBS_STRIP_ROWS; y < bottom; touched++) {
        y = fbs_min((y | (strip_size - 1)) + 1, bottom);

        int next_x = (edge.x + (int)((y - edge.y) * slope >> SLOPE_BITS)) >> bits;
        int first =
            fbs_min(fbs_max(fbs_min(x, next_x) - margin, 0), grid->width - 1) >> cells->block_bits;
        int last = fbs_min(fbs_max(fbs_max(x, next_x) + margin + 1, 0), grid->width - 1) >>
                   cells->block_bits;

        *touched |= (UINT64_C(2) << last) - (UINT64_C(1) << first);
        x = next_x;
    }
}

void fbs_cells_from_edges(struct fbs_cells *cells, uint32_t *storage, struct fbs_box box,
                          const struct fbs_edges *edges, bool crisp, struct fbs_watchdog *watchdog)
{
    struct grid grid = {storage, fbs_cells_stride(box.x1 - box.x0), box.x1 - box.x0,
                        box.y1 - box.y0};
    int bits = edges->fraction_bits, left = box.x0 << bits, top = box.y0 << bits,
        bottom = box.y1 << bits;
    bool narrow = grid.width <= NARROW_BOX;

    cells->at = storage;
    cells->stride = grid.stride;
    cells->box = box;
    for (cells->block_bits = 4; grid.width > 63 << cells->block_bits;)
        cells->block_bits++;
    for (size_t i = 0; i < FBS_COUNT(cells->touched); i++)
        cells->touched[i] = narrow ? UINT64_MAX : 0;

    for (const struct fbs_edge_group *group = edges->groups; group; group = group->next) {
        if (group->bottom <= box.y0 || group->top >= box.y1)
            continue;
        if (fbs_watchdog_expired(watchdog, (int64_t)group->count * (grid.width + grid.height)))
            return;
        for (const struct fbs_edge *e = group->edges; e < group->edges + group->count; e++) {
            int high = fbs_min(e->y0, e->y1), rise = abs(e->y1 - e->y0),
                upwards = (e->y1 - e->y0) >> 31;
            int sign = upwards | 1, run = e->x1 - e->x0;
            struct falling_edge edge = {e->x0 + (run & upwards) - left, high - top, run * sign,
                                        rise, sign};

            if (high >= bottom || high + rise <= top)
                continue;
            if (!narrow)
                note_touched(cells, &grid, edge, bits);
            if (crisp)
                add_crisp_edge(&grid, edge, bits);
            else if (abs(run) <= rise)
                add_steep_edge(&grid, edge);
            else
                add_shallow_edge(&grid, edge);
        }
    }
}
