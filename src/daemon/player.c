#include "daemon/player.h"

#include "base/memory.h"
#include "render/render.h"

/* The size at which changes are evaluated while there is no screen. */
#define DEFAULT_SCREEN ((struct fbs_box){0, 0, 640, 480})

static int count_outputs(const struct fbs_player *player)
{
    return player->seat.output_count;
}

static struct fbs_box find_screen(const struct fbs_player *player, int index)
{
    if (count_outputs(player) == 0)
        return DEFAULT_SCREEN;
    return fbs_surface_upright_box(&player->seat.outputs[index]->surface);
}

void fbs_player_update_time(struct fbs_player *player)
{
    int64_t now = fbs_now();

    player->evaluated_at = player->held_at ? player->held_at : now;
    fbs_scene_shift_clock(player->scene, (double)(player->evaluated_at - now) / FBS_SECOND);
    if (player->started)
        fbs_scene_set_time(player->scene,
                           (double)(player->evaluated_at - player->started) / FBS_SECOND);
}

void fbs_wait_finish(struct fbs_wait *wait)
{
    fbs_scene_destroy(wait->scene);
    *wait = (struct fbs_wait){0};
}

enum fbs_status fbs_player_postpone(struct fbs_player *player, struct fbs_wait *wait)
{
    wait->postponed = player->has_postponed = true;
    wait->round = player->retry_round;
    return fbs_fail(FBS_ERROR_INTERRUPTED, "the change waits for an image");
}

void fbs_player_look_ahead(struct fbs_player *player, int64_t time)
{
    fbs_player_update_time(player);
    for (int i = 0; i < count_outputs(player); i++)
        fbs_scene_look_ahead(player->scene, find_screen(player, i),
                             (double)(time - player->evaluated_at) / FBS_SECOND,
                             &player->options.cancel);
}

void fbs_player_finish(struct fbs_player *player)
{
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++)
        fbs_output_frame_finish(&player->frames[i]);
    fbs_scene_destroy(player->options.overlay);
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
    fbs_player_update_time(player);
    frame->drawn = player->revision;
    return fbs_output_frame_update(frame, player->scene, &player->options,
                                   player->seat.outputs[index]);
}

/* Unless `whole`, only the damage is checked, and the next frame reuses that work. */
static enum fbs_status dry_run(struct fbs_player *player, bool whole)
{
    struct fbs_cancel_check cancel = player->options.cancel;

