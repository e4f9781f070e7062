#include "daemon/player.h"

#include "base/memory.h"
#include "render/render.h"

/* The size at which changes are evaluated while there is no screen. */
#define DEFAULT_SCREEN ((struct fbs_box){0, 0, 640, 480})

static int count_outputs(const struct fbs_player *player)
{
    return player->seat.display ? player->seat.display->output_count : 0;
}

static void update_time(struct fbs_player *player)
{
    if (player->started)
        fbs_scene_set_time(player->scene, (double)(fbs_now() - player->started) / FBS_SECOND);
}

void fbs_player_finish(struct fbs_player *player)
{
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++)
        fbs_output_frame_finish(&player->frames[i]);
    free(player->path);
}

void fbs_player_invalidate(struct fbs_player *player)
{
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++) {
        player->frames[i].current = false;
        player->frames[i].due = true;
    }
}

enum fbs_motion fbs_player_motion(const struct fbs_player *player)
{
    /* Memory may come free, so such a frame is tried again each second. */
    enum fbs_motion motion =
        player->draw_status == FBS_ERROR_MEMORY ? FBS_MOTION_CLOCK : FBS_MOTION_NONE;

    for (int i = 0; i < count_outputs(player); i++)
        if (player->frames[i].motion > motion)
            motion = player->frames[i].motion;
    return motion;
}

static void sync_outputs(struct fbs_player *player)
{
    if (player->generation != player->seat.generation)
        fbs_player_invalidate(player);
    player->generation = player->seat.generation;
}

static enum fbs_status update_frame(struct fbs_player *player, int index)
{
    struct fbs_output_frame *frame = &player->frames[index];

    sync_outputs(player);
    if (frame->current)
        return FBS_OK;
    update_time(player);
    frame->drawn = player->revision;
    return fbs_output_frame_update(frame, player->scene, &player->options,
                                   player->seat.display->outputs[index]);
}

/* Unless `whole`, only the damage is checked, and the next frame reuses that work. */
static enum fbs_status dry_run(struct fbs_player *player, bool whole)
{
    if (count_outputs(player) == 0) {
        FBS_TRY(fbs_output_frame_record(&player->frames[0], player->scene, &player->options,
                                        DEFAULT_SCREEN));
        return fbs_canvas_check(player->frames[0].canvas);
    }
    for (int i = 0; i < count_outputs(player); i++) {
        const struct fbs_region *damage =
            fbs_output_buffer_damage(player->seat.display->outputs[i]);
        struct fbs_output_frame *frame = &player->frames[i];

        frame->current = false;
        FBS_TRY(update_frame(player, i));
        FBS_TRY(whole ? fbs_canvas_check(frame->canvas)
                      : fbs_canvas_check_region(frame->canvas, damage));
    }
    return FBS_OK;
}

enum fbs_status fbs_player_dry_run(struct fbs_player *player)
{
    fbs_player_invalidate(player);
    return dry_run(player, true);
}

/* Counts a change if it can be drawn. If not, the caller undoes it. */
static enum fbs_status validate_change(struct fbs_player *player, bool is_set)
{
    /* A moving picture takes new values along with its next frame, and so keeps to its rate. */
    if (!is_set || fbs_player_motion(player) != FBS_MOTION_TIME)
        fbs_player_invalidate(player);
    player->revision++;

    enum fbs_status status = dry_run(player, !is_set);

    if (status != FBS_OK)
        fbs_player_invalidate(player);
    return status;
}

static enum fbs_status validate_values(void *player)
{
    return validate_change(player, true);
}

enum fbs_status fbs_player_set(struct fbs_player *player, const struct fbs_setting *settings,
                               size_t count)
{
    update_time(player);
    return fbs_scene_set_if_approved(player->scene, settings, count, validate_values, player);
}

/* Destroys either the old scene or the new. */
static enum fbs_status replace_scene(struct fbs_player *player, struct fbs_scene *scene,
                                     bool restart)
{
    struct fbs_scene *old = player->scene;
    int64_t started = player->started;

    update_time(player);
    player->scene = scene;
    if (restart && started)
        player->started = fbs_now();
    update_time(player);

    enum fbs_status status = fbs_scene_inherit(scene, old);

    if (status == FBS_OK)
        status = validate_change(player, false);
    if (status != FBS_OK) {
        player->scene = old;
        player->started = started;
    }
    fbs_scene_destroy(status == FBS_OK ? old : scene);
    return status;
}

static enum fbs_status read_scene(const struct fbs_player *player, struct fbs_scene_source source,
                                  struct fbs_scene **scene)
{
    struct fbs_cancel_check cancel = player->options.cancel;

    source.regular_only = true;
    source.cancel = &cancel;
    return fbs_scene_read(&source, scene);
}

enum fbs_status fbs_player_load(struct fbs_player *player, const char *path)
{
    struct fbs_scene *scene;

    FBS_TRY(read_scene(player, (struct fbs_scene_source){.name = path}, &scene));

    char *copy = fbs_duplicate(path);

    if (!copy) {
        fbs_scene_destroy(scene);
        return FBS_ERROR_MEMORY;
    }

    enum fbs_status status = replace_scene(player, scene, true);

    if (status != FBS_OK) {
        free(copy);
        return status;
    }
    free(player->path);
    player->path = copy;
    *player->reload_error = '\0';
    player->watch.reload_failed = false;
    fbs_watch_mark_unused(&player->watch);
    return FBS_OK;
}

static void on_file(const char *path, void *watch)
{
    fbs_watch_add(watch, path);
}

enum fbs_status fbs_player_reload(struct fbs_player *player)
{
    struct fbs_scene_source source = {
        .name = player->path, .on_file = on_file, .context = &player->watch};
    struct fbs_scene *scene;

