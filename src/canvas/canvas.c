/* A canvas's life and state. Recording is in draw.c and its neighbours. */
#include "canvas/private.h"

enum fbs_status fbs_canvas_create(int width, int height, struct fbs_canvas **canvas)
{
    *canvas = NULL;
    FBS_TRY(fbs_check_surface_size(width, height));
    *canvas = fbs_allocate(1, sizeof **canvas);
    if (!*canvas)
        return FBS_ERROR_MEMORY;
    (*canvas)->box = (struct fbs_box){0, 0, width, height};
    fbs_renderer_init(&(*canvas)->renderer, (*canvas)->box);
    fbs_canvas_clear(*canvas, 0xff000000);
    return FBS_OK;
}

void fbs_canvas_destroy(struct fbs_canvas *canvas)
{
    if (!canvas)
        return;
    fbs_history_finish(&canvas->history);
    fbs_renderer_finish(&canvas->renderer);
    fbs_list_finish(&canvas->list);
    free(canvas->saved);
    free(canvas);
}

void fbs_canvas_clear(struct fbs_canvas *canvas, fbs_color background)
{
    fbs_list_clear(&canvas->list, background);
    fbs_renderer_start_frame(&canvas->renderer);
    canvas->state = (struct fbs_state){
        .matrix = FBS_IDENTITY, .opacity = 1, .item_opacity = FBS_FULL_ALPHA, .view = canvas->box};
    canvas->saved_count = 0;
    canvas->shapes = 0;
}

void fbs_canvas_set_background(struct fbs_canvas *canvas, fbs_color background)
{
    canvas->list.background = background;
}

void fbs_canvas_set_threads(struct fbs_canvas *canvas, int threads)
{
    canvas->renderer.most_threads = threads;
}

enum fbs_status fbs_canvas_save(struct fbs_canvas *canvas)
{
    if (canvas->saved_count == FBS_MAX_SAVES)
        return fbs_fail(FBS_ERROR_LIMIT, "saved states are over the limit of %d", FBS_MAX_SAVES);
    FBS_TRY(FBS_RESERVE(canvas->saved, canvas->saved_capacity, canvas->saved_count + 1));
    canvas->saved[canvas->saved_count++] = canvas->state;
    return FBS_OK;
}

enum fbs_status fbs_canvas_restore(struct fbs_canvas *canvas)
{
    if (canvas->saved_count == 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no saved state to restore");
    canvas->state = canvas->saved[--canvas->saved_count];
    return FBS_OK;
}

void fbs_canvas_transform(struct fbs_canvas *canvas, const struct fbs_matrix *matrix)
{
    canvas->state.matrix = fbs_matrix_chain(matrix, &canvas->state.matrix);
    canvas->state.listed_matrix = NULL;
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

size_t fbs_canvas_recorded_bytes(const struct fbs_canvas *canvas)
{
    return canvas->list.count * sizeof(struct fbs_item) + canvas->list.arena.size;
}

enum fbs_status fbs_canvas_spend(struct fbs_canvas *canvas, int64_t steps)
{
    return fbs_tab_settle(
        &(struct fbs_tab){&canvas->renderer.steps,
                          "the frame is over the limit of 50 million evaluation steps", steps});
}

struct fbs_cancel_check *fbs_canvas_cancel_check(struct fbs_canvas *canvas)
{
    return &canvas->renderer.cancel;
}

enum fbs_status fbs_canvas_check_region(struct fbs_canvas *canvas, const struct fbs_region *region)
{
    return fbs_renderer_prepare(&canvas->renderer, &canvas->list, region);
}

enum fbs_status fbs_canvas_check(struct fbs_canvas *canvas)
{
    return fbs_canvas_check_region(canvas, &(struct fbs_region){1, {canvas->box}});
}

enum fbs_status fbs_canvas_check_dashes(struct fbs_canvas *canvas)
{
    return fbs_renderer_count_dashes(&canvas->renderer, &canvas->list,
                                     &(struct fbs_region){1, {canvas->box}});
}

enum fbs_status fbs_canvas_find_damage(struct fbs_canvas *canvas, struct fbs_region *damage)
{
    return fbs_history_compare(&canvas->history, &canvas->list, canvas->box, damage);
}

enum fbs_status fbs_canvas_render_region(struct fbs_canvas *canvas, struct fbs_surface *surface,
                                         const struct fbs_region *region)
{
    struct fbs_box size = fbs_surface_upright_box(surface);
    struct fbs_region aligned = {0};

    if (size.x1 != canvas->box.x1 || size.y1 != canvas->box.y1)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "a canvas of %dx%d does not fit a surface that shows %dx%d", canvas->box.x1,
                        canvas->box.y1, size.x1, size.y1);
    for (int i = 0; i < region->count; i++) {
        struct fbs_box box = fbs_box_intersect(region->boxes[i], size);

        if (!fbs_box_is_empty(box))
            fbs_region_add(&aligned, fbs_surface_align_box(surface, box));
    }
    return aligned.count > 0 ? fbs_render(&canvas->renderer, &canvas->list, surface, &aligned)
                             : FBS_OK;
}

enum fbs_status fbs_canvas_render(struct fbs_canvas *canvas, struct fbs_surface *surface)
{
    return fbs_canvas_render_region(canvas, surface, &(struct fbs_region){1, {canvas->box}});
}

const char *fbs_canvas_instruction_set(void)
{
    return fbs_kernels_choose()->name;
}
