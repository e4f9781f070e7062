#include "render/render.h"

#include "render/layers.h"
#include "render/prepare.h"

enum fbs_status fbs_canvas_check_region(struct fbs_canvas *canvas, const struct fbs_region *region)
{
    struct fbs_renderer *renderer;

    FBS_TRY(fbs_renderer_of(canvas, &renderer));
    canvas->cancel.stopped = false;
    return fbs_check_list(renderer, &canvas->list, region);
}

enum fbs_status fbs_canvas_check(struct fbs_canvas *canvas)
{
    return fbs_canvas_check_region(canvas, &(struct fbs_region){1, {canvas->box}});
}

enum fbs_status fbs_canvas_check_dashes(struct fbs_canvas *canvas)
{
    struct fbs_renderer *renderer;

    FBS_TRY(fbs_renderer_of(canvas, &renderer));
    return fbs_count_dashes(renderer, &canvas->list, &(struct fbs_region){1, {canvas->box}});
}

enum fbs_status fbs_canvas_find_damage(struct fbs_canvas *canvas, struct fbs_region *damage)
{
    struct fbs_renderer *renderer;

    FBS_TRY(fbs_renderer_of(canvas, &renderer));
    return fbs_history_compare(&renderer->history, &canvas->list, canvas->box, damage);
}

enum fbs_status fbs_canvas_render_region(struct fbs_canvas *canvas, struct fbs_surface *surface,
                                         const struct fbs_region *region)
{
    struct fbs_box size = fbs_surface_upright_box(surface);
    struct fbs_region aligned = {0};
    struct fbs_renderer *renderer;

    if (size.x1 != canvas->box.x1 || size.y1 != canvas->box.y1)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "a canvas of %dx%d does not fit a surface that shows %dx%d", canvas->box.x1,
                        canvas->box.y1, size.x1, size.y1);
    for (int i = 0; i < region->count; i++) {
        struct fbs_box box = fbs_box_intersect(region->boxes[i], size);

        if (!fbs_box_is_empty(box))
            fbs_region_add(&aligned, fbs_surface_align_box(surface, box));
    }
    if (aligned.count == 0)
        return FBS_OK;
    FBS_TRY(fbs_renderer_of(canvas, &renderer));
    canvas->cancel.stopped = false;
    return fbs_render_list(renderer, &canvas->list, canvas->box, surface, &aligned);
}

enum fbs_status fbs_canvas_render(struct fbs_canvas *canvas, struct fbs_surface *surface)
{
    FBS_TRY(fbs_canvas_check_layers_ended(canvas));
    return fbs_canvas_render_region(canvas, surface, &(struct fbs_region){1, {canvas->box}});
}

const char *fbs_canvas_instruction_set(void)
{
    return fbs_kernels_choose()->name;
}