    if (!player->path)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the scene did not come from a file; use load");
    fbs_watch_mark_unused(&player->watch);

    enum fbs_status status = read_scene(player, source, &scene);

    if (status == FBS_OK)
        status = replace_scene(player, scene, false);
    player->watch.reload_failed = status != FBS_OK;
    snprintf(player->reload_error, sizeof player->reload_error, "%s",
             status == FBS_OK ? "" : fbs_error_message());
    return status;
}

enum fbs_status fbs_player_append(struct fbs_player *player, const char *statements)
{
    struct fbs_cancel_check cancel = player->options.cancel;

    FBS_TRY(fbs_scene_append(player->scene, statements, "draw", &cancel));

    enum fbs_status status = validate_change(player, false);

    if (status != FBS_OK)
        fbs_scene_drop_appended(player->scene, true);
    return status;
}

void fbs_player_clear(struct fbs_player *player)
{
    fbs_scene_drop_appended(player->scene, false);
    player->revision++;
    fbs_player_invalidate(player);
}

enum fbs_status fbs_player_reclaim(struct fbs_player *player)
{
    player->revision++;
    fbs_player_invalidate(player);
    return fbs_seat_reclaim(&player->seat);
}

static enum fbs_status paint_output(struct fbs_player *player, int index)
{
    struct fbs_display *display = player->seat.display;
    struct fbs_output *output = display->outputs[index];
    struct fbs_output_frame *frame = &player->frames[index];

    /* A frame goes out twice after a change of mode, and otherwise once at most. */
    while (!output->flipping) {
        frame->retired = frame->presented;
        sync_outputs(player);
        if (!frame->due && frame->drawn > frame->presented)
            break;

        enum fbs_status status = update_frame(player, index);

        frame->due = false;
        frame->presented = frame->drawn;
        if (status == FBS_OK && frame->complete && fbs_output_is_stale(output))
            status = fbs_output_frame_render(frame, output);
        if (!frame->complete || !fbs_output_is_stale(output)) {
            frame->retired = frame->drawn;
            return status;
        }
        FBS_TRY(fbs_display_present(display, output));
        player->frame_count++;
        player->seat.warned = false;
    }
    return FBS_OK;
}

enum fbs_status fbs_player_paint(struct fbs_player *player)
{
    enum fbs_status result = FBS_OK;

    for (int i = 0; fbs_seat_is_ready(&player->seat) && i < count_outputs(player); i++) {
        enum fbs_status status = paint_output(player, i);

        if (status == FBS_ERROR_DEVICE || status == FBS_ERROR_INTERRUPTED)
            return status;
        /* The scene may still be drawable at another output's size. */
        if (status != FBS_OK)
            result = status;
    }
    return result;
}

void fbs_player_paint_or_warn(struct fbs_player *player)
{
    enum fbs_status status = fbs_player_paint(player);
    bool complete = true;

    if (status == FBS_ERROR_DEVICE) {
        fbs_seat_recover(&player->seat);
    } else if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED) {
        if (player->draw_status == FBS_OK)
            fbs_warn("keeping the last picture: %s", fbs_error_message());
        player->draw_status = status;
        snprintf(player->draw_error, sizeof player->draw_error, "%s", fbs_error_message());
    }
    for (int i = 0; i < count_outputs(player); i++)
        complete &= player->frames[i].complete;
    if (complete)
        player->draw_status = FBS_OK;
}

bool fbs_player_is_done_with(const struct fbs_player *player, uint64_t revision)
{
    for (int i = 0; fbs_seat_is_ready(&player->seat) && i < count_outputs(player); i++)
        if (player->frames[i].retired < revision)
            return false;
    return true;
}

enum fbs_status fbs_player_draw_status(const struct fbs_player *player)
{
    if (player->draw_status == FBS_OK || !fbs_seat_is_ready(&player->seat))
        return FBS_OK;
    return fbs_fail(player->draw_status, "%s\nthe change is stored, but the last picture stays",
                    player->draw_error);
}

static enum fbs_status draw_again(struct fbs_player *player, struct fbs_surface *picture)
{
    struct fbs_output_frame *frame = &player->frames[0];

    /* Nothing keeps the frame up to date while the screen is not ours. */
    if (!fbs_seat_is_ready(&player->seat) || !frame->complete)
        frame->current = false;

    enum fbs_status status = update_frame(player, 0);

    /* After a failure the next paint draws it again, and reports that failure. */
    frame->current = status == FBS_OK;
    return status == FBS_OK ? fbs_canvas_render(frame->canvas, picture) : status;
}

enum fbs_status fbs_player_capture(struct fbs_player *player, struct fbs_surface *picture)
{
    if (count_outputs(player) == 0)
        return fbs_fail(FBS_ERROR_DEVICE, "there is no display to take a picture of");

    const struct fbs_surface *screen = &player->seat.display->outputs[0]->surface;
    struct fbs_box size = fbs_surface_upright_box(screen);

    /* Video memory is never read, but ordinary memory tells best what was really painted. */
    if (fbs_display_wants_memory(&player->seat.options) && fbs_seat_is_ready(&player->seat) &&
        screen->rotation == 0) {
        *picture = *screen;
        picture->allocation = NULL;
        return FBS_OK;
    }
    FBS_TRY(fbs_surface_init(picture, NULL, fbs_layout_row_bytes(&screen->layout, size.x1), size.x1,
                             size.y1, &screen->layout));
    picture->dither = screen->dither;
    picture->pixels = picture->allocation = fbs_allocate(size.y1, picture->stride);

    enum fbs_status status = picture->pixels ? draw_again(player, picture) : FBS_ERROR_MEMORY;

    if (status != FBS_OK)
        free(picture->pixels);
    return status;
}
