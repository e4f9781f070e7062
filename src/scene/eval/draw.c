#include "scene/eval/draw.h"

#include "canvas/layers.h"
#include "scene/eval/checks.h"
#include "scene/eval/hit_test.h"
#include "scene/eval/images.h"
#include "scene/eval/plot.h"
#include "scene/eval/qr.h"
#include "scene/eval/shape.h"
#include "scene/eval/text.h"

static struct fbs_paint paint_of(const struct fbs_runtime *runtime, double value)
{
    if (value >= 0)
        return fbs_solid(fbs_color_of(value));
    if (value == FBS_NO_COLOR)
        return (struct fbs_paint){0};

    size_t index = (size_t)(FBS_FIRST_SHADER - value);
    struct fbs_shader *constant = runtime->program->shaders[index];
    struct fbs_shader *shader = constant ? constant : runtime->gradients[index].shader;

    return shader ? fbs_shaded(shader) : (struct fbs_paint){0};
}

static enum fbs_status resolve_style(const struct fbs_runtime *runtime,
                                     const struct fbs_instruction *statement,
                                     struct fbs_style *style)
{
    const struct fbs_compiled_style *compiled = &runtime->program->styles[statement->draw.style];
    const struct fbs_style_slots *from = &compiled->slots;
    const double *slots = runtime->slots;

    if (!isfinite(slots[from->fill] + slots[from->stroke] + slots[from->width] +
                  slots[from->miter_limit] + slots[from->dash_offset] + slots[from->opacity]))
        return fbs_not_finite();
    *style = compiled->base;
    style->fill.color = statement->draw.fill;
    style->stroke.color = statement->draw.stroke;
    if (from->fill)
        style->fill = paint_of(runtime, slots[from->fill]);
    if (from->stroke)
        style->stroke = paint_of(runtime, slots[from->stroke]);
    /* To the canvas, a width of 0 would be a hairline. */
    if (from->width && slots[from->width] <= 0)
        style->stroke.kind = FBS_PAINT_NONE;
    else if (from->width)
        style->pen.width = slots[from->width];
    if (from->miter_limit)
        style->pen.miter_limit = fbs_fmax(slots[from->miter_limit], 1);
    if (from->dash_offset)
        style->pen.dash_offset = slots[from->dash_offset];
    if (style->pen.dash_count)
        style->pen.dashes = &runtime->dashes[compiled->first_dash];
    return FBS_OK;
}

static enum fbs_status draw_triangle(const struct fbs_instruction *statement,
                                     const struct fbs_style *style, struct fbs_canvas *canvas)
{
    struct fbs_point corners[3];
    fbs_color colors[3];

    FBS_TRY(fbs_check_finite(statement));
    for (size_t i = 0; i < 3; i++) {
        const double *corner = &statement->numbers[3 * i];

        corners[i] = (struct fbs_point){corner[0], corner[1]};
        colors[i] = fbs_color_of(corner[2]);
    }
    return fbs_canvas_draw_triangle(canvas, corners, colors, style);
}

static enum fbs_status draw_flood(const struct fbs_instruction *statement,
                                  const struct fbs_style *style, struct fbs_canvas *canvas)
{
    const double *numbers = statement->numbers;
    fbs_color boundary = fbs_color_of(numbers[3]);

    FBS_TRY(fbs_check_finite(statement));
    return fbs_canvas_flood(canvas, (struct fbs_point){numbers[0], numbers[1]}, (int)numbers[2],
                            numbers[3] == FBS_NO_COLOR ? NULL : &boundary, style);
}

static enum fbs_status draw(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                            const struct fbs_style *style, struct fbs_canvas *canvas)
{
    struct fbs_shape shape;

    if (statement->op == FBS_OP_TRIANGLE)
        return draw_triangle(statement, style, canvas);
    if (statement->op == FBS_OP_FLOOD)
        return draw_flood(statement, style, canvas);
    if (statement->op == FBS_OP_TEXT)
        return fbs_draw_text(runtime, statement, style, canvas);
    if (statement->op == FBS_OP_PLOT)
        return fbs_draw_plot(runtime, statement, style, canvas);
    if (statement->op == FBS_OP_QR)
        return fbs_draw_qr(runtime, statement, style, canvas);
    if (statement->op == FBS_OP_IMAGE)
        return fbs_draw_image(runtime, statement, style, canvas);
    fbs_shape_of(runtime->program, statement, &shape);
    return fbs_canvas_draw(canvas, &shape, style);
}

