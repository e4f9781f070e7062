/*
 * An edge adds its height in each row to all that lies to its right, with the sign of its
 * direction. A kernel shares that out by area for a smooth edge; a crisp one gives all of it to the
 * first pixel whose centre is on or past it.
 */
#include "raster/cells.h"

#include "raster/crossing.h"

#define SLOPE_BITS 30

/* Up to this width, summing every cell is cheaper than noting which were touched. */
#define NARROW_BOX 64

/* The cells, in a local that stores to them cannot alias. */
struct grid {
    uint32_t *at;
    ptrdiff_t stride;
    int width, height;
};

/* An edge from its top end, relative to the box; `sign` is -1 if it was drawn upwards. */
struct falling_edge {
    int x, y, run, rise, sign;
};

static inline struct falling_edge turn_downwards(struct fbs_edge edge, int left, int top)
{
    int run = edge.x1 - edge.x0, rise = edge.y1 - edge.y0, upwards = rise >> 31, sign = upwards | 1;

    return (struct falling_edge){edge.x0 + (run & upwards) - left, edge.y0 + (rise & upwards) - top,
                                 run * sign, rise * sign, sign};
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

/* Copies the edges that reach between two heights, without a branch to mispredict. */
static int select_edges(const struct fbs_edge_group *group, int top, int bottom,
                        struct fbs_edge *selected)
{
    int count = 0;

    for (const struct fbs_edge *edge = group->edges; edge < group->edges + group->count; edge++) {
        selected[count] = *edge;
        count += (fbs_min(edge->y0, edge->y1) < bottom) & (fbs_max(edge->y0, edge->y1) > top);
    }
    return count;
}

void fbs_cells_init(struct fbs_cells *cells, uint32_t *storage, struct fbs_box box)
{
    int width = box.x1 - box.x0;

    cells->at = storage;
    /* Narrow shapes get short rows, and stay in the cache. */
    cells->stride = (width + FBS_ROW_PADDING) & -FBS_ROW_PADDING;
    cells->box = box;
    cells->block_bits = 0;
    if (width <= NARROW_BOX)
        return;
    for (cells->block_bits = 4; width > 63 << cells->block_bits;)
        cells->block_bits++;
    memset(cells->touched, 0, sizeof cells->touched);
}

void fbs_cells_add_edges(struct fbs_cells *cells, const struct fbs_edges *edges,
                         const struct fbs_kernels *kernels, struct fbs_watchdog *watchdog)
{
    struct fbs_box box = cells->box;
    struct grid grid = {cells->at, cells->stride, box.x1 - box.x0, box.y1 - box.y0};
    int bits = edges->fraction_bits, left = box.x0 << bits, top = box.y0 << bits;
    struct fbs_edge selected[FBS_EDGE_GROUP_SIZE];

    for (const struct fbs_edge_group *group = edges->groups; group; group = group->next) {
        if (fbs_watchdog_expired(watchdog, 10))
            return;
        if (group->bottom <= box.y0 || group->top >= box.y1)
            continue;

        int count = select_edges(group, top, box.y1 << bits, selected);

        watchdog->work += (int64_t)count * (grid.width + grid.height);
        for (int i = 0; cells->block_bits && i < count; i++)
            note_touched(cells, &grid, turn_downwards(selected[i], left, top), bits);
        if (!edges->crisp)
            kernels->add_edges(cells, selected, count);
        for (int i = 0; edges->crisp && i < count; i++)
            add_crisp_edge(&grid, turn_downwards(selected[i], left, top), bits);
    }
}
