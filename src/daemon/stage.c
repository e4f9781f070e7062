#include "daemon/stage.h"

#include "base/memory.h"
#include "daemon/clock.h"
#include "render/render.h"

/* What changes are tried on while there is no screen. */
#define LIKELY_SCREEN ((struct fbs_box){0, 0, 640, 480})

static int count_outputs(const struct fbs_stage *stage)
{
    return stage->seat.display ? stage->seat.display->output_count : 0;
}

static void update_time(struct fbs_stage *stage)
{
    if (stage->started)
        fbs_scene_set_time(stage->scene, (double)(fbs_now() - stage->started) / FBS_SECOND);
}

void fbs_stage_finish(struct fbs_stage *stage)
{
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++)
        fbs_view_finish(&stage->views[i]);
    free(stage->path);
}

void fbs_stage_invalidate(struct fbs_stage *stage)
{
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++) {
        stage->views[i].current = false;
        stage->views[i].due = true;
    }
}

enum fbs_motion fbs_stage_motion(const struct fbs_stage *stage)
{
    /* Memory may come free, so such a frame is tried again each second. */
    enum fbs_motion motion =
        stage->draw_status == FBS_ERROR_MEMORY ? FBS_MOTION_CLOCK : FBS_MOTION_NONE;

    for (int i = 0; i < count_outputs(stage); i++)
        if (stage->views[i].motion > motion)
            motion = stage->views[i].motion;
    return motion;
}

static void follow_seat(struct fbs_stage *stage)
{
    if (stage->generation != stage->seat.generation)
        fbs_stage_invalidate(stage);
    stage->generation = stage->seat.generation;
}

static enum fbs_status update_view(struct fbs_stage *stage, int index)
{
    struct fbs_view *view = &stage->views[index];

    follow_seat(stage);
    if (view->current)
        return FBS_OK;
    update_time(stage);
    view->drawn = stage->revision;
    return fbs_view_update(view, stage->scene, &stage->painting,
                           stage->seat.display->outputs[index]);
}

/* Unless `whole`, it takes only the work that the next frame would, and that frame reuses it. */
static enum fbs_status rehearse(struct fbs_stage *stage, bool whole)
{
    if (count_outputs(stage) == 0) {
        FBS_TRY(fbs_view_draw(&stage->views[0], stage->scene, &stage->painting, LIKELY_SCREEN));
        return fbs_canvas_check(stage->views[0].canvas);
    }
    for (int i = 0; i < count_outputs(stage); i++) {
        const struct fbs_region *missing =
            fbs_output_buffer_damage(stage->seat.display->outputs[i]);
        struct fbs_view *view = &stage->views[i];

        view->current = false;
        FBS_TRY(update_view(stage, i));
        FBS_TRY(whole ? fbs_canvas_check(view->canvas)
                      : fbs_canvas_check_region(view->canvas, missing));
    }
    return FBS_OK;
}

enum fbs_status fbs_stage_rehearse(struct fbs_stage *stage)
{
    fbs_stage_invalidate(stage);
    return rehearse(stage, true);
}

/* Counts a change if it can be drawn. If not, the caller undoes it. */
static enum fbs_status try_change(struct fbs_stage *stage, bool is_set)
{
    /* A moving picture takes new values along with its next frame, and so keeps to its rate. */
    if (!is_set || fbs_stage_motion(stage) != FBS_MOTION_TIME)
        fbs_stage_invalidate(stage);
    stage->revision++;

    enum fbs_status status = rehearse(stage, !is_set);

    if (status != FBS_OK)
        fbs_stage_invalidate(stage);
    return status;
}

static enum fbs_status try_values(void *stage)
{
    return try_change(stage, true);
}

enum fbs_status fbs_stage_set(struct fbs_stage *stage, const struct fbs_setting *settings,
                              size_t count)
{
    update_time(stage);
    return fbs_scene_set_on_trial(stage->scene, settings, count, try_values, stage);
}

