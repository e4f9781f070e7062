#include "render/painter.h"

#include "base/color.h"
#include "raster/cells.h"
#include "raster/line.h"

/* The prefetch distance. */
#define ITEMS_AHEAD ((size_t)6)

enum fbs_status fbs_painter_reserve(struct fbs_painter *painter, const struct fbs_list *list,
                                    ptrdiff_t stride, int rows)
{
    size_t size = (size_t)stride * rows;

    painter->list = list;
    painter->stride = stride;
    painter->cleared = (struct fbs_box){0};
    FBS_TRY(fbs_plane_ensure(&painter->band, size));
    FBS_TRY(fbs_plane_ensure(&painter->cells, size));
    FBS_TRY(fbs_plane_ensure(&painter->coverage, size));
    FBS_TRY(fbs_plane_ensure(&painter->colors, stride));
    painter->sampler.kernels = painter->kernels;
    if (list->has_filter)
        FBS_TRY(fbs_sampler_reserve(&painter->sampler, stride));
    FBS_TRY(FBS_RESERVE(painter->clips, painter->clip_capacity, (size_t)list->mask_depth));
    while (painter->clip_count < (size_t)list->mask_depth)
        painter->clips[painter->clip_count++] = (struct fbs_clip_mask){0};
    for (int depth = 0; depth < list->mask_depth; depth++)
        FBS_TRY(fbs_plane_ensure(&painter->clips[depth].mask, size));
    return FBS_OK;
}

void fbs_painter_finish(struct fbs_painter *painter)
{
    for (size_t i = 0; i < painter->clip_count; i++)
        free(painter->clips[i].mask.allocation);
    free(painter->clips);
    free(painter->band.allocation);
    free(painter->cells.allocation);
    free(painter->coverage.allocation);
    free(painter->colors.allocation);
    free(painter->sampler.taps.allocation);
}

void fbs_painter_begin(struct fbs_painter *painter, uint32_t *pixels, struct fbs_box box)
{
    painter->pixels = pixels;
    painter->box = box;
    for (size_t i = 0; i < painter->clip_count; i++)
        painter->clips[i].clip = 0;
}

void fbs_painter_clear(const struct fbs_painter *painter, uint32_t color)
{
    struct fbs_box box = painter->box;

    for (int row = 0; row < box.y1 - box.y0; row++)
        painter->kernels->fill(painter->pixels + row * painter->stride + box.x0, box.x1 - box.x0,
                               color);
}

static struct fbs_brush white_brush(const struct fbs_painter *painter, uint32_t *pixels,
                                    const uint32_t *clip)
{
    return (struct fbs_brush){pixels,          clip,      painter->stride,
                              painter->box.y0, FBS_WHITE, FBS_FULL_ALPHA};
}

static void paint_ellipse_spans(const struct fbs_painter *painter, const struct fbs_item *item,
                                const struct fbs_brush *brush, struct fbs_box box)
{
    struct fbs_span_pairs spans;

    if (item->kind == FBS_ITEM_CRISP_RING)
        fbs_crisp_ring_spans(item->ring, box, &spans);
    else
        fbs_hairline_ellipse_spans(&item->ellipse, box, &spans);
    for (int half = 0; half < 2; half++)
        painter->kernels->paint_spans(brush, box.y0, box.y1 - box.y0, spans.halves[half]);
}

static void paint_edges(struct fbs_painter *painter, const struct fbs_edges *edges,
                        enum fbs_rule rule, const struct fbs_brush *brush, struct fbs_box box)
{
    struct fbs_cells cells;

    fbs_cells_init(&cells, painter->cells.at, box);
    fbs_cells_add_edges(&cells, edges, painter->kernels, painter->cancel);
    painter->kernels->paint_cells(brush, &cells, rule);
}

FBS_OUT_OF_LINE void paint_parts(struct fbs_painter *painter, const struct fbs_item *item,
                                 const struct fbs_brush *brush, struct fbs_box box)
{
    for (const struct fbs_part *part = item->parts; part; part = part->next) {
        struct fbs_box shown = fbs_box_intersect(part->box, box);

        painter->cancel->work += 2 + fbs_box_area(shown) / 4;
        if (fbs_box_is_empty(shown))
            continue;
        if (part->mask)
            painter->kernels->paint_mask(brush, shown, part->mask, part->x, part->y);
        else
            paint_edges(painter, &part->edges, item->rule, brush, shown);
    }
}

