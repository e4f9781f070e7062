#include "scene/eval/images.h"

#include "pixel/image.h"
#include "scene/eval/checks.h"
#include "scene/eval/fit.h"
#include "scene/image_cache.h"

/* A name that is looked up may be a file that is opened. */
#define LOOKUP_STEPS 200

/* Leaves `image` NULL for a file that has failed, until a variable is next set. */
static enum fbs_status find_image(struct fbs_runtime *runtime,
                                  const struct fbs_instruction *statement, struct fbs_image **image)
{
    struct fbs_template_values values = fbs_runtime_values(runtime);
    struct fbs_cached *entry;

    FBS_TRY(fbs_expand_path(&values, (size_t)statement->numbers[FBS_IMAGE_TEMPLATE],
                            statement->position, &runtime->scratch));
    FBS_TRY(fbs_find_image_entry(runtime->images, &runtime->scratch, &entry));
    if (!entry->object && entry->failed_at != runtime->set_count + 1) {
        enum fbs_status status = fbs_decode_image_entry(runtime->images, entry);

        if (status == FBS_ERROR_MEMORY)
            return status;
        /* A value from outside chose the file, so skip this image and draw the rest. */
        if (status != FBS_OK) {
            entry->failed_at = runtime->set_count + 1;
            return FBS_ERROR_ARGUMENT;
        }
    }
    *image = (struct fbs_image *)entry->object;
    return FBS_OK;
}

static struct fbs_rect fit_image(const struct fbs_image *image, struct fbs_rect box,
                                 enum fbs_fit fit)
{
    struct fbs_point size = fbs_fit_size((struct fbs_point){image->width, image->height},
                                         (struct fbs_point){box.width, box.height}, fit);
    double x = (box.width - size.x) / 2, y = (box.height - size.y) / 2;

    /* Half a pixel would blur an image that is not scaled. */
    if (size.x == image->width && size.y == image->height) {
        x = floor(x);
        y = floor(y);
    }
    return (struct fbs_rect){box.x + x, box.y + y, size.x, size.y, 0};
}

static enum fbs_status draw_in_box(struct fbs_image *image, struct fbs_rect box, enum fbs_fit fit,
                                   const struct fbs_style *style, struct fbs_canvas *canvas)
{
    struct fbs_rect fitted = fit_image(image, box, fit);

    if (fitted.width <= box.width && fitted.height <= box.height)
        return fbs_canvas_draw_image(canvas, image, &fitted, style);
    FBS_TRY(fbs_canvas_save(canvas));

    enum fbs_status status = fbs_canvas_clip(canvas, &(struct fbs_shape){FBS_RECT, .rect = box},
                                             FBS_RULE_NONZERO, style->crisp);

    if (status == FBS_OK)
        status = fbs_canvas_draw_image(canvas, image, &fitted, style);
    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}

enum fbs_status fbs_draw_image(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                               const struct fbs_style *style, struct fbs_canvas *canvas)
{
    const double *numbers = statement->numbers;
    struct fbs_rect box = {numbers[FBS_IMAGE_X], numbers[FBS_IMAGE_Y], numbers[FBS_IMAGE_WIDTH],
                           numbers[FBS_IMAGE_HEIGHT], 0};
    struct fbs_image *image = NULL;

    FBS_TRY(fbs_check_finite(statement));
    if (numbers[FBS_IMAGE_INDEX] >= 0) {
        image = runtime->program->images[(size_t)numbers[FBS_IMAGE_INDEX]];
    } else {
        enum fbs_status status = find_image(runtime, statement, &image);

        FBS_TRY(fbs_charge_steps(canvas, LOOKUP_STEPS + (int64_t)runtime->scratch.size));
        FBS_TRY(status);
    }
    if (image && numbers[FBS_IMAGE_SIZED] == 0) {
        box.width = image->width;
        box.height = image->height;
    }
    if (!image || box.width <= 0 || box.height <= 0)
        return FBS_OK;
    return draw_in_box(image, box, (enum fbs_fit)numbers[FBS_IMAGE_FIT], style, canvas);
}
