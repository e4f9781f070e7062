#include "raster/mask.h"

#include "base/budget.h"
#include "raster/cells.h"

/* Fewer pixels of one coverage than this are quicker to paint as part of a run that varies. */
#define SHORTEST_UNIFORM_RUN 32

static void add_run(struct fbs_run_buffer *buffer, int start, int end, uint16_t cover)
{
    uint16_t header[] = {(uint16_t)start, (uint16_t)(end - start), cover};

    memcpy(buffer->at + buffer->count, header, sizeof header);
    buffer->count += FBS_COUNT(header);
}

static void add_varying_run(struct fbs_run_buffer *buffer, const uint16_t *covers, int start,
                            int end)
{
    if (start == end)
        return;
    add_run(buffer, start, end, FBS_MASK_VARIES);
    memcpy(buffer->at + buffer->count, covers + start, (end - start) * sizeof *covers);
    buffer->count += end - start;
}

/* The buffer has room. Pixels of no coverage at either end are left out, however few. */
static void encode_row(struct fbs_run_buffer *buffer, const uint16_t *covers, int width)
{
    int pending = 0;

    while (pending < width && covers[pending] == 0)
        pending++;
    while (width > pending && covers[width - 1] == 0)
        width--;
    /* A long enough run has equal values at two of these steps, so the others need no test. */
    for (int x = pending, step = SHORTEST_UNIFORM_RUN / 2; x + step < width; x += step) {
        int start = x, end = x;

        if (covers[x] != covers[x + step])
            continue;
        while (start > pending && covers[start - 1] == covers[x])
            start--;
        while (end < width && covers[end] == covers[x])
            end++;
        if (end - start < SHORTEST_UNIFORM_RUN)
            continue;
        add_varying_run(buffer, covers, pending, start);
        if (covers[x])
            add_run(buffer, start, end, covers[x]);
        pending = end;
        x = end - step;
    }
    add_varying_run(buffer, covers, pending, width);
}

static enum fbs_status encode_band(const struct fbs_mask_source *source, struct fbs_box box,
                                   uint32_t *row_starts)
{
    struct fbs_run_buffer *buffer = source->buffer;
    uint16_t covers[FBS_MAX_MASK_SIDE + FBS_ROW_PADDING];
    struct fbs_cells cells;

    /* A row's runs take no more than one run of all its pixels. */
    FBS_TRY(FBS_RESERVE(buffer->at, buffer->capacity,
                        buffer->count + (size_t)(box.y1 - box.y0) * (source->width + 3)));
    fbs_cells_init(&cells, source->storage, box);
    cells.block_bits = 0;
    fbs_cells_add_edges(&cells, source->edges, source->kernels, source->cancel);
    for (int y = box.y0; y < box.y1; y++) {
        source->kernels->sum_cells(covers, cells.at + (y - box.y0) * cells.stride,
                                   source->width + 1, source->rule);
        row_starts[y] = (uint32_t)buffer->count;
        encode_row(buffer, covers, source->width);
    }
    return source->cancel->stopped ? FBS_ERROR_INTERRUPTED : FBS_OK;
}

static void destroy(void *mask)
{
    fbs_budget_free(mask, ((struct fbs_mask *)mask)->bytes);
}

enum fbs_status fbs_mask_create(const struct fbs_mask_source *source, struct fbs_mask **created)
{
    struct fbs_run_buffer *buffer = source->buffer;
    uint32_t row_starts[FBS_MAX_MASK_SIDE + 1];
    int height = source->height;

    buffer->count = 0;
    for (int y = 0; y < height; y += FBS_MAX_BAND_ROWS)
        FBS_TRY(encode_band(
            source, (struct fbs_box){0, y, source->width, fbs_min(y + FBS_MAX_BAND_ROWS, height)},
            row_starts));
    row_starts[height] = (uint32_t)buffer->count;

    size_t index_bytes = (height + 1) * sizeof *row_starts;
    size_t bytes =
        sizeof **created + index_bytes + (buffer->count + FBS_ROW_PADDING) * sizeof *buffer->at;
    struct fbs_mask *mask = *created = fbs_budget_allocate(bytes);

    if (!mask)
        return FBS_ERROR_MEMORY;
    mask->object = (struct fbs_object){.references = 1, .destroy = destroy};
    mask->bytes = bytes;
    mask->width = source->width;
    mask->height = height;
    mask->runs.row_starts = memcpy(mask->data, row_starts, index_bytes);
    mask->runs.runs =
        memcpy(mask->data + height + 1, buffer->at, buffer->count * sizeof *buffer->at);
    for (const struct fbs_edge_group *group = source->edges->groups; group; group = group->next)
        mask->edges += group->count;
    return FBS_OK;
}