enum fbs_status fbs_draw_styled(struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement, struct fbs_canvas *canvas)
{
    const struct fbs_style_slots *slots = &runtime->program->styles[statement->draw.style].slots;
    uint32_t opacity = slots->opacity;
    struct fbs_style style;

    if (runtime->images->mode == FBS_IMAGES_PLAN && statement->op != FBS_OP_IMAGE)
        return FBS_OK;
    if (runtime->query && (runtime->query->trigger || !slots->tap))
        return FBS_OK;
    FBS_TRY(resolve_style(runtime, statement, &style));
    if (runtime->query)
        return fbs_draw_target(runtime, statement, &style, canvas);
    if (!opacity)
        return draw(runtime, statement, &style, canvas);
    FBS_TRY(fbs_canvas_save(canvas));
    fbs_canvas_fade(canvas, runtime->slots[opacity]);

    enum fbs_status status = draw(runtime, statement, &style, canvas);

    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}

static void apply_transforms(const double *numbers, struct fbs_canvas *canvas)
{
    const double *shift = &numbers[FBS_GROUP_TRANSLATE], *scale = &numbers[FBS_GROUP_SCALE];
    const double *m = &numbers[FBS_GROUP_MATRIX];
    double degrees = numbers[FBS_GROUP_ROTATE];
    struct fbs_point turn = degrees == 0 ? (struct fbs_point){1, 0} : fbs_direction(degrees);

    fbs_canvas_transform(canvas, &(struct fbs_matrix){turn.x * scale[0], turn.y * scale[0],
                                                      -turn.y * scale[1], turn.x * scale[1],
                                                      shift[0], shift[1]});
    fbs_canvas_transform(canvas, &(struct fbs_matrix){m[0], m[1], m[2], m[3], m[4], m[5]});
}

static enum fbs_status begin_layer(const double *numbers, struct fbs_canvas *canvas)
{
    const double *shadow = &numbers[FBS_LAYER_SHADOW];
    double blur = fbs_fmax(numbers[FBS_LAYER_BLUR], 0);

    return fbs_canvas_begin_layer(
        canvas,
        &(struct fbs_layer_style){
            .blur = {blur, blur},
            .shadow_color = shadow[2] < 0 ? 0 : fbs_color_of(numbers[FBS_LAYER_SHADOW_COLOR]),
            .shadow_offset = {shadow[0], shadow[1]},
            .shadow_blur = {shadow[2], shadow[2]}});
}

static enum fbs_status apply_viewport(const struct fbs_instruction *statement, bool crisp,
                                      struct fbs_canvas *canvas)
{
    const double *box = statement->numbers, *window = box + 4;
    struct fbs_shape shape = {FBS_RECT, .rect = {box[0], box[1], box[2], box[3], 0}};
    double across = box[2] / (window[2] - window[0]), down = box[3] / (window[3] - window[1]);

    if (!isfinite(across) || !isfinite(down))
        return fbs_fail(FBS_ERROR_RANGE, "the window has no area");
    FBS_TRY(fbs_canvas_clip(canvas, &shape, FBS_RULE_NONZERO, crisp));
    fbs_canvas_transform(canvas,
                         &(struct fbs_matrix){across, 0, 0, down, box[0] - window[0] * across,
                                              box[1] - window[1] * down});
    return FBS_OK;
}

/* A query's colours must stay exact, so it has no opacity, no layers and only crisp clips. */
enum fbs_status fbs_enter_block(const struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement, struct fbs_canvas *canvas)
{
    bool crisp = statement->clip.crisp || runtime->query;
    enum fbs_status status = FBS_OK;
    struct fbs_shape shape;

    if (statement->computed)
        FBS_TRY(fbs_check_finite(statement));
    FBS_TRY(fbs_canvas_save(canvas));
    if (statement->op == FBS_OP_GROUP) {
        apply_transforms(statement->numbers, canvas);
        if (!runtime->query)
            fbs_canvas_fade(canvas, statement->numbers[FBS_GROUP_OPACITY]);
        if (!runtime->query && statement->count == FBS_LAYER_NUMBERS)
            status = begin_layer(statement->numbers, canvas);
    } else if (statement->op == FBS_OP_VIEWPORT) {
        status = apply_viewport(statement, crisp, canvas);
    } else {
        fbs_shape_of(runtime->program, statement, &shape);
        status = fbs_canvas_clip(canvas, &shape, statement->clip.rule, crisp);
    }
    if (status != FBS_OK)
        FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}
