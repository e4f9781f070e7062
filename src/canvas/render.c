#include "canvas/render.h"

#include <unistd.h>

#include "canvas/canvas.h"
#include "canvas/painter.h"
#include "pixel/color.h"
#include "pixel/output.h"
#include "raster/flood.h"

/* What is assumed where the size of the second-level cache is not known, as on most ARM boards. */
#define USUAL_CACHE_BYTES (512L * 1024)

#define SMALL_BAND_BYTES (128L * 1024)
#define MANY_ITEMS 256

/* Starting a thread takes some tens of microseconds, so each must have this many nanoseconds' work.
 */
#define WORK_FOR_A_THREAD 400000

/* Each thread has its own bands, and more of them would cost a small machine more than they give.
 */
#define MOST_THREADS_UNASKED 4

#define OUTLINE_TASKS 256

/* How many items ahead memory is asked for. */
#define FORESIGHT ((size_t)3)

struct fbs_worker {
    struct fbs_outliner outliner;
    struct fbs_painter painter;
};

/* What the tasks of one call share. */
struct pass {
    struct fbs_renderer *renderer;
    struct fbs_list *list;
    const struct fbs_region *region;
    const struct fbs_surface *surface;
    struct fbs_bands bands;
    struct fbs_box area; /* round the region */
    uint32_t background;

    /* A flood reads the picture so far, so a list with one is drawn into a whole frame. */
    struct fbs_plane whole;
    uint8_t *marks;
};

/* A band should stay in the second-level cache, with room beside it for cells and items. */
static long find_band_bytes(void)
{
#ifdef _SC_LEVEL2_CACHE_SIZE
    long cache = sysconf(_SC_LEVEL2_CACHE_SIZE);

    if (cache > 0)
        return cache / 2;
#endif
    return USUAL_CACHE_BYTES / 2;
}

/* Tall bands cut fewer shapes in two, which is worth their memory only if there are many. */
static int choose_band_bits(struct fbs_renderer *renderer, const struct fbs_list *list)
{
    bool many = list->count >= MANY_ITEMS;
    int bits = __builtin_ctz(FBS_MAX_BAND_ROWS);

    if (many && !renderer->large_band_bytes)
        renderer->large_band_bytes = find_band_bytes();
    while (1 << bits > FBS_STRIP_ROWS &&
           renderer->stride * 4 << bits > (many ? renderer->large_band_bytes : SMALL_BAND_BYTES))
        bits--;
    return bits;
}

void fbs_renderer_init(struct fbs_renderer *renderer, struct fbs_box frame)
{
    renderer->kernels = fbs_kernels_choose();
    renderer->frame = frame;
    /* An odd number of cache lines, so that the pixels of a column do not compete for one set. */
    renderer->stride = ((frame.x1 + 2 * FBS_ROW_PADDING - 1) & -FBS_ROW_PADDING) | FBS_ROW_PADDING;
}

void fbs_renderer_finish(struct fbs_renderer *renderer)
{
    for (int i = 0; i < renderer->worker_count; i++) {
        fbs_outliner_finish(&renderer->workers[i]->outliner);
        fbs_painter_finish(&renderer->workers[i]->painter);
        free(renderer->workers[i]);
    }
    fbs_bins_finish(&renderer->bins);
}

void fbs_renderer_start_frame(struct fbs_renderer *renderer)
{
    for (int i = 0; i < renderer->worker_count; i++)
        fbs_arena_reset(&renderer->workers[i]->outliner.arena);
    renderer->allowance = (struct fbs_allowance){FBS_MAX_STEPS, FBS_MAX_EDGES};
    renderer->watchdog.stopped = false;
}

/* Sets how many workers the job gets, for an estimated `cost` in nanoseconds, and makes them. */
static enum fbs_status hire(struct fbs_renderer *renderer, struct fbs_job *job, int64_t cost)
{
    int most = fbs_min(job->tasks, FBS_MAX_THREADS);