/* Every kind of item that covers each pixel once, and so can be blended as it is found. */
FBS_INLINE void paint_coverage(struct fbs_painter *painter, const struct fbs_item *item,
                               const struct fbs_brush *brush, struct fbs_box box)
{
    if (item->kind == FBS_ITEM_RECT)
        painter->kernels->paint_rect(brush, box, &item->rect);
    else if (item->kind == FBS_ITEM_OVAL)
        painter->kernels->paint_oval(brush, box, &item->oval);
    else if (item->in_parts)
        paint_parts(painter, item, brush, box);
    else if (item->kind == FBS_ITEM_AREA)
        paint_edges(painter, &item->edges, item->rule, brush, box);
    else if (item->kind == FBS_ITEM_CRISP_RING || !fbs_brush_overwrites(brush) ||
             !fbs_plot_ellipse(brush, box, &item->ellipse))
        paint_ellipse_spans(painter, item, brush, box);
}

/* Items come in the order of their nesting, so a clip's mask is drawn at most once a band. */
static const uint32_t *find_mask(struct fbs_painter *painter, uint32_t clip)
{
    const struct fbs_item *item = &painter->list->items[clip - 1];
    struct fbs_clip_mask *cached = &painter->clips[item->mask_depth - 1];

    if (cached->clip == clip)
        return cached->mask.at;

    struct fbs_brush brush =
        white_brush(painter, cached->mask.at, item->clip ? find_mask(painter, item->clip) : NULL);
    struct fbs_box used = fbs_box_intersect(fbs_item_limit(item), painter->box);
    struct fbs_box covered = fbs_box_intersect(fbs_item_box(item), painter->box);

    for (int y = used.y0; y < used.y1; y++)
        painter->kernels->fill(brush.pixels + fbs_brush_offset(&brush, used.x0, y),
                               used.x1 - used.x0, 0);
    if (!fbs_box_is_empty(covered))
        paint_coverage(painter, item, &brush, covered);
    fbs_cancel_requested(painter->cancel, fbs_box_area(used) / 4);
    cached->clip = clip;
    return cached->mask.at;
}

static inline uint32_t find_alpha(const struct fbs_item *item)
{
    return (item->color >> 24) * 257 * (item->opacity + 1u) >> 16;
}

/* The brush that paints the item's colour, in the over or the copy mode. */
static struct fbs_brush make_brush(struct fbs_painter *painter, const struct fbs_item *item)
{
    struct fbs_brush brush =
        white_brush(painter, painter->pixels, item->clip ? find_mask(painter, item->clip) : NULL);
    uint32_t alpha = find_alpha(item), color = item->color | FBS_OPAQUE;

    if (item->mode != FBS_MODE_COPY) {
        brush.color = color;
        brush.alpha = alpha;
        return brush;
    }
    brush.color = 0;
    for (int shift = 0; shift < 32; shift += 8)
        brush.color |= ((color >> shift & 255) * alpha + FBS_FULL_ALPHA / 2) / FBS_FULL_ALPHA
                       << shift;
    return brush;
}

static void begin_shading(struct fbs_painter *painter, const struct fbs_item *item,
                          struct fbs_box box)
{
    if (item->shading)
        fbs_sampler_begin(&painter->sampler, item->shading, (struct fbs_span){box.x0, box.x1});
}

/* Of eight values. */
static inline bool are_zero(const uint32_t *values)
{
    uint64_t words[4];

    memcpy(words, values, sizeof words);
    return (words[0] | words[1] | words[2] | words[3]) == 0;
}

/* Paints through one row of the coverage plane, which is zero outside `span`, and zeroes it. */
static void composite_row(struct fbs_painter *painter, const struct fbs_item *item,
                          struct fbs_brush brush, int y, struct fbs_span span)
{
    uint32_t *coverage = painter->coverage.at + fbs_brush_offset(&brush, 0, y);

    while (span.x0 + 8 <= span.x1 && are_zero(coverage + span.x0))
        span.x0 += 8;
    while (span.x0 + 8 <= span.x1 && are_zero(coverage + span.x1 - 8))
        span.x1 -= 8;
    while (span.x0 < span.x1 && !coverage[span.x0])
        span.x0++;
    while (span.x0 < span.x1 && !coverage[span.x1 - 1])
        span.x1--;
    if (span.x0 >= span.x1)
        return;

