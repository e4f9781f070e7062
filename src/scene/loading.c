#include "scene/loading.h"

#include "base/feature.h"
#include "canvas/canvas.h"
#include "scene/eval/evaluate.h"
#include "scene/internal.h"

#define MIN_LEAD_SECONDS 2
#define MAX_LEAD_SECONDS 15

/* Any failure will come again in the frame itself. */
void fbs_scene_look_ahead(struct fbs_scene *scene, struct fbs_box screen, double seconds,
                          const struct fbs_cancel_check *cancel)
{
    struct fbs_runtime *runtime = &scene->runtime;
    double time = runtime->slots[FBS_SLOT_TIME], clock_shift = runtime->clock_shift;
    struct fbs_canvas *canvas;

    if (fbs_canvas_create(screen.x1, screen.y1, &canvas) != FBS_OK)
        return;
    if (cancel)
        *fbs_canvas_cancel_check(canvas) = *cancel;
    scene->images.mode = FBS_IMAGES_PLAN;
    scene->images.ahead = seconds;
    runtime->slots[FBS_SLOT_TIME] += seconds;
    runtime->clock_shift += seconds;
    fbs_evaluate(runtime, canvas);
    runtime->slots[FBS_SLOT_TIME] = time;
    runtime->clock_shift = clock_shift;
    fbs_canvas_destroy(canvas);
}

static bool has_undecoded_images(const struct fbs_program *program)
{
    for (size_t i = 0; FBS_WITH_IMAGES && i < program->used.images; i++)
        if (!fbs_image_file_has_picture(program->images[i].file))
            return true;
    return false;
}

/* One that is not drawn yet must still prove sound, and is kept at about the screen's size. */
static enum fbs_status verify(struct fbs_image_store *store, struct fbs_image_file *file,
                              struct fbs_box screen, struct fbs_cancel_check *cancel)
{
    struct fbs_image_spec spec = fbs_spec_for_screen(file->width, file->height, screen);

    if (file->status == FBS_OK)
        FBS_TRY(fbs_image_store_verify(store, file, &spec, cancel));
    return fbs_image_file_check(file);
}

static enum fbs_status verify_all(struct fbs_scene *scene, struct fbs_box screen,
                                  struct fbs_cancel_check *cancel)
{
    const struct fbs_program *program = &scene->program;

    for (size_t i = 0; FBS_WITH_IMAGES && i < program->used.images; i++) {
        const struct fbs_constant_image *image = &program->images[i];
        enum fbs_status status = fbs_image_file_has_picture(image->file)
                                     ? FBS_OK
                                     : verify(&scene->images, image->file, screen, cancel);

        if (status != FBS_OK) {
            fbs_locate_error(&program->sources, &(struct fbs_line_cursor){0}, image->position);
            return status;
        }
    }
    return FBS_OK;
}

enum fbs_status fbs_scene_load_images(struct fbs_scene *scene, struct fbs_box screen,
                                      struct fbs_cancel_check *cancel)
{
    if (!has_undecoded_images(&scene->program))
        return FBS_OK;
    fbs_scene_look_ahead(scene, screen, 0, cancel);

    enum fbs_status status = verify_all(scene, screen, cancel);

    fbs_image_store_clear_queue(&scene->images);
    return status;
}

const char *fbs_scene_image_error(const struct fbs_scene *scene)
{
    return fbs_image_store_error(&scene->images);
}

enum fbs_status fbs_scene_inherit_images(struct fbs_scene *scene, const struct fbs_scene *old)
{
    return fbs_image_store_inherit(&scene->images, &old->images);
}

void fbs_scene_set_background(struct fbs_scene *scene, const struct fbs_background *background)
{
    fbs_image_store_clear_queue(&scene->images);
    scene->images.background = background;
}

enum fbs_status fbs_scene_draw_without_waiting(struct fbs_scene *scene, struct fbs_canvas *canvas,
                                               enum fbs_image_lack *lack)
{
    scene->images.mode = FBS_IMAGES_QUEUE;
    scene->images.lack = FBS_LACK_NOTHING;

    enum fbs_status status = fbs_evaluate(&scene->runtime, canvas);

    *lack = scene->images.lack;
    return status;
}

enum fbs_status fbs_scene_queue_images(struct fbs_scene *scene, struct fbs_box screen, bool *ready)
{
    scene->images.mode = FBS_IMAGES_QUEUE;

    enum fbs_status status = verify_all(scene, screen, NULL);

    scene->images.mode = FBS_IMAGES_WAIT;
    *ready = !has_undecoded_images(&scene->program);
    return status;
}

double fbs_scene_lead_time(const struct fbs_scene *scene)
{
    if (!FBS_WITH_IMAGES || scene->program.used.varying_images == 0)
        return 0;
    return fbs_fmin(MIN_LEAD_SECONDS + 2 * scene->images.slowest, MAX_LEAD_SECONDS);
}

void fbs_scene_poll_images(struct fbs_scene *scene)
{
    fbs_image_store_poll(&scene->images);
}

bool fbs_scene_is_loading(const struct fbs_scene *scene, double needed_by)
{
    for (size_t i = 0; i < scene->images.queued; i++)
        if (scene->images.queue[i].first_needed_at <= needed_by)
            return true;
    return false;
}
