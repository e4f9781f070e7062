#include "scene/eval/images.h"

#include "base/feature.h"
#include "canvas/layers.h"
#include "scene/eval/checks.h"
#include "scene/eval/fit.h"

/* A name that is looked up may be a file that is opened. */
#define LOOKUP_STEPS 200

struct drawing {
    struct fbs_image_store *store;
    struct fbs_image_file *file;
    struct fbs_canvas *canvas;
    const double *numbers;
    const struct fbs_style *style;
};

/* Sets the drawing's file, or leaves it NULL if the name is empty. */
static enum fbs_status open_computed(struct fbs_runtime *runtime,
                                     const struct fbs_instruction *statement,
                                     struct drawing *drawing)
{
    struct fbs_template_values values = fbs_runtime_values(runtime);

    FBS_TRY(fbs_expand_path(&values, (size_t)statement->numbers[FBS_IMAGE_TEMPLATE],
                            statement->position, &runtime->scratch));

    const char *slash = strrchr(runtime->scratch.bytes, '/');

    /* An empty name asks for no image. */
    if (!*(slash ? slash + 1 : runtime->scratch.bytes))
        return FBS_OK;
    return fbs_image_store_open(runtime->images, runtime->scratch.bytes,
                                fbs_canvas_cancel_check(drawing->canvas), &drawing->file);
}

static enum fbs_status find_copy(void *context, const struct fbs_image_spec *wanted,
                                 struct fbs_image_copy *copy)
{
    const struct drawing *drawing = context;

    return fbs_image_store_find(drawing->store, drawing->file, wanted,
                                fbs_canvas_cancel_check(drawing->canvas), copy);
}

static struct fbs_rect fit_image(struct fbs_point own, struct fbs_rect box, enum fbs_fit fit)
{
    struct fbs_point size = fbs_fit_size(own, (struct fbs_point){box.width, box.height}, fit);
    double x = (box.width - size.x) / 2, y = (box.height - size.y) / 2;

    /* Half a pixel would blur an image that is not scaled. */
    if (size.x == own.x && size.y == own.y) {
        x = floor(x);
        y = floor(y);
    }
    return (struct fbs_rect){box.x + x, box.y + y, size.x, size.y, 0};
}

static enum fbs_status draw_own_colors(const struct drawing *drawing,
                                       const struct fbs_image_source *image,
                                       const struct fbs_rect *place)
{
    if (drawing->file->svg)
        return fbs_svg_draw(drawing->file->svg, drawing->canvas, place, drawing->style);
    return fbs_canvas_draw_source(drawing->canvas, image,
                                  (enum fbs_image_filter)drawing->numbers[FBS_IMAGE_FILTER], place,
                                  drawing->style);
}

static struct fbs_point own_size(const struct fbs_image_file *file)
{
    return file->svg ? fbs_svg_size(file->svg) : (struct fbs_point){file->width, file->height};
}

static struct fbs_rect box_of(const double *numbers, const struct fbs_image_file *file)
{
    struct fbs_point size =
        numbers[FBS_IMAGE_SIZED] != 0
            ? (struct fbs_point){numbers[FBS_IMAGE_WIDTH], numbers[FBS_IMAGE_HEIGHT]}
            : own_size(file);

    return (struct fbs_rect){numbers[FBS_IMAGE_X], numbers[FBS_IMAGE_Y], size.x, size.y, 0};
}

/* A tinted image is its own shadow, with no blur and no offset. */
static enum fbs_status draw_fitted(const struct drawing *drawing,
                                   const struct fbs_image_source *image,
                                   const struct fbs_rect *place)
{
    double tint = drawing->numbers[FBS_IMAGE_TINT];

    if (tint == FBS_NO_COLOR)
        return draw_own_colors(drawing, image, place);
    if (fbs_color_of(tint) >> 24 == 0)
        return FBS_OK;
    FBS_TRY(fbs_canvas_save(drawing->canvas));

    enum fbs_status status = fbs_canvas_begin_layer(
        drawing->canvas,
        &(struct fbs_layer_style){.shadow_color = fbs_color_of(tint), .shadow_only = true});

    if (status == FBS_OK)
        status = draw_own_colors(drawing, image, place);
    FBS_TRY(fbs_canvas_restore(drawing->canvas));
    return status;
}

static enum fbs_status draw_file(struct drawing *drawing)
{
    const double *numbers = drawing->numbers;
    const struct fbs_style *style = drawing->style;
    struct fbs_canvas *canvas = drawing->canvas;
    struct fbs_image_source image = {drawing->file->width, drawing->file->height, find_copy,
                                     drawing};
    struct fbs_point own = own_size(drawing->file);
    struct fbs_rect box = box_of(numbers, drawing->file);