    int count = span.x1 - span.x0;

    if (item->shading)
        fbs_shade_row(&painter->sampler, span.x0, y, count, painter->colors.at);
    else
        painter->kernels->fill(painter->colors.at, count, item->color);
    brush.alpha = item->opacity;
    painter->kernels->composite(&brush, span.x0, y, count, painter->colors.at, coverage + span.x0,
                                item->mode);
}

static void trace_lines(const struct fbs_edge *lines, int count, const struct fbs_brush *brush,
                        struct fbs_box box, struct fbs_span *extents)
{
    for (int i = 0; i < count; i++) {
        if (extents)
            fbs_mark_line(brush, box, &lines[i], extents);
        else
            fbs_plot_line(brush, box, &lines[i]);
    }
}

/* With `extents`, the lines go into a mask; without, they overwrite pixels. */
static void trace_hairlines(struct fbs_painter *painter, const struct fbs_item *item,
                            const struct fbs_brush *brush, struct fbs_box box,
                            struct fbs_span *extents)
{
    if (item->kind == FBS_ITEM_HAIRLINE) {
        trace_lines(&item->line, 1, brush, box, extents);
        return;
    }
    for (const struct fbs_edge_group *group = item->edges.groups; group; group = group->next) {
        if (group->bottom <= box.y0 || group->top >= box.y1)
            continue;
        if (fbs_cancel_requested(painter->cancel, (int64_t)group->count * (box.x1 - box.x0 + 64)))
            return;
        trace_lines(group->edges, group->count, brush, box, extents);
    }
}

static bool is_hairlines(const struct fbs_item *item)
{
    return item->kind == FBS_ITEM_HAIRLINE || item->kind == FBS_ITEM_HAIRLINES;
}

/* The way for any paint and mode, and for lines that may cross: coverage first, then colour. */
static void draw_through_coverage(struct fbs_painter *painter, const struct fbs_item *item,
                                  const struct fbs_brush *brush, struct fbs_box box)
{
    struct fbs_brush mask = white_brush(painter, painter->coverage.at, NULL);
    struct fbs_span extents[FBS_MAX_BAND_ROWS];
    struct fbs_span whole = {box.x0, box.x1}, none = {box.x1, box.x0};
    int rows = box.y1 - box.y0;

    for (int row = 0; row < rows; row++)
        extents[row] = is_hairlines(item) ? none : whole;
    if (is_hairlines(item))
        trace_hairlines(painter, item, &mask, box, extents);
    else
        paint_coverage(painter, item, &mask, box);
    begin_shading(painter, item, box);
    for (int row = 0; row < rows; row++)
        composite_row(painter, item, *brush, box.y0 + row, extents[row]);
}

/* Composites a shading over pixels that it covers wholly, so no coverage plane is needed. */
static void draw_whole_pixels(struct fbs_painter *painter, const struct fbs_item *item,
                              struct fbs_brush brush, struct fbs_box box)
{
    const struct fbs_shading *shading = item->shading;
    const fbs_color *pixels = fbs_shading_pixels(shading, box);
    bool overwrites = shading->opaque && fbs_brush_overwrites(&brush);

    if (pixels && !overwrites) {
        painter->kernels->composite_box(&brush, box, pixels, shading->image->width,
                                        shading->opaque);
        return;
    }
    begin_shading(painter, item, box);
    for (int y = box.y0; y < box.y1; y++) {
        fbs_color *colors =
            overwrites ? brush.pixels + fbs_brush_offset(&brush, box.x0, y) : painter->colors.at;

        fbs_shade_row(&painter->sampler, box.x0, y, box.x1 - box.x0, colors);
        if (!overwrites)
            painter->kernels->composite_box(&brush, (struct fbs_box){box.x0, y, box.x1, y + 1},
                                            colors, 0, shading->opaque);
    }
}