/* Destroys either the old scene or the new. */
static enum fbs_status replace_scene(struct fbs_stage *stage, struct fbs_scene *scene, bool restart)
{
    struct fbs_scene *old = stage->scene;
    int64_t started = stage->started;

    update_time(stage);
    stage->scene = scene;
    if (restart && started)
        stage->started = fbs_now();
    update_time(stage);

    enum fbs_status status = fbs_scene_inherit(scene, old);

    if (status == FBS_OK)
        status = try_change(stage, false);
    if (status != FBS_OK) {
        stage->scene = old;
        stage->started = started;
    }
    fbs_scene_destroy(status == FBS_OK ? old : scene);
    return status;
}

static enum fbs_status read_scene(const struct fbs_stage *stage, struct fbs_scene_source source,
                                  struct fbs_scene **scene)
{
    struct fbs_cancel_check cancel = {.should_stop = stage->painting.should_stop,
                                      .context = stage->painting.context};

    source.regular_only = true;
    source.cancel = &cancel;
    return fbs_scene_read(&source, scene);
}

enum fbs_status fbs_stage_load(struct fbs_stage *stage, const char *path)
{
    struct fbs_scene *scene;

    FBS_TRY(read_scene(stage, (struct fbs_scene_source){.name = path}, &scene));

    char *copy = fbs_duplicate(path);

    if (!copy) {
        fbs_scene_destroy(scene);
        return FBS_ERROR_MEMORY;
    }

    enum fbs_status status = replace_scene(stage, scene, true);

    if (status != FBS_OK) {
        free(copy);
        return status;
    }
    free(stage->path);
    stage->path = copy;
    *stage->reload_error = '\0';
    stage->watch.mending = false;
    fbs_watch_begin_again(&stage->watch);
    return FBS_OK;
}

static void on_file(const char *path, void *watch)
{
    fbs_watch_add(watch, path);
}

enum fbs_status fbs_stage_reload(struct fbs_stage *stage)
{
    struct fbs_scene_source source = {
        .name = stage->path, .on_file = on_file, .context = &stage->watch};
    struct fbs_scene *scene;

    if (!stage->path)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the scene did not come from a file; use load");
    fbs_watch_begin_again(&stage->watch);

    enum fbs_status status = read_scene(stage, source, &scene);

    if (status == FBS_OK)
        status = replace_scene(stage, scene, false);
    stage->watch.mending = status != FBS_OK;
    snprintf(stage->reload_error, sizeof stage->reload_error, "%s",
             status == FBS_OK ? "" : fbs_error_message());
    return status;
}

enum fbs_status fbs_stage_append(struct fbs_stage *stage, const char *statements)
{
    FBS_TRY(fbs_scene_append(stage->scene, statements, "draw", NULL));

    enum fbs_status status = try_change(stage, false);

    if (status != FBS_OK)
        fbs_scene_drop_appended(stage->scene, true);
    return status;
}

void fbs_stage_clear(struct fbs_stage *stage)
{
    fbs_scene_drop_appended(stage->scene, false);
    stage->revision++;
    fbs_stage_invalidate(stage);
}

enum fbs_status fbs_stage_reclaim(struct fbs_stage *stage)
{
    stage->revision++;
    fbs_stage_invalidate(stage);
    return fbs_seat_reclaim(&stage->seat);
}

static enum fbs_status paint_output(struct fbs_stage *stage, int index)
{
    struct fbs_display *display = stage->seat.display;
    struct fbs_output *output = display->outputs[index];
    struct fbs_view *view = &stage->views[index];

    /* A frame goes out twice after a change of mode, and otherwise once at most. */
    while (!output->flipping) {
        view->settled = view->presented;
        follow_seat(stage);
        if (!view->due && view->drawn > view->presented)
            break;

        enum fbs_status status = update_view(stage, index);

        view->due = false;
        view->presented = view->drawn;
        if (status == FBS_OK && view->complete && fbs_output_is_stale(output))
            status = fbs_view_render(view, output);
        if (!view->complete || !fbs_output_is_stale(output)) {
            view->settled = view->drawn;
            return status;
        }
        FBS_TRY(fbs_display_present(display, output));
        stage->frames++;
        stage->seat.warned = false;
    }
    return FBS_OK;
}

