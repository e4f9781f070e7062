#include "present/presenter.h"

#include "canvas/state.h"
#include "pixel/image.h"
#include "render/render.h"

static bool fits(struct fbs_box size, const struct fbs_canvas *canvas)
{
    return size.x1 == canvas->box.x1 && size.y1 == canvas->box.y1;
}

static void drop_image(struct fbs_presenter *presenter)
{
    fbs_image_release(presenter->image);
    presenter->image = NULL;
}

static enum fbs_status make_image(struct fbs_presenter *presenter, struct fbs_canvas *canvas)
{
    int width = canvas->box.x1, height = canvas->box.y1;
    struct fbs_surface surface;

    FBS_TRY(fbs_image_allocate(width, height, &presenter->image));

    enum fbs_status status =
        fbs_surface_init(&surface, presenter->image->pixels, width * sizeof(fbs_color), width,
                         height, fbs_format_layout(FBS_FORMAT_XRGB8888));

    if (status == FBS_OK)
        status = fbs_canvas_render(canvas, &surface);
    if (status == FBS_OK)
        fbs_image_finish_as(presenter->image, true);
    else
        drop_image(presenter);
    return status;
}

/* Draws the canvas's picture in the middle of `scaler`, as large as fits. */
static enum fbs_status scale(struct fbs_presenter *presenter, struct fbs_canvas *canvas,
                             struct fbs_box size, struct fbs_canvas **scaler)
{
    double factor = fbs_fmin((double)size.x1 / canvas->box.x1, (double)size.y1 / canvas->box.y1);
    int width = fbs_round(canvas->box.x1 * factor), height = fbs_round(canvas->box.y1 * factor);
    int left = (size.x1 - width) / 2, top = (size.y1 - height) / 2;

    if (!presenter->image)
        FBS_TRY(make_image(presenter, canvas));
    if (!*scaler || !fits(size, *scaler)) {
        fbs_canvas_destroy(*scaler);
        FBS_TRY(fbs_canvas_create(size.x1, size.y1, scaler));
    }
    fbs_canvas_clear(*scaler, 0xff000000);
    fbs_canvas_set_threads(*scaler, canvas->most_threads);
    return fbs_canvas_draw_image(*scaler, presenter->image,
                                 &(struct fbs_rect){left, top, width, height, 0},
                                 &(struct fbs_style){.mode = FBS_MODE_OVER});
}

static enum fbs_status spread_damage(struct fbs_presenter *presenter, struct fbs_seat *seat,
                                     const struct fbs_canvas *canvas)
{
    struct fbs_region damage = {0};

    presenter->history.known &= fits(presenter->size, canvas);
    presenter->size = canvas->box;
    FBS_TRY(fbs_history_compare(&presenter->history, &canvas->list, canvas->box, &damage));
    if (damage.count == 0)
        return FBS_OK;
    drop_image(presenter);
    for (int i = 0; i < seat->output_count; i++) {
        struct fbs_output *output = seat->outputs[i];

        if (fits(fbs_surface_upright_box(&output->surface), canvas))
            fbs_output_damage(output, &damage);
        else
            fbs_output_damage_all(output);
    }
    return FBS_OK;
}

enum fbs_status fbs_presenter_show(struct fbs_presenter *presenter, struct fbs_seat *seat,
                                   struct fbs_canvas *canvas)
{
    FBS_TRY(spread_damage(presenter, seat, canvas));
    /* An output is stale again after a change of mode, and the list changes if a card fails. */
    for (int i = 0; i < seat->output_count;) {
        struct fbs_output *output = seat->outputs[i];
        struct fbs_box size = fbs_surface_upright_box(&output->surface);
        struct fbs_canvas *source = canvas;
        unsigned generation = seat->generation;

        if (output->flipping || !fbs_output_is_stale(output)) {
            i++;
            continue;
        }
        if (!fits(size, canvas)) {
            FBS_TRY(scale(presenter, canvas, size, &presenter->scalers[i]));
            source = presenter->scalers[i];
        }
        FBS_TRY(
            fbs_canvas_render_region(source, &output->surface, fbs_output_buffer_damage(output)));
        FBS_TRY(fbs_seat_present(seat, output));
        if (generation != seat->generation)
            i = 0;
    }
    return FBS_OK;
}

void fbs_presenter_finish(struct fbs_presenter *presenter)
{
    fbs_history_finish(&presenter->history);
    drop_image(presenter);
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++)
        fbs_canvas_destroy(presenter->scalers[i]);
}