/* Only the border of a rectangle can be partly covered. */
static void draw_shaded_rect(struct fbs_painter *painter, const struct fbs_item *item,
                             const struct fbs_brush *brush, struct fbs_box box)
{
    struct fbs_box inner = fbs_box_intersect(fbs_rect_inner_box(&item->rect), box);

    if (fbs_box_is_empty(inner)) {
        draw_through_coverage(painter, item, brush, box);
        return;
    }

    const struct fbs_box borders[] = {{box.x0, box.y0, box.x1, inner.y0},
                                      {box.x0, inner.y0, inner.x0, inner.y1},
                                      {inner.x1, inner.y0, box.x1, inner.y1},
                                      {box.x0, inner.y1, box.x1, box.y1}};
    struct fbs_brush faded = *brush;

    faded.alpha = item->opacity;
    draw_whole_pixels(painter, item, faded, inner);
    for (size_t i = 0; i < FBS_COUNT(borders); i++)
        if (!fbs_box_is_empty(borders[i]))
            draw_through_coverage(painter, item, brush, borders[i]);
}

/* Draws any item. draw_item() has faster paths for the common ones. */
FBS_OUT_OF_LINE void draw_general(struct fbs_painter *painter, const struct fbs_item *item,
                                  struct fbs_box box)
{
    struct fbs_brush brush = make_brush(painter, item);
    bool overwrites = fbs_brush_overwrites(&brush) && item->mode != FBS_MODE_XOR;

    painter->cancel->work += fbs_item_cost(item, box);
    /* In the copy mode this ignores the opacity, which released pictures depend on. */
    if (item->shading && item->shading->opaque && overwrites && fbs_item_fills_box(item))
        draw_whole_pixels(painter, item, brush, box);
    else if (item->shading && item->kind == FBS_ITEM_RECT && item->mode == FBS_MODE_OVER)
        draw_shaded_rect(painter, item, &brush, box);
    else if (item->shading || item->mode == FBS_MODE_XOR || (is_hairlines(item) && !overwrites))
        draw_through_coverage(painter, item, &brush, box);
    else if (is_hairlines(item))
        trace_hairlines(painter, item, &brush, box, NULL);
    else
        paint_coverage(painter, item, &brush, box);
}

/* `brush` is for the band, with no clip. */
static inline void draw_item(struct fbs_painter *painter, const struct fbs_item *item,
                             struct fbs_brush *brush)
{
    struct fbs_box box = fbs_box_intersect(fbs_item_box(item), painter->box);

    if (fbs_box_is_empty(box))
        return;
    brush->color = item->color | FBS_OPAQUE;
    brush->alpha = find_alpha(item);

    bool usual = !item->shading && !item->clip && item->mode == FBS_MODE_OVER;

    if (usual && !is_hairlines(item))
        paint_coverage(painter, item, brush, box);
    else if (usual && item->kind == FBS_ITEM_HAIRLINE && brush->alpha == FBS_FULL_ALPHA)
        fbs_plot_line(brush, box, &item->line);
    else
        draw_general(painter, item, box);
}

void fbs_painter_draw(struct fbs_painter *painter, const uint32_t *positions, size_t count)
{
    const struct fbs_item *items = painter->list->items;
    struct fbs_brush brush = white_brush(painter, painter->pixels, NULL);

    for (size_t i = 0; i < count; i++) {
        const struct fbs_item *item = &items[positions[i]];

        /*
         * A band's items lie far apart, where the processor cannot foresee them. So do their edges.
         */
        if (i + 2 * ITEMS_AHEAD < count) {
            const struct fbs_item *soon = &items[positions[i + ITEMS_AHEAD]];

            fbs_prefetch(&items[positions[i + 2 * ITEMS_AHEAD]], 2);
            if (soon->outlined && soon->edges.groups)
                fbs_prefetch(soon->edges.groups, 6);
        }
        /*
         * The work is overestimated for a short item, which only makes the check come sooner.
         */
        if (fbs_cancel_requested(painter->cancel, 8 * (int64_t)(item->x1 - item->x0)))
            return;
        draw_item(painter, item, &brush);
    }
}

void fbs_painter_draw_marks(struct fbs_painter *painter, const struct fbs_item *item,
                            uint8_t *marks)
{
    struct fbs_brush brush = make_brush(painter, item);
    struct fbs_box box = painter->box;

    begin_shading(painter, item, box);
    for (int y = box.y0; y < box.y1; y++) {
        ptrdiff_t row = fbs_brush_offset(&brush, 0, y);

        for (ptrdiff_t at = row + box.x0; at < row + box.x1; at++) {
            painter->coverage.at[at] = marks[at] ? FBS_WHITE : 0;
            marks[at] = 0;
        }
        composite_row(painter, item, brush, y, (struct fbs_span){box.x0, box.x1});
    }
}
