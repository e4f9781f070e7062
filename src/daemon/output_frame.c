#include "daemon/output_frame.h"

#include "base/error.h"
#include "render/render.h"

static enum fbs_status fit_canvas(struct fbs_output_frame *frame, struct fbs_box size)
{
    if (frame->canvas) {
        struct fbs_box own = fbs_canvas_box(frame->canvas);

        if (own.x1 == size.x1 && own.y1 == size.y1)
            return FBS_OK;
        fbs_output_frame_finish(frame);
    }
    return fbs_canvas_create(size.x1, size.y1, &frame->canvas);
}

static enum fbs_status record(struct fbs_output_frame *frame, struct fbs_scene *scene,
                              const struct fbs_frame_options *options, struct fbs_box size,
                              bool small_panel)
{
    frame->complete = false;
    frame->lack = FBS_LACK_NOTHING;
    FBS_TRY(fit_canvas(frame, size));
    fbs_canvas_set_threads(frame->canvas, options->threads);
    fbs_canvas_set_for_small_panel(frame->canvas, small_panel);
    *fbs_canvas_cancel_check(frame->canvas) = options->cancel;

    enum fbs_status status =
        options->background ? fbs_scene_draw_without_waiting(scene, frame->canvas, &frame->lack)
                            : fbs_scene_draw(scene, frame->canvas);

    /* Also after a failure, which may pass with time. */
    frame->motion = fbs_scene_motion(scene);
    if (status == FBS_OK && options->overlay)
        return fbs_scene_draw_over(options->overlay, frame->canvas);
    return status;
}

enum fbs_status fbs_output_frame_record(struct fbs_output_frame *frame, struct fbs_scene *scene,
                                        const struct fbs_frame_options *options,
                                        struct fbs_box size)
{
    return record(frame, scene, options, size, false);
}

enum fbs_status fbs_output_frame_update(struct fbs_output_frame *frame, struct fbs_scene *scene,
                                        const struct fbs_frame_options *options,
                                        struct fbs_output *output)
{
    struct fbs_region damage = {0};

    frame->current = true;
    FBS_TRY(record(frame, scene, options, fbs_surface_upright_box(&output->surface),
                   fbs_surface_is_small_panel(&output->surface)));
    if (frame->lack == FBS_LACK_IMAGE)
        return FBS_OK;
    if (FBS_WITH_INPUT)
        FBS_TRY(fbs_pointer_draw(&frame->pointer, frame->canvas));
    FBS_TRY(fbs_canvas_find_damage(frame->canvas, &damage));
    fbs_output_damage(output, &damage);
    frame->complete = true;
    return FBS_OK;
}

enum fbs_status fbs_output_frame_render(struct fbs_output_frame *frame, struct fbs_output *output)
{
    enum fbs_status status =
        fbs_canvas_render_region(frame->canvas, &output->surface, fbs_output_buffer_damage(output));

    /* The same picture would only fail again. */
    frame->complete = status == FBS_OK;
    return status;
}

void fbs_output_frame_finish(struct fbs_output_frame *frame)
{
    fbs_canvas_destroy(frame->canvas);
    frame->canvas = NULL;
}
