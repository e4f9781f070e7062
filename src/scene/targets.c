#include "scene/targets.h"

#include "base/memory.h"
#include "canvas/canvas.h"
#include "scene/eval/evaluate.h"
#include "scene/eval/fit.h"
#include "scene/eval/hit_test.h"
#include "scene/internal.h"

bool fbs_scene_uses_input(const struct fbs_scene *scene)
{
    return scene->program.used.targets + scene->program.used.handlers > 0;
}

bool fbs_scene_shows_presses(const struct fbs_scene *scene)
{
    return scene->program.used.press_tests > 0;
}

void fbs_scene_set_presses(struct fbs_scene *scene, const struct fbs_presses *presses)
{
    scene->runtime.presses = presses;
}

static enum fbs_status test_pixel(struct fbs_runtime *runtime, struct fbs_canvas *shown,
                                  struct fbs_query *query, char **name)
{
    struct fbs_canvas *canvas;

    FBS_TRY(fbs_canvas_create(1, 1, &canvas));

    enum fbs_status status = fbs_evaluate_query(runtime, query, shown, canvas);

    if (status == FBS_OK)
        status = fbs_read_hit(query, canvas, name);
    fbs_canvas_destroy(canvas);
    return status;
}

enum fbs_status fbs_scene_find_target(struct fbs_scene *scene, struct fbs_canvas *shown,
                                      struct fbs_point point, char **name)
{
    struct fbs_box screen = fbs_canvas_box(shown);

    *name = NULL;
    if (scene->program.used.targets == 0 ||
        !(point.x >= 0 && point.x < screen.x1 && point.y >= 0 && point.y < screen.y1))
        return FBS_OK;

    struct fbs_query query = {.x = (int)point.x, .y = (int)point.y};
    enum fbs_status status = test_pixel(&scene->runtime, shown, &query, name);

    free(query.candidates.bytes);
    return status;
}

struct fbs_point fbs_scene_to_units(const struct fbs_scene *scene, const struct fbs_canvas *shown,
                                    struct fbs_point point)
{
    if (scene->program.width == 0)
        return point;

    struct fbs_matrix fit = fbs_place_design(&scene->program, fbs_canvas_box(shown)).matrix;

    return (struct fbs_point){(point.x - fit.e) / fit.a, (point.y - fit.f) / fit.d};
}
