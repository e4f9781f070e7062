/* Makes a copy of the program draw each picture with its caches full, as a daemon would have them.
 */
#include <fbscene/fbscene.h>

#include "canvas/canvas.h"

/* A shape is flattened in its second frame, rasterized in its third, and has an alias in its
 * fourth. */
#define EARLIER_FRAMES 3

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names.
enum fbs_status __real_fbs_scene_draw(struct fbs_scene *scene, struct fbs_canvas *canvas);
enum fbs_status __wrap_fbs_scene_draw(struct fbs_scene *scene, struct fbs_canvas *canvas);

enum fbs_status __wrap_fbs_scene_draw(struct fbs_scene *scene, struct fbs_canvas *canvas)
{
    struct fbs_box box = fbs_canvas_box(canvas);
    struct fbs_surface *surface;
    enum fbs_status status = fbs_surface_create(box.x1, box.y1, FBS_FORMAT_XRGB8888, &surface);

    for (int i = 0; i < EARLIER_FRAMES && status == FBS_OK; i++)
        if ((status = __real_fbs_scene_draw(scene, canvas)) == FBS_OK)
            status = fbs_canvas_render(canvas, surface);
    fbs_surface_destroy(surface);
    return status == FBS_OK ? __real_fbs_scene_draw(scene, canvas) : status;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
