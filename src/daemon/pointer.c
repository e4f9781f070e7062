#include "daemon/pointer.h"

#include "base/math.h"
#include "base/memory.h"
#include "canvas/canvas.h"

/* The arrow grows by its own size for each so many pixels of the screen's shorter side. */
#define PIXELS_PER_SCALE 720

enum fbs_status fbs_pointer_draw(const struct fbs_pointer *pointer, struct fbs_canvas *canvas)
{
    static const struct fbs_point arrow[] = {{0, 0},   {0, 17}, {4, 13}, {7, 20},
                                             {10, 19}, {7, 12}, {12, 12}};

    if (!pointer->shown)
        return FBS_OK;

    struct fbs_box screen = fbs_canvas_box(canvas);
    int scale = fbs_max(1, fbs_min(screen.x1, screen.y1) / PIXELS_PER_SCALE);
    struct fbs_point corners[FBS_COUNT(arrow)];

    for (size_t i = 0; i < FBS_COUNT(arrow); i++)
        corners[i] = (struct fbs_point){pointer->x + (arrow[i].x + 0.5) * scale,
                                        pointer->y + (arrow[i].y + 0.5) * scale};
    return fbs_canvas_draw(
        canvas, &(struct fbs_shape){.kind = FBS_POLYGON, .points = {corners, FBS_COUNT(corners)}},
        &(struct fbs_style){.fill = fbs_solid(0xffffffff),
                            .stroke = fbs_solid(0xff000000),
                            .pen = {.width = scale, .join = FBS_JOIN_ROUND},
                            .crisp = fbs_canvas_is_for_small_panel(canvas)});
}
