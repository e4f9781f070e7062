#include "canvas/glyphs.h"

#include "canvas/canvas.h"
#include "canvas/state.h"
#include "geometry/matrix.h"

/* From this many pixels on, a crisp glyph keeps its strokes without hinting. */
#define AUTO_HINTING_LIMIT 24

struct fbs_text_fit fbs_canvas_fit_text(const struct fbs_canvas *canvas, struct fbs_font_list *list,
                                        double size, enum fbs_hinting hinting, bool crisp)
{
    const struct fbs_matrix *m = &canvas->state.matrix;
    struct fbs_text_fit fit = {.crisp = crisp};
    bool level = m->b == 0 && m->c == 0, aligned = level || (m->a == 0 && m->d == 0);
    bool small_panel = fbs_canvas_is_for_small_panel(canvas), bitmap = false;

    for (size_t i = 0; i < list->count; i++)
        bitmap |= list->fonts[i]->is_bitmap;
    if (!bitmap && hinting != FBS_HINTING_ON && !fit.crisp && !small_panel)
        return fit;

    /* Where the axes are scaled unequally, the smaller scale is the one that would lose strokes. */
    double scale = aligned ? fbs_fmin(fabs(m->a + m->b), fabs(m->c + m->d)) : fbs_matrix_stretch(m);
    double pixels = size * scale;
    bool wanted = hinting == FBS_HINTING_AUTO
                      ? level && pixels < AUTO_HINTING_LIMIT && (fit.crisp || small_panel)
                      : hinting == FBS_HINTING_ON;

    list->setting.hinted = wanted && aligned && pixels >= 1 && pixels <= FBS_MAX_HINTED_SIZE;
    if (!list->setting.hinted && !(bitmap && pixels > 0 && pixels <= FBS_MAX_COORDINATE))
        return fit;
    fit.snapped = aligned;
    fit.crisp |= list->setting.hinted && small_panel;
    list->setting.pixels = pixels;
    list->setting.crisp = fit.crisp;
    /* Only then can a bitmap's edges pass through pixels. */
    fit.crisp |= bitmap && (!aligned || fabs(m->a + m->b) != fabs(m->c + m->d));
    return fit;
}

/* A stroke font's lines take the fill. The stroke goes under them, and shows at their sides. */
static enum fbs_status draw_outlines(const struct fbs_shape *shape, double pen_width,
                                     const struct fbs_style *style, struct fbs_canvas *canvas)
{
    if (pen_width == 0)
        return fbs_canvas_draw(canvas, shape, style);

    struct fbs_style lines = {
        .stroke = style->stroke,
        .pen = {.width = pen_width, .cap = FBS_CAP_ROUND, .join = FBS_JOIN_ROUND},
        .mode = style->mode,
        .crisp = style->crisp};

    if (style->stroke.kind != FBS_PAINT_NONE) {
        lines.pen.width += style->pen.width > 0 ? style->pen.width : pen_width;
        FBS_TRY(fbs_canvas_draw(canvas, shape, &lines));
    }
    lines.stroke = style->fill;
    lines.pen.width = pen_width;
    return fbs_canvas_draw(canvas, shape, &lines);
}

static enum fbs_status draw_parts(const struct fbs_laid_out_text *layout, bool crisp,
                                  const struct fbs_style *given, struct fbs_canvas *canvas)
{
    for (size_t i = 0; i < layout->count; i++) {
        const struct fbs_text_part *part = &layout->parts[i];
        struct fbs_style style = *given;

        style.crisp = crisp;
        if (part->is_layer)
            style.stroke.kind = FBS_PAINT_NONE;
        if (part->has_color)
            style.fill = fbs_solid(part->color);
        if (part->image)
            FBS_TRY(fbs_canvas_draw_image(canvas, part->image, &part->place, &style));
        else if (part->path->verb_count > 0)
            FBS_TRY(draw_outlines(&(struct fbs_shape){FBS_PATH, .path = part->path},
                                  part->pen_width, &style, canvas));
    }
    return FBS_OK;
}

static struct fbs_point nearest_pixel_corner(const struct fbs_matrix *matrix,
                                             struct fbs_point point)
{
    struct fbs_point device = fbs_map_point(matrix, point);
    struct fbs_matrix inverse = fbs_matrix_invert(matrix);

    return fbs_map_point(&inverse,
                         (struct fbs_point){floor(device.x + 0.5), floor(device.y + 0.5)});
}

struct fbs_text_place fbs_canvas_place_text(const struct fbs_canvas *canvas,
                                            struct fbs_text_fit fit, struct fbs_point point,
                                            const struct fbs_style *style)
{
    struct fbs_text_place where = {
        .place = fit.snapped ? nearest_pixel_corner(&canvas->state.matrix, point) : point};

    if (style->fill.kind == FBS_PAINT_SHADER || style->stroke.kind == FBS_PAINT_SHADER)
        where.anchor = where.place;
    return where;
}

enum fbs_status fbs_canvas_draw_glyphs(struct fbs_canvas *canvas,
                                       const struct fbs_laid_out_text *layout,
                                       struct fbs_text_fit fit, struct fbs_text_place where,
                                       const struct fbs_style *style)
{
    if (layout->verbs == 0)
        return FBS_OK;
    FBS_TRY(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas, &(struct fbs_matrix){1, 0, 0, 1, where.place.x - where.anchor.x,
                                                      where.place.y - where.anchor.y});

    enum fbs_status status = draw_parts(layout, fit.crisp, style, canvas);

    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}
