#include "daemon/view.h"

#include "base/error.h"
#include "render/render.h"

static enum fbs_status fit_canvas(struct fbs_view *view, struct fbs_box size)
{
    if (view->canvas) {
        struct fbs_box own = fbs_canvas_box(view->canvas);

        if (own.x1 == size.x1 && own.y1 == size.y1)
            return FBS_OK;
        fbs_view_finish(view);
    }
    return fbs_canvas_create(size.x1, size.y1, &view->canvas);
}

enum fbs_status fbs_view_draw(struct fbs_view *view, struct fbs_scene *scene,
                              const struct fbs_painting *painting, struct fbs_box size)
{
    view->complete = false;
    FBS_TRY(fit_canvas(view, size));
    fbs_canvas_set_threads(view->canvas, painting->threads);
    *fbs_canvas_cancel_check(view->canvas) = (struct fbs_cancel_check){
        .should_stop = painting->should_stop, .context = painting->context};

    enum fbs_status status = fbs_scene_draw(scene, view->canvas);

    /* Also after a failure, which may pass with time. */
    view->motion = fbs_scene_motion(scene);
    return status;
}

enum fbs_status fbs_view_update(struct fbs_view *view, struct fbs_scene *scene,
                                const struct fbs_painting *painting, struct fbs_output *output)
{
    struct fbs_region damage = {0};

    view->current = true;
    FBS_TRY(fbs_view_draw(view, scene, painting, fbs_surface_upright_box(&output->surface)));
    FBS_TRY(fbs_canvas_find_damage(view->canvas, &damage));
    fbs_output_damage(output, &damage);
    view->complete = true;
    return FBS_OK;
}

enum fbs_status fbs_view_render(struct fbs_view *view, struct fbs_output *output)
{
    enum fbs_status status =
        fbs_canvas_render_region(view->canvas, &output->surface, fbs_output_buffer_damage(output));

    /* The same picture would only fail again. */
    view->complete = status == FBS_OK;
    return status;
}

void fbs_view_finish(struct fbs_view *view)
{
    fbs_canvas_destroy(view->canvas);
    view->canvas = NULL;
}
