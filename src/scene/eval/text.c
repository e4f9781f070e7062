#include "scene/eval/text.h"

#include <string.h>

#include "geometry/path.h"
#include "scene/eval/checks.h"

/* Charged whether or not the layout is cached, so that every frame of a scene costs the same. */
#define STEPS_PER_TEXT 32
#define STEPS_PER_BYTE 16
#define STEPS_PER_VERB 8

/* A layout's key in the cache is this, then the string. */
struct key {
    struct fbs_point anchor;
    double attributes[FBS_TEXT_ATTRIBUTE_COUNT];
};

static enum fbs_status lay_out(struct fbs_runtime *runtime, struct fbs_font *font,
                               const struct key *key, struct fbs_cached *entry)
{
    const double *attributes = key->attributes;
    struct fbs_text_layout layout = {.anchor = key->anchor,
                                     .size = attributes[FBS_TEXT_SIZE],
                                     .align = (enum fbs_align)attributes[FBS_TEXT_ALIGN],
                                     .valign = (enum fbs_valign)attributes[FBS_TEXT_VALIGN],
                                     .wrap = attributes[FBS_TEXT_WRAP],
                                     .max_width = attributes[FBS_TEXT_MAX_WIDTH]};
    struct fbs_path *path;

    FBS_TRY(fbs_font_lay_out(font, entry->key + sizeof *key, &layout, &path));
    fbs_cache_fill(&runtime->layouts, entry, &path->object, fbs_path_bytes(path));
    return FBS_OK;
}

static enum fbs_status find_layout(struct fbs_runtime *runtime, struct fbs_font *font,
                                   const struct key *key, size_t template, struct fbs_path **path)
{
    struct fbs_template_values values = fbs_runtime_values(runtime);
    struct fbs_buffer *scratch = &runtime->scratch;
    struct fbs_cached *entry;

    scratch->size = 0;
    FBS_TRY(fbs_buffer_add(scratch, key, sizeof *key));
    FBS_TRY(fbs_expand_text(&values, template, scratch));
    FBS_TRY(fbs_cache_get(&runtime->layouts, scratch->bytes, scratch->size + 1, &entry));
    if (!entry->object)
        FBS_TRY(lay_out(runtime, font, key, entry));
    *path = (struct fbs_path *)entry->object;
    return FBS_OK;
}

/* A stroke font's lines take the fill. The stroke goes under them, and shows at their sides. */
static enum fbs_status draw_glyphs(const struct fbs_shape *shape, double pen_width,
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

enum fbs_status fbs_draw_text(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas)
{
    const double *numbers = statement->numbers, *attributes = numbers + FBS_TEXT_FIRST_ATTRIBUTE;
    struct fbs_font *font = runtime->program->fonts[(size_t)attributes[FBS_TEXT_FONT]].font;
    struct fbs_shape shape = {FBS_PATH, .path = NULL};
    struct key key = {0};

    FBS_TRY(fbs_check_finite(statement));
    if (attributes[FBS_TEXT_SIZE] <= 0 || attributes[FBS_TEXT_WRAP] < 0 ||
        attributes[FBS_TEXT_MAX_WIDTH] <= 0)
        return FBS_OK;
    /* A text that moves keeps its layout, unless moving the canvas would move its paint too. */
    if (style->fill.kind == FBS_PAINT_SHADER || style->stroke.kind == FBS_PAINT_SHADER)
        key.anchor = (struct fbs_point){numbers[FBS_TEXT_X], numbers[FBS_TEXT_Y]};
    memcpy(key.attributes, attributes, sizeof key.attributes);

    enum fbs_status status =
        find_layout(runtime, font, &key, (size_t)numbers[FBS_TEXT_TEMPLATE], &shape.path);
    int64_t bytes = (int64_t)runtime->scratch.size - (int64_t)sizeof key;
    int64_t verbs = shape.path ? (int64_t)shape.path->verb_count : FBS_MAX_TEXT_BYTES;

    FBS_TRY(
        fbs_charge_steps(canvas, STEPS_PER_TEXT + STEPS_PER_BYTE * bytes + STEPS_PER_VERB * verbs));
    if (status != FBS_OK || verbs == 0)
        return status;
    FBS_TRY(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas,
                         &(struct fbs_matrix){1, 0, 0, 1, numbers[FBS_TEXT_X] - key.anchor.x,
                                              numbers[FBS_TEXT_Y] - key.anchor.y});
    status =
        draw_glyphs(&shape, fbs_font_pen_width(font) * attributes[FBS_TEXT_SIZE], style, canvas);
    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}
