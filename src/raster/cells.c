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

/* Up to this width, as for a glyph, the box round a group is near enough to what its edges touch.
 */
#define NARROW_GROUP 40

/* The cells, in a local that stores to them cannot alias. */
struct grid {
    uint32_t *at;
    ptrdiff_t stride;
    int width, height, block_bits;
};

static inline struct grid grid_of(const struct fbs_cells *cells)
{
    return (struct grid){cells->at, cells->stride, cells->box.x1 - cells->box.x0,
                         cells->box.y1 - cells->box.y0, cells->block_bits};
}

/* An edge from its top end, relative to the box; `sign` is -1 if it was drawn upwards. */
struct falling_edge {
    int x, y, run, rise, sign;
};

static inline struct falling_edge turn_downwards(const struct fbs_edge_batch *batch, int i,
                                                 int left, int top)
{
    int x = batch->x0[i], y = batch->y0[i], run = batch->x1[i] - x, rise = batch->y1[i] - y;
    int upwards = rise >> 31, sign = upwards | 1;

    return (struct falling_edge){x + (run & upwards) - left, y + (rise & upwards) - top, run * sign,
                                 rise * sign, sign};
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

/* The blocks that a piece between two columns may add to. */
static inline uint64_t blocks_between(const struct grid *grid, int a, int b, int margin)
{
    int first = fbs_min(fbs_max(fbs_min(a, b) - margin, 0), grid->width - 1) >> grid->block_bits;
    int last = fbs_min(fbs_max(fbs_max(a, b) + margin + 1, 0), grid->width - 1) >> grid->block_bits;

    return (UINT64_C(2) << last) - (UINT64_C(1) << first);
}

static void note_long_edge(uint64_t *touched, const struct grid *grid, struct falling_edge edge,
                           int bits)
{
    int strip_size = FBS_STRIP_ROWS << bits;
    int y = fbs_max(edge.y, 0), bottom = fbs_min(edge.y + edge.rise, grid->height << bits);
    int64_t slope = (int64_t)edge.run * (1 << SLOPE_BITS) / edge.rise;
    /* Heights are rounded too, which moves a shallow edge sideways by up to its slope. */
    int margin = 1 + (int)(2 * llabs(slope) >> (SLOPE_BITS + bits));
    int x = (edge.x + (int)((y - edge.y) * slope >> SLOPE_BITS)) >> bits;

    for (touched += (y >> bits) / FBS_STRIP_ROWS; y < bottom; touched++) {
        y = fbs_min((y | (strip_size - 1)) + 1, bottom);

        int next_x = (edge.x + (int)((y - edge.y) * slope >> SLOPE_BITS)) >> bits;

        *touched |= blocks_between(grid, x, next_x, margin);
        x = next_x;
    }
}

static inline void note_touched(struct fbs_cells *cells, const struct grid *grid,
                                const struct fbs_edge_batch *batch, int start, int bits)
{
    int left = cells->box.x0 << bits, top = cells->box.y0 << bits;

    for (int i = start; i < batch->count; i++) {
        int high = fbs_min(batch->y0[i], batch->y1[i]) - top,
            low = fbs_max(batch->y0[i], batch->y1[i]) - top;
        unsigned first = (unsigned)fbs_max(high >> bits, 0) / FBS_STRIP_ROWS;
        unsigned last = (unsigned)fbs_min(low >> bits, grid->height - 1) / FBS_STRIP_ROWS;

        if (low - high > FBS_STRIP_ROWS << bits) {
            note_long_edge(cells->touched, grid, turn_downwards(batch, i, left, top), bits);
            continue;
        }

        /* The box round a short edge is near enough. */
        uint64_t blocks =
            blocks_between(grid, (batch->x0[i] - left) >> bits, (batch->x1[i] - left) >> bits, 0);

        cells->touched[first] |= blocks;
        cells->touched[last] |= blocks;
    }
}

/* Notes what the group's edges touch, which are those of the batch from `start` on. */
static void note_group(struct fbs_cells *cells, const struct fbs_edge_group *group,
                       const struct fbs_edge_batch *batch, int start, int bits)
{
    struct fbs_box box = cells->box;
    struct grid grid = grid_of(cells);

    if (group->right - group->left > NARROW_GROUP) {
        note_touched(cells, &grid, batch, start, bits);
        return;
    }

    uint64_t blocks = blocks_between(&grid, group->left - box.x0, group->right - box.x0, 0);
    int last = (fbs_min(group->bottom, box.y1) - 1 - box.y0) / FBS_STRIP_ROWS;

    for (int strip = fbs_max(group->top - box.y0, 0) / FBS_STRIP_ROWS; strip <= last; strip++)
        cells->touched[strip] |= blocks;
}

/* Adds the edges that reach between two heights, without a branch to mispredict. */
static void select_edges(const struct fbs_edge_group *group, int top, int bottom,
                         struct fbs_edge_batch *batch)
{
    ptrdiff_t count = batch->count;

    for (const struct fbs_edge *next = group->edges, *end = next + group->count; next < end;
         next++) {
        struct fbs_edge edge = *next;

        batch->x0[count] = edge.x0;
        batch->y0[count] = edge.y0;
        batch->x1[count] = edge.x1;
        batch->y1[count] = edge.y1;
        count += fbs_min(bottom - fbs_min(edge.y0, edge.y1), fbs_max(edge.y0, edge.y1) - top) > 0;
    }
    batch->count = (int)count;
}

static void add_batch(struct fbs_cells *cells, const struct fbs_edges *edges,
                      const struct fbs_edge_batch *batch, const struct fbs_kernels *kernels)
{
    struct fbs_box box = cells->box;
    struct grid grid = grid_of(cells);
    int bits = edges->fraction_bits;

    if (edges->crisp)
        for (int i = 0; i < batch->count; i++)
            add_crisp_edge(&grid, turn_downwards(batch, i, box.x0 << bits, box.y0 << bits), bits);
    else
        kernels->add_edges(cells, batch);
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
                         const struct fbs_kernels *kernels, struct fbs_cancel_check *cancel)
{
    struct fbs_box box = cells->box;
    int bits = edges->fraction_bits, skipped = 0;
    struct fbs_edge_batch batch;

    batch.count = 0;
    for (const struct fbs_edge_group *group = edges->groups; group; group = group->next) {
        __builtin_prefetch(group->next);

        int start = batch.count;

        if (group->bottom > box.y0 && group->top < box.y1)
            select_edges(group, box.y0 << bits, box.y1 << bits, &batch);
        else
            skipped++;
        if (cells->block_bits && batch.count > start)
            note_group(cells, group, &batch, start, bits);
        if (group->next && batch.count <= FBS_BATCH_SIZE - FBS_EDGE_GROUP_SIZE)
            continue;
        if (fbs_cancel_requested(cancel,
                                 4 * (int64_t)skipped +
                                     (int64_t)batch.count * (box.x1 - box.x0 + box.y1 - box.y0)))
            return;
        add_batch(cells, edges, &batch, kernels);
        batch.count = skipped = 0;
    }
}