    job->workers =
        cost / WORK_FOR_A_THREAD < most ? fbs_max((int)(cost / WORK_FOR_A_THREAD), 1) : most;
    if (job->workers > 1)
        job->workers =
            fbs_min(job->workers, renderer->most_threads > 0
                                      ? renderer->most_threads
                                      : fbs_min(fbs_count_processors(), MOST_THREADS_UNASKED));
    for (; renderer->worker_count < job->workers; renderer->worker_count++) {
        struct fbs_worker *worker = fbs_allocate(1, sizeof *worker);

        if (!worker)
            return FBS_ERROR_MEMORY;
        worker->painter.kernels = renderer->kernels;
        renderer->workers[renderer->worker_count] = worker;
    }
    return FBS_OK;
}

static bool needs_edges(const struct pass *pass, const struct fbs_item *item)
{
    return fbs_item_has_outline(item) && !item->outlined &&
           (pass->list->has_flood || fbs_region_touches(pass->region, fbs_item_box(item)));
}

/* Stops counting once there is work for every thread that could be had. */
static int64_t estimate_outlines(const struct pass *pass)
{
    const struct fbs_list *list = pass->list;
    int threads =
        pass->renderer->most_threads > 0 ? pass->renderer->most_threads : MOST_THREADS_UNASKED;
    int64_t cost = 0;

    for (size_t i = 0; i < list->count && cost < (int64_t)threads * WORK_FOR_A_THREAD; i++) {
        if (!needs_edges(pass, &list->items[i]))
            continue;
        cost += fbs_outline_cost(list->items[i].outline);
    }
    return cost;
}

static enum fbs_status make_edges(void *context, int task, int worker,
                                  struct fbs_watchdog *watchdog)
{
    const struct pass *pass = context;
    struct fbs_outliner *outliner = &pass->renderer->workers[worker]->outliner;
    size_t count = pass->list->count, share = (count + OUTLINE_TASKS - 1) / OUTLINE_TASKS;

    for (size_t i = task * share; i < (task + 1) * share && i < count; i++) {
        struct fbs_item *item = &pass->list->items[i];

        /* What another thread wrote or read last is in its cache, and slow to come. */
        if (i + 2 * FORESIGHT < count)
            __builtin_prefetch(item + 2 * FORESIGHT, 1);
        if (i + FORESIGHT < count && fbs_item_has_outline(item + FORESIGHT))
            fbs_prefetch(item[FORESIGHT].outline, 4);
        if (!needs_edges(pass, item))
            continue;
        if (fbs_watchdog_expired(watchdog,
                                 16 * (int64_t)(item->x1 - item->x0 + item->y1 - item->y0)))
            return FBS_ERROR_INTERRUPTED;
        FBS_TRY(fbs_outliner_run(outliner, item, watchdog));
    }
    return FBS_OK;
}

enum fbs_status fbs_renderer_prepare(struct fbs_renderer *renderer, struct fbs_list *list,
                                     const struct fbs_region *region)
{
    struct pass pass = {.renderer = renderer, .list = list, .region = region};
    struct fbs_job job = {make_edges, &pass,
                          list->count < OUTLINE_TASKS ? (int)list->count : OUTLINE_TASKS, 1};
    struct fbs_allowance before = renderer->allowance, *left = &renderer->allowance;

    renderer->watchdog.stopped = false;
    if (list->outline_count == 0)
        return FBS_OK;
    FBS_TRY(hire(renderer, &job, estimate_outlines(&pass)));

    /* Each worker may spend it all, and the sum is checked after: so threads change no verdict. */
    for (int i = 0; i < job.workers; i++)
        renderer->workers[i]->outliner.allowance = before;

    enum fbs_status status = fbs_crew_run(&job, &renderer->watchdog);

    for (int i = 0; i < job.workers; i++) {
        left->steps -= before.steps - renderer->workers[i]->outliner.allowance.steps;
        left->edges -= before.edges - renderer->workers[i]->outliner.allowance.edges;
    }
    FBS_TRY(status);
    FBS_TRY(fbs_edges_spend(&left->edges, 0));
    return fbs_dashes_spend(&left->steps, 0);
}

