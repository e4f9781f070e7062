/* Creates a canvas, and keeps its transform and opacity. */
#include "canvas/canvas.h"

#include "canvas/state.h"
#include "geometry/matrix.h"
#include "pixel/surface.h"

enum fbs_status fbs_canvas_create(int width, int height, struct fbs_canvas **canvas)
{
    *canvas = NULL;
    FBS_TRY(fbs_check_surface_size(width, height));
    *canvas = fbs_allocate(1, sizeof **canvas);
    if (!*canvas)
        return FBS_ERROR_MEMORY;
    (*canvas)->box = (struct fbs_box){0, 0, width, height};
    fbs_canvas_clear(*canvas, 0xff000000);
    return FBS_OK;
}

void fbs_canvas_destroy(struct fbs_canvas *canvas)
{
    if (!canvas)
        return;
    if (canvas->renderer)
        fbs_object_release(canvas->renderer);
    if (canvas->typeset)
        fbs_object_release(canvas->typeset);
    fbs_list_finish(&canvas->list);
    free(canvas->saved);
    free(canvas);
}

void fbs_canvas_clear(struct fbs_canvas *canvas, fbs_color background)
{
    fbs_list_clear(&canvas->list, background);
    atomic_store(&canvas->steps.left, FBS_MAX_STEPS);
    canvas->cancel.stopped = false;
    canvas->frame++;
    canvas->state = (struct fbs_state){
        .matrix = FBS_IDENTITY, .opacity = 1, .item_opacity = FBS_FULL_ALPHA, .view = canvas->box};
    canvas->saved_count = 0;
    canvas->shapes = 0;
    canvas->discarded = false;
}

static void hide(struct fbs_state *state)
{
    state->hidden = true;
    state->clip = 0;
    state->layer = NULL;
    state->shared_matrix = NULL;
}

void fbs_canvas_discard(struct fbs_canvas *canvas)
{
    fbs_list_finish(&canvas->list);
    canvas->discarded = true;
    hide(&canvas->state);
    for (size_t i = 0; i < canvas->saved_count; i++)
        hide(&canvas->saved[i]);
}

void fbs_canvas_abandon_layers(struct fbs_canvas *canvas)
{
    if (canvas->state.layer)
        fbs_canvas_discard(canvas);
}

enum fbs_status fbs_canvas_check_layers_ended(const struct fbs_canvas *canvas)
{
    if (canvas->state.layer)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a layer has not been ended by fbs_canvas_restore()");
    return FBS_OK;
}

void fbs_canvas_set_background(struct fbs_canvas *canvas, fbs_color background)
{
    canvas->list.background = background;
}

bool fbs_canvas_is_for_small_panel(const struct fbs_canvas *canvas)
{
    return canvas->for_small_panel;
}

void fbs_canvas_set_for_small_panel(struct fbs_canvas *canvas, bool small)
{
    canvas->for_small_panel = small;
}

void fbs_canvas_set_threads(struct fbs_canvas *canvas, int threads)
{
    canvas->most_threads = threads;
}

void fbs_canvas_transform(struct fbs_canvas *canvas, const struct fbs_matrix *matrix)
{
    canvas->state.matrix = fbs_matrix_chain(matrix, &canvas->state.matrix);
    canvas->state.shared_matrix = NULL;
    canvas->state.hidden |= fbs_matrix_determinant(&canvas->state.matrix) == 0;
}

void fbs_canvas_fade(struct fbs_canvas *canvas, double opacity)
{
    canvas->state.opacity *= fbs_clamp(opacity, 0, 1);
    canvas->state.item_opacity = (uint16_t)fbs_round(canvas->state.opacity * FBS_FULL_ALPHA);
}

struct fbs_box fbs_canvas_box(const struct fbs_canvas *canvas)
{
    return canvas->box;
}

enum fbs_status fbs_canvas_spend(struct fbs_canvas *canvas, int64_t steps)
{
    return fbs_quota_flush(&(struct fbs_quota_counter){
        &canvas->steps, "the frame is over the limit of 50 million evaluation steps", steps});
}

struct fbs_cancel_check *fbs_canvas_cancel_check(struct fbs_canvas *canvas)
{
    return &canvas->cancel;
}
