/* A flood reads the picture so far, so a list with one is drawn into a whole frame. */
#include "pixel/output.h"
#include "raster/flood.h"
#include "render/pass.h"

struct frame {
    const struct fbs_pass *pass;
    struct fbs_painter *painter;
    struct fbs_plane pixels;
    uint8_t *marks;
};

static void begin_box(const struct frame *frame, struct fbs_box box)
{
    fbs_painter_begin(frame->painter, frame->pixels.at + box.y0 * frame->painter->stride, box);
}

/* Draws the items from `first` up to `end`, the ones between two floods, into the whole frame. */
static void draw_range(const struct frame *frame, size_t first, size_t end)
{
    const struct fbs_pass *pass = frame->pass;
    struct fbs_painter *painter = frame->painter;

    for (int band = 0; band <= fbs_band_of(pass->bands, pass->area.y1 - 1); band++) {
        const struct fbs_bin *bin = fbs_bins_find(&pass->renderer->bins, band);
        size_t skipped = fbs_bin_count_before(bin, first),
               count = fbs_bin_count_before(bin, end) - skipped;

        begin_box(frame, fbs_band_part(pass->bands, band, pass->area));
        if (first == 0)
            fbs_painter_clear(painter, pass->background);
        if (count > 0)
            fbs_painter_draw(painter, bin->entries + skipped, count);
        fbs_cancel_requested(painter->cancel, 50);
    }
}

static enum fbs_status draw_flood(const struct frame *frame, const struct fbs_item *item)
{
    const struct fbs_pass *pass = frame->pass;
    struct fbs_painter *painter = frame->painter;
    const struct fbs_flood_seed *seed = &item->flood;
    struct fbs_flood flood = {.pixels = frame->pixels.at,
                              .marks = frame->marks,
                              .stride = painter->stride,
                              .box = fbs_item_box(item),
                              .diagonal = seed->diagonal,
                              .bounded = seed->bounded,
                              .color = seed->bounded
                                           ? seed->boundary
                                           : frame->pixels.at[seed->y * painter->stride + seed->x]};
    struct fbs_box extent;

    FBS_TRY(fbs_flood_mark(&flood, seed->x, seed->y, painter->cancel, &extent));
    for (int band = fbs_band_of(pass->bands, extent.y0);
         band <= fbs_band_of(pass->bands, extent.y1 - 1); band++) {
        begin_box(frame, fbs_band_part(pass->bands, band, extent));
        fbs_painter_draw_marks(painter, item, frame->marks + painter->box.y0 * painter->stride);
        if (fbs_cancel_requested(painter->cancel,
                                 fbs_box_area(painter->box) + fbs_item_cost(item, painter->box)))
            return FBS_ERROR_INTERRUPTED;
    }
    return FBS_OK;
}

/* Through the band, since format conversion overwrites pixels a little beyond its box. */
static void write_out(const struct frame *frame, struct fbs_box area)
{
    const struct fbs_pass *pass = frame->pass;
    struct fbs_painter *painter = frame->painter;

    for (int band = fbs_band_of(pass->bands, area.y0);
         band <= fbs_band_of(pass->bands, area.y1 - 1); band++) {
        struct fbs_box box = fbs_band_part(pass->bands, band, area);

        memcpy(painter->band.at, frame->pixels.at + box.y0 * painter->stride,
               (box.y1 - box.y0) * painter->stride * sizeof(uint32_t));
        fbs_write_out_pixels(pass->surface, painter->kernels, box, painter->band.at + box.x0,
                             painter->stride);
    }
}

static enum fbs_status draw_frame(const struct frame *frame)
{
    const struct fbs_list *list = frame->pass->list;
    const struct fbs_region *region = frame->pass->region;
    size_t first = 0;

    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].kind == FBS_ITEM_FLOOD) {
            draw_range(frame, first, i);
            FBS_TRY(draw_flood(frame, &list->items[i]));
            first = i + 1;
        }
    }
    draw_range(frame, first, list->count);
    if (frame->painter->cancel->stopped)
        return FBS_ERROR_INTERRUPTED;
    for (int i = 0; i < region->count; i++)
        write_out(frame, region->boxes[i]);
    return FBS_OK;
}

enum fbs_status fbs_draw_with_floods(const struct fbs_pass *pass, struct fbs_painter *painter)
{
    size_t size = (size_t)painter->stride * pass->area.y1;
    struct frame frame = {pass, painter, .marks = fbs_allocate(size, 1)};
    enum fbs_status status = FBS_ERROR_MEMORY;

    if (frame.marks && fbs_plane_ensure(&frame.pixels, size) == FBS_OK)
        status = draw_frame(&frame);
    free(frame.pixels.allocation);
    free(frame.marks);
    return status;
}