enum fbs_status fbs_stage_paint(struct fbs_stage *stage)
{
    enum fbs_status result = FBS_OK;

    for (int i = 0; fbs_seat_is_ready(&stage->seat) && i < count_outputs(stage); i++) {
        enum fbs_status status = paint_output(stage, i);

        if (status == FBS_ERROR_DEVICE || status == FBS_ERROR_INTERRUPTED)
            return status;
        /* The scene may still be drawable at another output's size. */
        if (status != FBS_OK)
            result = status;
    }
    return result;
}

void fbs_stage_paint_or_warn(struct fbs_stage *stage)
{
    enum fbs_status status = fbs_stage_paint(stage);
    bool complete = true;

    if (status == FBS_ERROR_DEVICE) {
        fbs_seat_recover(&stage->seat);
    } else if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED) {
        if (stage->draw_status == FBS_OK)
            fbs_warn("keeping the last picture: %s", fbs_error_message());
        stage->draw_status = status;
        snprintf(stage->draw_error, sizeof stage->draw_error, "%s", fbs_error_message());
    }
    for (int i = 0; i < count_outputs(stage); i++)
        complete &= stage->views[i].complete;
    if (complete)
        stage->draw_status = FBS_OK;
}

bool fbs_stage_has_settled(const struct fbs_stage *stage, uint64_t revision)
{
    for (int i = 0; fbs_seat_is_ready(&stage->seat) && i < count_outputs(stage); i++)
        if (stage->views[i].settled < revision)
            return false;
    return true;
}

enum fbs_status fbs_stage_verdict(const struct fbs_stage *stage)
{
    if (stage->draw_status == FBS_OK || !fbs_seat_is_ready(&stage->seat))
        return FBS_OK;
    return fbs_fail(stage->draw_status, "%s\nthe change is stored, but the last picture stays",
                    stage->draw_error);
}

static enum fbs_status draw_again(struct fbs_stage *stage, struct fbs_surface *picture)
{
    struct fbs_view *view = &stage->views[0];

    /* Nothing keeps the view up to date while the screen is not ours. */
    if (!fbs_seat_is_ready(&stage->seat) || !view->complete)
        view->current = false;

    enum fbs_status status = update_view(stage, 0);

    /* Painting must meet a failure too, to report it. */
    view->current = status == FBS_OK;
    return status == FBS_OK ? fbs_canvas_render(view->canvas, picture) : status;
}

enum fbs_status fbs_stage_capture(struct fbs_stage *stage, struct fbs_surface *picture)
{
    if (count_outputs(stage) == 0)
        return fbs_fail(FBS_ERROR_DEVICE, "there is no display to take a picture of");

    const struct fbs_surface *screen = &stage->seat.display->outputs[0]->surface;
    struct fbs_box size = fbs_surface_upright_box(screen);

    /* Video memory is never read, but ordinary memory tells best what was really painted. */
    if (fbs_display_wants_memory(&stage->seat.options) && fbs_seat_is_ready(&stage->seat) &&
        screen->rotation == 0) {
        *picture = *screen;
        return FBS_OK;
    }
    FBS_TRY(fbs_surface_init(picture, NULL, fbs_layout_row_bytes(&screen->layout, size.x1), size.x1,
                             size.y1, &screen->layout));
    picture->dither = screen->dither;
    picture->owns_pixels = true;
    picture->pixels = fbs_allocate(size.y1, picture->stride);

    enum fbs_status status = picture->pixels ? draw_again(stage, picture) : FBS_ERROR_MEMORY;

    if (status != FBS_OK)
        free(picture->pixels);
    return status;
}
