#include "render/bands.h"

#include <unistd.h>

#include "base/color.h"
#include "pixel/output.h"
#include "render/pass.h"

/* What is assumed where the size of the second-level cache is not known, as on most ARM boards. */
#define USUAL_CACHE_BYTES (512L * 1024)

#define SMALL_BAND_BYTES (128L * 1024)
#define MANY_ITEMS 256

#define PIXELS_WRITTEN_PER_NANOSECOND 6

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

static struct fbs_painter *take_painter(const struct fbs_pass *pass, int worker,
                                        struct fbs_cancel_check *cancel)
{
    struct fbs_painter *painter = &pass->renderer->workers[worker]->painter;

    painter->cancel = cancel;
    return painter;
}

/* An opaque image with nothing over it, such as most of a wallpaper, needs no band. */
static bool write_out_image(const struct fbs_pass *pass, const struct fbs_item *item,
                            struct fbs_box box)
{
    const fbs_color *pixels = item->shading ? fbs_shading_pixels(item->shading, box) : NULL;

    return pixels && fbs_write_out_unconverted(pass->surface, pass->renderer->kernels, box, pixels,
                                               item->shading->image->width);
}

static void draw_box(const struct fbs_pass *pass, struct fbs_painter *painter,
                     const struct fbs_bin *bin, struct fbs_box box)
{
    const struct fbs_occluder *occluder = fbs_list_find_occluder(pass->list, 0, box);
    size_t hidden = occluder ? fbs_bin_count_before(bin, occluder->position) : 0;
    uint32_t *corner = painter->band.at + box.x0;
    struct fbs_box used = {box.x0, 0, box.x1, box.y1 - box.y0};
    bool is_clear = fbs_box_contains(painter->cleared, used);

    painter->cleared = (struct fbs_box){0};
    if (bin->count == 0) {
        fbs_write_out_color(pass->surface, painter->kernels, box, pass->background, corner,
                            painter->stride);
        return;
    }
    if (occluder && hidden + 1 == bin->count &&
        write_out_image(pass, &pass->list->items[occluder->position], box))
        return;
    fbs_painter_begin(painter, painter->band.at, box);
    if (!occluder && !is_clear)
        fbs_painter_clear(painter, pass->background);
    fbs_painter_draw(painter, bin->entries + hidden, bin->count - hidden);
    if (painter->cancel->stopped)
        return;
    /* The next band is most likely to need the background if this one did. */
    if (!occluder && fbs_write_out_and_fill(pass->surface, painter->kernels, box, corner,
                                            painter->stride, pass->background))
        painter->cleared = used;
    else
        fbs_write_out_pixels(pass->surface, painter->kernels, box, corner, painter->stride);
}

static enum fbs_status draw_band(void *context, int task, int worker,
                                 struct fbs_cancel_check *cancel)
{
    const struct fbs_pass *pass = context;
    struct fbs_painter *painter = take_painter(pass, worker, cancel);
    int band = fbs_band_of(pass->bands, pass->area.y0) + task;

    for (int i = 0; i < pass->region->count && !cancel->stopped; i++) {
        struct fbs_box box = fbs_band_part(pass->bands, band, pass->region->boxes[i]);

        if (!fbs_box_is_empty(box))
            draw_box(pass, painter, fbs_bins_find(&pass->renderer->bins, band), box);
    }
    return cancel->stopped ? FBS_ERROR_INTERRUPTED : FBS_OK;
}

static enum fbs_status draw_whole(void *pass, int task, int worker, struct fbs_cancel_check *cancel)
{
    (void)task; /* there is only one */
    return fbs_draw_with_floods(pass, take_painter(pass, worker, cancel));
}

static enum fbs_status run_painters(struct fbs_pass *pass, struct fbs_job *job)
{
    struct fbs_renderer *renderer = pass->renderer;
    int64_t pixels = 0;

    for (int i = 0; i < pass->region->count; i++)
        pixels += fbs_box_area(pass->region->boxes[i]);
    FBS_TRY(fbs_bins_fill(&renderer->bins, pass->list, pass->bands, pass->area));
    FBS_TRY(fbs_renderer_reserve_workers(
        renderer, job, renderer->bins.cost + pixels / PIXELS_WRITTEN_PER_NANOSECOND));
    for (int i = 0; i < job->workers; i++)
        FBS_TRY(fbs_painter_reserve(&renderer->workers[i]->painter, pass->list, renderer->stride,
                                    1 << pass->bands.bits));
    return fbs_parallel_for(job, &renderer->canvas->cancel);
}

enum fbs_status fbs_paint_bands(struct fbs_renderer *renderer, const struct fbs_surface *surface,
                                const struct fbs_region *region)
{
    const struct fbs_list *list = &renderer->canvas->list;
    struct fbs_box frame = renderer->canvas->box;
    /* At 1 bit and a quarter turn, rows share bytes, and bands must start where bytes do. */
    bool from_last_row = surface->layout.bits == 1 && surface->rotation == 90;
    struct fbs_pass pass = {
        .renderer = renderer,
        .list = list,
        .region = region,
        .surface = surface,
        .bands = {choose_band_bits(renderer, list), from_last_row ? -frame.y1 & 7 : 0},
        .area = list->has_flood ? frame : region->boxes[0],
        .background = fbs_premultiply(list->background)};

    if (list->has_flood)
        return run_painters(&pass, &(struct fbs_job){draw_whole, &pass, 1, 1});
    for (int i = 1; i < region->count; i++)
        pass.area = fbs_box_join(pass.area, region->boxes[i]);

    int bands =
        fbs_band_of(pass.bands, pass.area.y1 - 1) - fbs_band_of(pass.bands, pass.area.y0) + 1;

    return run_painters(&pass, &(struct fbs_job){draw_band, &pass, bands, 1});
}
