#include "raster/flood.h"

#include "base/memory.h"

/* Marked, but with neighbours still to be looked at. */
struct run {
    int16_t y, x0, x1;
};

/* A run is marked as it is pushed, so it is pushed once: the stack is bounded by the frame. */
struct search {
    struct fbs_flood flood;
    struct run *stack;
    size_t count, capacity;
    struct fbs_box extent;
};

static bool is_open(const struct fbs_flood *flood, ptrdiff_t at)
{
    return !flood->marks[at] && (flood->pixels[at] == flood->color) != flood->bounded;
}

/* Marks and pushes each open run of row `y` that has a pixel from x0 up to x1. */
static enum fbs_status claim_runs(struct search *search, int y, int x0, int x1)
{
    const struct fbs_flood flood = search->flood;
    ptrdiff_t row = y * flood.stride;

    if (y < flood.box.y0 || y >= flood.box.y1)
        return FBS_OK;
    for (int x = fbs_max(x0, flood.box.x0); x < fbs_min(x1, flood.box.x1); x++) {
        int start = x;

        if (!is_open(&flood, row + x))
            continue;
        while (start > flood.box.x0 && is_open(&flood, row + start - 1))
            flood.marks[row + --start] = 1;
        while (x < flood.box.x1 && is_open(&flood, row + x))
            flood.marks[row + x++] = 1;
        FBS_TRY(FBS_RESERVE(search->stack, search->capacity, search->count + 1));
        search->stack[search->count++] = (struct run){(int16_t)y, (int16_t)start, (int16_t)x};
        search->extent = fbs_box_join(search->extent, (struct fbs_box){start, y, x, y + 1});
    }
    return FBS_OK;
}

static enum fbs_status spread(struct search *search, int x, int y, struct fbs_cancel_check *cancel)
{
    int corner = search->flood.diagonal;

    FBS_TRY(claim_runs(search, y, x, x + 1));
    while (search->count > 0) {
        struct run run = search->stack[--search->count];

        if (fbs_cancel_requested(cancel, 20 + 3 * (run.x1 - run.x0)))
            return FBS_ERROR_INTERRUPTED;
        FBS_TRY(claim_runs(search, run.y - 1, run.x0 - corner, run.x1 + corner));
        FBS_TRY(claim_runs(search, run.y + 1, run.x0 - corner, run.x1 + corner));
    }
    return FBS_OK;
}

enum fbs_status fbs_flood_mark(const struct fbs_flood *flood, int x, int y,
                               struct fbs_cancel_check *cancel, struct fbs_box *extent)
{
    struct search search = {.flood = *flood, .extent = {x, y, x + 1, y + 1}};
    enum fbs_status status = spread(&search, x, y, cancel);

    free(search.stack);
    *extent = search.extent;
    return status;
}
