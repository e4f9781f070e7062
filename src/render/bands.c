#include "render/bands.h"

#include <unistd.h>

#include "base/color.h"
#include "pixel/output.h"
#include "render/pass.h"

/* What is assumed where the size of the second-level cache is not known, as on most ARM boards. */
#define USUAL_CACHE_BYTES (256L * 1024)

#define SMALL_BAND_BYTES (128L * 1024)
#define MANY_ITEMS 256

#define PIXELS_WRITTEN_PER_NANOSECOND 6

/* Beyond the second-level cache, taller bands would lose more than they gain. */
static long find_band_bytes(void)
{
#ifdef _SC_LEVEL2_CACHE_SIZE
    long cache = sysconf(_SC_LEVEL2_CACHE_SIZE);

    if (cache > 0)
        return cache;
#endif
    return USUAL_CACHE_BYTES;
}

/* Tall bands cut fewer shapes in two, which is worth their memory only if there are many. */
static int choose_band_bits(struct fbs_renderer *renderer, const struct fbs_list *list,
                            ptrdiff_t stride)
{
    bool many = list->count >= MANY_ITEMS;
    int bits = __builtin_ctz(FBS_MAX_BAND_ROWS);

    if (many && !renderer->large_band_bytes)
        renderer->large_band_bytes = find_band_bytes();
    while (1 << bits > FBS_STRIP_ROWS &&
           stride * 4 << bits > (many ? renderer->large_band_bytes : SMALL_BAND_BYTES))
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

/* The items of a bin that show in one box. */
struct visible_items {
    const uint32_t *positions;
    size_t count;
    bool opaque; /* the first of them hides the background */
};

static struct visible_items find_visible(const struct fbs_pass *pass, const struct fbs_bin *bin,
                                         struct fbs_box box)
{
    const struct fbs_occluder *occluder = fbs_list_find_occluder(pass->list, 0, box);
    size_t hidden = occluder ? fbs_bin_count_before(bin, occluder->position) : 0;

    return (struct visible_items){bin->entries + hidden, bin->count - hidden, occluder != NULL};
}

/* The part of a painter's band that a box is drawn in. */
static struct fbs_box in_band(struct fbs_box box)
{
    return (struct fbs_box){box.x0, 0, box.x1, box.y1 - box.y0};
}

static void paint_band(const struct fbs_pass *pass, struct fbs_painter *painter,
                       struct visible_items items, struct fbs_box box)
{
    fbs_painter_begin(painter, painter->band.at, box);
    if (!items.opaque && !fbs_box_contains(painter->cleared, in_band(box)))
        fbs_painter_clear(painter, pass->background);
    painter->cleared = (struct fbs_box){0};
    fbs_painter_draw(painter, items.positions, items.count);
}

static void draw_through_band(const struct fbs_pass *pass, struct fbs_painter *painter,
                              struct visible_items items, struct fbs_box box)
{
    const struct fbs_surface *surface = pass->surface;
    uint32_t *row = painter->band.at + box.x0;

    paint_band(pass, painter, items, box);
    if (painter->cancel->stopped)
        return;
    if (items.opaque || !fbs_surface_takes_pixels(surface)) {
        fbs_write_out_pixels(surface, painter->kernels, box, row, painter->stride);
        return;
    }
    /* The next band most likely needs the background too. */
    for (int y = box.y0; y < box.y1; y++, row += painter->stride)
        painter->kernels->store32_and_fill((uint8_t *)(fbs_surface_pixel(surface, box.x0, y)), row,
                                           box.x1 - box.x0, fbs_surface_set_bits(surface),
                                           pass->background);
    painter->cleared = in_band(box);
}

/*
 * The last item is a shading over the whole box, as a photo or a gradient is in most bands. Its
 * pixels are final, so they go straight to the surface, and waiting for memory overlaps with
 * computing them. The box's width is a multiple of FBS_ROW_PADDING, which keeps the kernels from
 * reading the surface.
 */
static void draw_directly(const struct fbs_pass *pass, struct fbs_painter *painter,
                          struct visible_items items, struct fbs_box box)
{
    const struct fbs_item *top = &pass->list->items[items.positions[--items.count]];
    const struct fbs_shading *bottom = pass->list->items[items.positions[0]].shading;
    bool alone = items.opaque && items.count == 0;
    const uint32_t *under =
        items.opaque && items.count == 1 && bottom ? fbs_shading_pixels(bottom, box) : NULL;
    ptrdiff_t under_stride = under ? bottom->image->width : painter->stride;
    int width = box.x1 - box.x0;

    if (!under && !alone)
        paint_band(pass, painter, items, box);
    under = under ? under : painter->band.at + box.x0;
    if (fbs_cancel_requested(painter->cancel, fbs_item_cost(top, box)))
        return;
    fbs_sampler_begin(&painter->sampler, top->shading, (struct fbs_span){box.x0, box.x1});
    for (int y = box.y0; y < box.y1; y++) {
        uint32_t *out = fbs_surface_pixel(pass->surface, box.x0, y);
        const fbs_color *colors =
            fbs_shading_pixels(top->shading, (struct fbs_box){box.x0, y, box.x1, y + 1});

        if (!colors)
            fbs_shade_row(&painter->sampler, box.x0, y, width, alone ? out : painter->colors.at);
        else if (alone)
            painter->kernels->store32((uint8_t *)out, colors, width, 0);
        if (!alone)
            painter->kernels->composite_out(out, under + (y - box.y0) * under_stride,
                                            colors ? colors : painter->colors.at, width,
                                            top->opacity, fbs_surface_set_bits(pass->surface));
    }
}

static bool shades_whole_box(const struct fbs_item *item, struct fbs_box box)
{
    return item->shading && item->kind == FBS_ITEM_RECT && item->mode == FBS_MODE_OVER &&
           !item->clip && fbs_box_contains(fbs_rect_inner_box(&item->rect), box);
}

static void draw_box(const struct fbs_pass *pass, struct fbs_painter *painter,
                     const struct fbs_bin *bin, struct fbs_box box)
{
    if (bin->count == 0) {
        fbs_write_out_color(pass->surface, painter->kernels, box, pass->background,
                            painter->band.at + box.x0, painter->stride);
        painter->cleared = (struct fbs_box){0};
        return;
    }

    struct visible_items items = find_visible(pass, bin, box);
    struct fbs_box direct = {box.x0, box.y0, box.x0 + ((box.x1 - box.x0) & -FBS_ROW_PADDING),
                             box.y1};

    if (direct.x1 > direct.x0 && fbs_surface_takes_pixels(pass->surface) &&
        shades_whole_box(&pass->list->items[bin->entries[bin->count - 1]], direct)) {
        draw_directly(pass, painter, items, direct);
        box.x0 = direct.x1;
    }
    if (box.x0 < box.x1)
        draw_through_band(pass, painter, items, box);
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
        FBS_TRY(fbs_painter_reserve(&renderer->workers[i]->painter, pass->list, pass->stride,
                                    1 << pass->bands.bits));
    return fbs_parallel_for(job, &renderer->canvas->cancel);
}

enum fbs_status fbs_paint_bands(struct fbs_renderer *renderer, const struct fbs_list *list,
                                struct fbs_box frame, const struct fbs_surface *surface,
                                const struct fbs_region *region)
{
    /* Below 8 bits and at a quarter turn, rows share bytes, and bands must start where bytes do. */
    bool from_last_row = surface->layout.bits < 8 && surface->rotation == 90;
    struct fbs_pass pass = {.renderer = renderer,
                            .list = list,
                            .region = region,
                            .surface = surface,
                            .stride = fbs_band_stride(frame.x1),
                            .bands = {choose_band_bits(renderer, list, fbs_band_stride(frame.x1)),
                                      from_last_row ? -frame.y1 & 7 : 0},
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