static struct fbs_painter *take_painter(const struct pass *pass, int worker,
                                        struct fbs_watchdog *watchdog)
{
    struct fbs_painter *painter = &pass->renderer->workers[worker]->painter;

    painter->watchdog = watchdog;
    return painter;
}

static void clear_box(const struct pass *pass, const struct fbs_painter *painter)
{
    struct fbs_box box = painter->box;

    for (int row = 0; row < box.y1 - box.y0; row++)
        painter->kernels->fill(painter->pixels + row * painter->stride + box.x0, box.x1 - box.x0,
                               pass->background);
}

static enum fbs_status draw_band(void *context, int task, int worker, struct fbs_watchdog *watchdog)
{
    const struct pass *pass = context;
    struct fbs_painter *painter = take_painter(pass, worker, watchdog);
    int band = fbs_band_of(pass->bands, pass->area.y0) + task;
    const struct fbs_bin *bin = fbs_bins_find(&pass->renderer->bins, band);

    for (int i = 0; i < pass->region->count; i++) {
        struct fbs_box box = fbs_band_part(pass->bands, band, pass->region->boxes[i]);
        uint32_t *corner = painter->band.at + box.x0;

        if (fbs_box_is_empty(box))
            continue;
        if (bin->count == 0) {
            fbs_output_color(pass->surface, painter->kernels, box, pass->background, corner,
                             painter->stride);
            continue;
        }
        fbs_painter_begin(painter, painter->band.at, box);
        clear_box(pass, painter);
        fbs_painter_draw(painter, bin->entries, bin->count);
        if (watchdog->stopped)
            return FBS_ERROR_INTERRUPTED;
        fbs_output_pixels(pass->surface, painter->kernels, box, corner, painter->stride);
    }
    return FBS_OK;
}

static void begin_in_whole(const struct pass *pass, struct fbs_painter *painter, struct fbs_box box)
{
    fbs_painter_begin(painter, pass->whole.at + box.y0 * painter->stride, box);
}

/* How many of a bin's items come before position `index` of the list. */
static size_t count_before(const struct fbs_bin *bin, size_t index)
{
    size_t low = 0, high = bin->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (bin->entries[middle] < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Draws the items from `first` up to `end`, the ones between two floods, into the whole frame. */
static void draw_stretch(const struct pass *pass, struct fbs_painter *painter, size_t first,
                         size_t end)
{
    struct fbs_box frame = pass->renderer->frame;

    for (int band = 0; band <= fbs_band_of(pass->bands, frame.y1 - 1); band++) {
        const struct fbs_bin *bin = fbs_bins_find(&pass->renderer->bins, band);
        size_t skipped = count_before(bin, first), count = count_before(bin, end) - skipped;

        begin_in_whole(pass, painter, fbs_band_part(pass->bands, band, frame));
        if (first == 0)
            clear_box(pass, painter);
        if (count > 0)
            fbs_painter_draw(painter, bin->entries + skipped, count);
        fbs_watchdog_expired(painter->watchdog, 50);
    }
}

static enum fbs_status draw_flood(const struct pass *pass, struct fbs_painter *painter,
                                  const struct fbs_item *item)
{
    const struct fbs_flood_seed *seed = &item->flood;
    struct fbs_flood flood = {.pixels = pass->whole.at,
                              .marks = pass->marks,
                              .stride = painter->stride,
                              .box = fbs_item_box(item),
                              .diagonal = seed->diagonal,
                              .bounded = seed->bounded,
                              .color = seed->bounded
                                           ? seed->boundary
                                           : pass->whole.at[seed->y * painter->stride + seed->x]};
    struct fbs_box extent;

    FBS_TRY(fbs_flood_mark(&flood, seed->x, seed->y, painter->watchdog, &extent));
    for (int band = fbs_band_of(pass->bands, extent.y0);
         band <= fbs_band_of(pass->bands, extent.y1 - 1); band++) {
        begin_in_whole(pass, painter, fbs_band_part(pass->bands, band, extent));
        fbs_painter_draw_marks(painter, item, pass->marks + painter->box.y0 * painter->stride);
        if (fbs_watchdog_expired(painter->watchdog,
                                 fbs_box_area(painter->box) + fbs_item_cost(item, painter->box)))
            return FBS_ERROR_INTERRUPTED;
    }
    return FBS_OK;
}

/* Through the band, since writing out spoils pixels a little beyond its box. */
static void output_whole(const struct pass *pass, struct fbs_painter *painter, struct fbs_box area)
{
    for (int band = fbs_band_of(pass->bands, area.y0);
         band <= fbs_band_of(pass->bands, area.y1 - 1); band++) {
        struct fbs_box box = fbs_band_part(pass->bands, band, area);

        memcpy(painter->band.at, pass->whole.at + box.y0 * painter->stride,
               (box.y1 - box.y0) * painter->stride * sizeof(uint32_t));
        fbs_output_pixels(pass->surface, painter->kernels, box, painter->band.at + box.x0,
                          painter->stride);
    }
}

static enum fbs_status draw_with_floods(void *context, int task, int worker,
                                        struct fbs_watchdog *watchdog)
{
    const struct pass *pass = context;
    const struct fbs_list *list = pass->list;
    struct fbs_painter *painter = take_painter(pass, worker, watchdog);
    size_t first = 0;

    (void)task; /* there is only one */
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].kind == FBS_ITEM_FLOOD) {
            draw_stretch(pass, painter, first, i);
            FBS_TRY(draw_flood(pass, painter, &list->items[i]));
            first = i + 1;
        }
    }
    draw_stretch(pass, painter, first, list->count);
    if (watchdog->stopped)
        return FBS_ERROR_INTERRUPTED;
    for (int i = 0; i < pass->region->count; i++)
        output_whole(pass, painter, pass->region->boxes[i]);
    return FBS_OK;
}