    if (image.width == 0 || box.width <= 0 || box.height <= 0)
        return FBS_OK;

    struct fbs_rect fitted = fit_image(own, box, (enum fbs_fit)numbers[FBS_IMAGE_FIT]);

    if (fitted.width <= box.width && fitted.height <= box.height)
        return draw_fitted(drawing, &image, &fitted);
    FBS_TRY(fbs_canvas_save(canvas));

    enum fbs_status status = fbs_canvas_clip(canvas, &(struct fbs_shape){FBS_RECT, .rect = box},
                                             FBS_RULE_NONZERO, style->crisp);

    if (status == FBS_OK)
        status = draw_fitted(drawing, &image, &fitted);
    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}

/* Puts the frame for this time in place of the file, if that is to play and is an animation. */
static enum fbs_status choose_frame(struct fbs_runtime *runtime, struct drawing *drawing)
{
    struct fbs_cancel_check *cancel = fbs_canvas_cancel_check(drawing->canvas);
    struct fbs_image_file *file = drawing->file;
    double until = INFINITY;

    /* A look ahead would move the animation away from the frame that is due next. */
    if (drawing->numbers[FBS_IMAGE_PLAY] == 0 || drawing->store->mode == FBS_IMAGES_PLAN)
        return FBS_OK;

    enum fbs_status status = fbs_image_store_open_animation(drawing->store, file, cancel);

    if (status == FBS_ERROR_MEMORY || status == FBS_ERROR_INTERRUPTED)
        return status;
    if (status != FBS_OK)
        fbs_warn("%s; it is drawn still", fbs_error_message());
    if (!file->animation)
        return FBS_OK;
    status = fbs_image_file_seek(file, runtime->slots[FBS_SLOT_TIME], cancel, &until);
    runtime->used_time |= until < INFINITY;
    if (status == FBS_OK)
        drawing->file = file->frame;
    /* While a damaged frame would show, a statement with computed values is only skipped. */
    return status == FBS_ERROR_SYNTAX ? FBS_ERROR_ARGUMENT : status;
}

enum fbs_status fbs_draw_image(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                               const struct fbs_style *style, struct fbs_canvas *canvas)
{
    FBS_NEEDS(IMAGES);

    struct drawing drawing = {runtime->images, NULL, canvas, statement->numbers, style};
    double index = statement->numbers[FBS_IMAGE_INDEX];

    FBS_TRY(fbs_check_finite(statement));
    if (index >= 0) {
        drawing.file = runtime->program->images[(size_t)index].file;
        drawing.file->used = true;
        FBS_TRY(choose_frame(runtime, &drawing));
        return draw_file(&drawing);
    }

    enum fbs_status status = open_computed(runtime, statement, &drawing);

    if (status == FBS_ERROR_ARGUMENT)
        fbs_image_store_note_refusal(runtime->images);
    FBS_TRY(fbs_charge_steps(canvas, LOOKUP_STEPS + (int64_t)runtime->scratch.size));
    if (status != FBS_OK || !drawing.file)
        return status;
    FBS_TRY(choose_frame(runtime, &drawing));
    FBS_TRY(draw_file(&drawing));

    struct fbs_image_file *file = drawing.file;

    if (!fbs_image_file_has_picture(file) && file->previous) {
        drawing.file = file->previous;
        return draw_file(&drawing);
    }
    /* A value from outside chose the file, so skip this image and draw the rest. */
    if (!fbs_image_file_has_picture(file) && fbs_image_file_check(file) != FBS_OK)
        return FBS_ERROR_ARGUMENT;
    return FBS_OK;
}

enum fbs_status fbs_find_image_box(struct fbs_runtime *runtime,
                                   const struct fbs_instruction *statement,
                                   struct fbs_canvas *canvas, struct fbs_rect *box)
{
    const double *numbers = statement->numbers;
    struct drawing drawing = {.canvas = canvas};

    if (numbers[FBS_IMAGE_INDEX] >= 0)
        drawing.file = runtime->program->images[(size_t)numbers[FBS_IMAGE_INDEX]].file;
    else
        FBS_TRY(open_computed(runtime, statement, &drawing));
    *box = (struct fbs_rect){0};
    if (!drawing.file)
        return FBS_OK;
    if (drawing.file->width == 0 && drawing.file->previous)
        drawing.file = drawing.file->previous;
    *box = box_of(numbers, drawing.file);
    return FBS_OK;
}
