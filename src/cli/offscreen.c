#include "cli/offscreen.h"

#include "base/error.h"
#include "canvas/canvas.h"
#include "pixel/surface.h"

enum fbs_status fbs_offscreen_init(struct fbs_offscreen *offscreen, struct fbs_scene *scene,
                                   const struct fbs_drawing_options *options)
{
    struct fbs_size size = fbs_cli_picture_size(options, scene), stored = size;

    *offscreen = (struct fbs_offscreen){.scene = scene};
    if (options->rotation % 180 != 0)
        stored = (struct fbs_size){size.height, size.width};
    FBS_TRY(fbs_canvas_create(size.width, size.height, &offscreen->canvas));
    fbs_canvas_set_threads(offscreen->canvas, options->threads);
    FBS_TRY(fbs_surface_create(stored.width, stored.height, options->format, &offscreen->surface));
    offscreen->surface->dither = options->dither;
    offscreen->surface->palette = options->palette;
    fbs_canvas_set_for_small_panel(offscreen->canvas,
                                   fbs_surface_is_small_panel(offscreen->surface));
    return fbs_surface_set_rotation(offscreen->surface, options->rotation);
}

void fbs_offscreen_finish(struct fbs_offscreen *offscreen)
{
    fbs_surface_destroy(offscreen->surface);
    fbs_canvas_destroy(offscreen->canvas);
}

enum fbs_status fbs_offscreen_draw(struct fbs_offscreen *offscreen)
{
    FBS_TRY(fbs_scene_draw(offscreen->scene, offscreen->canvas));
    return fbs_canvas_render(offscreen->canvas, offscreen->surface);
}