static enum fbs_status run_painters(struct pass *pass, struct fbs_job *job)
{
    struct fbs_renderer *renderer = pass->renderer;

    FBS_TRY(fbs_bins_fill(&renderer->bins, pass->list, pass->bands, pass->area));
    FBS_TRY(hire(renderer, job, renderer->bins.cost));
    for (int i = 0; i < job->workers; i++)
        FBS_TRY(fbs_painter_equip(&renderer->workers[i]->painter, pass->list, renderer->stride,
                                  1 << pass->bands.bits));
    return fbs_crew_run(job, &renderer->watchdog);
}

static enum fbs_status render_with_floods(struct pass *pass)
{
    size_t size = (size_t)pass->renderer->stride * pass->renderer->frame.y1;
    enum fbs_status status = FBS_ERROR_MEMORY;

    pass->area = pass->renderer->frame;
    pass->marks = fbs_allocate(size, 1);
    if (pass->marks && fbs_plane_ensure(&pass->whole, size) == FBS_OK)
        status = run_painters(pass, &(struct fbs_job){draw_with_floods, pass, 1, 1});
    free(pass->whole.allocation);
    free(pass->marks);
    return status;
}

enum fbs_status fbs_render(struct fbs_renderer *renderer, struct fbs_list *list,
                           const struct fbs_surface *surface, const struct fbs_region *region)
{
    /* At 1 bit and a quarter turn, rows share bytes, and bands must start where bytes do. */
    bool from_last_row = surface->layout.bits == 1 && surface->rotation == 90;
    struct pass pass = {
        .renderer = renderer,
        .list = list,
        .region = region,
        .surface = surface,
        .bands = {choose_band_bits(renderer, list), from_last_row ? -renderer->frame.y1 & 7 : 0},
        .area = region->boxes[0],
        .background = fbs_premultiply(list->background)};

    FBS_TRY(fbs_renderer_prepare(renderer, list, region));
    if (list->has_flood)
        return render_with_floods(&pass);
    for (int i = 1; i < region->count; i++)
        pass.area = fbs_box_join(pass.area, region->boxes[i]);

    int bands =
        fbs_band_of(pass.bands, pass.area.y1 - 1) - fbs_band_of(pass.bands, pass.area.y0) + 1;

    return run_painters(&pass, &(struct fbs_job){draw_band, &pass, bands, 1});
}