    if (!player->options.background)
        FBS_TRY(fbs_scene_load_images(player->scene, find_screen(player, 0), &cancel));
    if (count_outputs(player) == 0) {
        FBS_TRY(fbs_output_frame_record(&player->frames[0], player->scene, &player->options,
                                        DEFAULT_SCREEN));
        return fbs_canvas_check(player->frames[0].canvas);
    }
    for (int i = 0; i < count_outputs(player); i++) {
        const struct fbs_region *damage = fbs_output_buffer_damage(player->seat.outputs[i]);
        struct fbs_output_frame *frame = &player->frames[i];

        frame->current = false;
        FBS_TRY(update_frame(player, i));
        if (frame->complete)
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

static enum fbs_image_lack find_lack(const struct fbs_player *player)
{
    enum fbs_image_lack lack = FBS_LACK_NOTHING;

    for (int i = 0; i < fbs_max(count_outputs(player), 1); i++)
        if (player->frames[i].lack > lack)
            lack = player->frames[i].lack;
    return lack;
}

struct change {
    struct fbs_player *player;
    struct fbs_wait *wait;
    bool is_set;
};

/*
 * After a dry run. A change waits only for the images that it needed at its first try. Otherwise
 * one whose names also depend on the time could wait for ever.
 */
static enum fbs_status await_images(const struct change *change)
{
    struct fbs_player *player = change->player;
    struct fbs_wait *wait = change->wait;
    enum fbs_image_lack lack = find_lack(player);
    bool ready = true;

    if (!change->is_set)
        FBS_TRY(fbs_scene_queue_images(player->scene, find_screen(player, 0), &ready));
    if (!wait->tried) {
        wait->first_tried_at = player->options.background->now;
        wait->shown_lack = player->shown_lack;
    }
    wait->tried = true;
    if (lack == FBS_LACK_IMAGE || lack > wait->shown_lack)
        ready &= !fbs_scene_is_loading(player->scene, wait->first_tried_at);
    return ready ? FBS_OK : fbs_player_postpone(player, wait);
}

/* Counts a change if it can be drawn. If not, the caller undoes it. */
static enum fbs_status validate_change(void *context)
{
    const struct change *change = context;
    struct fbs_player *player = change->player;
    /* A moving picture takes new values along with its next frame, and so keeps to its rate. */
    bool can_wait_for_tick = change->is_set && fbs_player_motion(player) == FBS_MOTION_TIME;

    if (!can_wait_for_tick)
        fbs_player_invalidate(player);
    player->revision++;

    enum fbs_status status = dry_run(player, !change->is_set);

    if (status == FBS_OK && change->wait && player->options.background)
        status = await_images(change);
    for (int i = 0; status != FBS_OK && i < FBS_MAX_OUTPUTS; i++) {
        player->frames[i].current = false;
        player->frames[i].lack = player->shown_lack;
        player->frames[i].due |= !(can_wait_for_tick && change->wait && change->wait->postponed);
    }
    return status;
}

static void start_try(struct fbs_player *player, struct fbs_wait *wait)
{
    if (!wait || !wait->tried)
        fbs_scene_recheck_images(player->scene);
    if (wait)
        wait->postponed = false;
}

/* `wait` may be NULL. */
static enum fbs_status end_try(struct fbs_wait *wait, enum fbs_status status)
{
    if (wait && !wait->postponed)
        fbs_wait_finish(wait);
    return status;
}

enum fbs_status fbs_player_update(struct fbs_player *player, const struct fbs_update *update,
                                  struct fbs_wait *wait)
{
    start_try(player, wait);
    fbs_player_update_time(player);
    return end_try(wait, fbs_scene_update(player->scene, update, validate_change,
                                          &(struct change){player, wait, true}));
}

enum fbs_status fbs_player_set(struct fbs_player *player, const struct fbs_setting *settings,
                               size_t count, struct fbs_wait *wait)
{
    return fbs_player_update(player, &(struct fbs_update){.settings = settings, .count = count},
                             wait);
}

/* Exchanges the player's scene with that of `wait`, if the new one can be drawn. */
static enum fbs_status replace_scene(struct fbs_player *player, struct fbs_wait *wait, bool restart)
{
    struct fbs_scene *old = player->scene, *scene = wait->scene;
    int64_t started = player->started, held_at = player->held_at;

    fbs_player_update_time(player);
    player->scene = scene;
    if (restart && started) {
        player->started = fbs_now();
        player->held_at = 0;
    }
    fbs_player_update_time(player);

    enum fbs_status status = fbs_scene_inherit(scene, old);

    if (status == FBS_OK)
        status = validate_change(&(struct change){player, wait, false});
    if (status == FBS_OK) {
        wait->scene = old;
        player->scene_count++;
    } else {
        player->scene = old;
        player->started = started;
        player->held_at = held_at;
    }
    return status;
}

static bool has_read_scene(const struct fbs_player *player, const struct fbs_wait *wait)
{
    return wait->scene && wait->scene_count == player->scene_count;
}

/* The scene is read once, unless another has been loaded while it waited. */
static enum fbs_status try_scene(struct fbs_player *player, struct fbs_scene_source source,
                                 struct fbs_wait *wait, bool is_reload)
{
    struct fbs_cancel_check cancel = player->options.cancel;

    wait->postponed = false;
    if (!has_read_scene(player, wait)) {
        fbs_wait_finish(wait);
        wait->scene_count = player->scene_count;
        source.regular_only = true;
        source.cancel = &cancel;
        source.background = player->options.background;
        FBS_TRY(fbs_scene_read(&source, &wait->scene));
        if (is_reload)
            FBS_TRY(fbs_scene_inherit_images(wait->scene, player->scene));
    } else {
        fbs_scene_poll_images(wait->scene);
    }

    enum fbs_status status = replace_scene(player, wait, !is_reload);

    if (wait->postponed)
        fbs_scene_poll_images(wait->scene);
    return status;
}

enum fbs_status fbs_player_load(struct fbs_player *player, const char *path, struct fbs_wait *wait)
{
    char *copy = fbs_duplicate(path);

    wait->postponed = false;

    enum fbs_status status =
        end_try(wait, copy ? try_scene(player, (struct fbs_scene_source){.name = path}, wait, false)
                           : FBS_ERROR_MEMORY);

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

enum fbs_status fbs_player_reload(struct fbs_player *player, struct fbs_wait *wait)
{
    struct fbs_scene_source source = {
        .name = player->path, .on_file = on_file, .context = &player->watch};

    if (!player->path)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the scene did not come from a file; use load");
    if (!has_read_scene(player, wait))
        fbs_watch_mark_unused(&player->watch);

    enum fbs_status status = end_try(wait, try_scene(player, source, wait, true));

    player->watch.reload_failed = status != FBS_OK;
    if (status == FBS_OK)
        fbs_watch_mark_unused(&player->watch);
    if (!wait->postponed)
        snprintf(player->reload_error, sizeof player->reload_error, "%s",
                 status == FBS_OK ? "" : fbs_error_message());
    return status;
}

enum fbs_status fbs_player_append(struct fbs_player *player, const char *statements,
                                  struct fbs_wait *wait)
{
    struct fbs_cancel_check cancel = player->options.cancel;

    start_try(player, wait);

    enum fbs_status status = fbs_scene_append(player->scene, statements, "draw", &cancel);

    if (status == FBS_OK &&
        (status = validate_change(&(struct change){player, wait, false})) != FBS_OK)
        fbs_scene_drop_appended(player->scene, true);
    return end_try(wait, status);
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

void fbs_player_set_blank(struct fbs_player *player, bool blank)
{
    player->revision++;
    fbs_player_invalidate(player);
    fbs_seat_set_blank(&player->seat, blank);
}

static enum fbs_status paint_output(struct fbs_player *player, int index)
{
    struct fbs_output *output = player->seat.outputs[index];
    struct fbs_output_frame *frame = &player->frames[index];

    /* A frame goes out twice after a change of mode, and otherwise once at most. */
    while (!output->flipping) {
        frame->retired = frame->presented;
        sync_outputs(player);
        if (!frame->due && frame->drawn > frame->presented)
            break;

        enum fbs_status status = update_frame(player, index);

        frame->due = false;
        if (status == FBS_OK && frame->lack == FBS_LACK_IMAGE)
            break;
        frame->presented = frame->drawn;
        if (status == FBS_OK && frame->complete && fbs_output_is_stale(output))
            status = fbs_output_frame_render(frame, output);
        if (!frame->complete || !fbs_output_is_stale(output)) {
            frame->retired = frame->drawn;
            return status;
        }
        FBS_TRY(fbs_seat_present(&player->seat, output));
        if (player->generation != player->seat.generation)
            break;
        player->frame_count++;
    }
    return FBS_OK;
}

enum fbs_status fbs_player_paint(struct fbs_player *player)
{
    enum fbs_status result = FBS_OK;

    for (int i = 0; fbs_seat_is_showing(&player->seat) && i < count_outputs(player); i++) {
        unsigned generation = player->seat.generation;
        enum fbs_status status = paint_output(player, i);

        if (status == FBS_ERROR_DEVICE || status == FBS_ERROR_INTERRUPTED)
            return status;
        /* The scene may still be drawable at another output's size. */
        if (status != FBS_OK)
            result = status;
        /* A card has failed or refused a mode, and the outputs are others now. */
        if (generation != player->seat.generation)
            i = -1;
    }
    return result;
}

void fbs_player_paint_or_warn(struct fbs_player *player)
{
    enum fbs_status status = fbs_player_paint(player);
    bool complete = true;

    if (status == FBS_ERROR_DEVICE) {
        fbs_seat_warn(&player->seat);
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
    /* If time went on meanwhile, the picture might always be wanting some later image. */
    player->shown_lack = fbs_seat_is_showing(&player->seat) ? find_lack(player) : FBS_LACK_NOTHING;
    player->held_at = player->shown_lack == FBS_LACK_IMAGE ? player->evaluated_at : 0;
}

bool fbs_player_is_done_with(const struct fbs_player *player, uint64_t revision)
{
    for (int i = 0; fbs_seat_is_showing(&player->seat) && i < count_outputs(player); i++)
        if (player->frames[i].retired < revision)
            return false;
    return true;
}

enum fbs_status fbs_player_draw_status(const struct fbs_player *player)
{
    if (player->draw_status == FBS_OK || !fbs_seat_is_showing(&player->seat))
        return FBS_OK;
    return fbs_fail(player->draw_status, "%s\nthe change is stored, but the last picture stays",
                    player->draw_error);
}

static enum fbs_status draw_again(struct fbs_player *player, int index, struct fbs_surface *picture)
{
    struct fbs_output_frame *frame = &player->frames[index];

    /* Nothing keeps the frame up to date while the screen is blank or not ours. */
    if (!fbs_seat_is_showing(&player->seat) || !frame->complete)
        frame->current = false;

    const struct fbs_background *background = player->options.background;

    /* There is no last picture to give instead, so this waits for any image. */
    player->options.background = NULL;

    enum fbs_status status = update_frame(player, index);

    player->options.background = background;
    /* After a failure the next paint draws it again, and reports that failure. */
    frame->current = status == FBS_OK;
    return status == FBS_OK ? fbs_canvas_render(frame->canvas, picture) : status;
}

enum fbs_status fbs_player_capture(struct fbs_player *player, int index,
                                   struct fbs_surface *picture)
{
    if (count_outputs(player) == 0)
        return fbs_fail(FBS_ERROR_DEVICE, "there is no display to take a picture of");

    const struct fbs_surface *screen = &player->seat.outputs[index]->surface;
    struct fbs_box size = fbs_surface_upright_box(screen);

    /* Video memory is never read, but ordinary memory tells best what was really painted. */
    if (fbs_display_wants_memory(&player->seat.options) && fbs_seat_is_showing(&player->seat) &&
        screen->rotation == 0) {
        *picture = *screen;
        picture->allocation = NULL;
        return FBS_OK;
    }
    FBS_TRY(fbs_surface_init(picture, NULL, fbs_layout_row_bytes(&screen->layout, size.x1), size.x1,
                             size.y1, &screen->layout));
    picture->dither = screen->dither;
    picture->palette = screen->palette;
    picture->panel_layout = screen->panel_layout;
    picture->pixels = picture->allocation = fbs_allocate(size.y1, picture->stride);

    enum fbs_status status =
        picture->pixels ? draw_again(player, index, picture) : FBS_ERROR_MEMORY;

    if (status != FBS_OK)
        free(picture->pixels);
    return status;
}
