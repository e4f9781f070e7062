#include "daemon/daemon.h"

#include "base/feature.h"
#include "base/memory.h"
#include "daemon/control/server.h"
#include "daemon/frame_timer.h"
#include "daemon/input_devices.h"
#include "daemon/interaction.h"
#include "daemon/json_watch.h"
#include "daemon/plymouth/server.h"
#include "daemon/preloader.h"
#include "daemon/preview.h"
#include "daemon/service.h"
#include "daemon/signals.h"
#include "daemon/splash/fifo.h"
#include "daemon/state_file.h"
#include "display/memory.h"
#include "display/vt_guard.h"

/* How long a quit that keeps the picture waits for a frame. `ctl` gives up after five seconds. */
#define LAST_FRAME_TIME (3 * FBS_SECOND)

/* No event announces that a successor has shown its own picture. */
#define SUCCESSOR_POLL_PERIOD (FBS_SECOND / 4)

struct daemon {
    const struct fbs_daemon_options *options;
    enum fbs_state state;
    struct fbs_poller poller;
    struct fbs_player player;
    struct fbs_frame_timer frame_timer;
    struct fbs_preloader preloader;
    struct fbs_wait reload; /* of --watch */
    bool files_changed;     /* since that reload read the scene */
    struct fbs_json_watch json;
    struct fbs_state_file state_file;
    struct fbs_signals signals;
    struct fbs_server server;
    struct fbs_interaction interaction;
    struct fbs_input_devices devices;
    struct fbs_splash_fifo psplash, fbsplash;
    struct fbs_prompts prompts;
    struct fbs_boot boot;
    struct fbs_plymouth_server plymouth;
    struct fbs_preview *preview; /* or NULL */
    struct fbs_vt_guard guard;
    int parent; /* the pipe to the process that waits for the first frame, or -1 */
    bool painting;
    int64_t last_frame_deadline;
};

/* The cancel check of all long work: reading a scene, evaluating, rendering and screenshots. */
static bool should_cancel(void *context)
{
    struct daemon *daemon = context;

    fbs_poller_dispatch_urgent(&daemon->poller);
    fbs_server_check_for_quit(&daemon->server);
    if (daemon->state == FBS_STATE_FINISHING) {
        daemon->last_frame_deadline =
            fbs_earlier(daemon->last_frame_deadline, fbs_now() + LAST_FRAME_TIME);
        if (fbs_now() >= daemon->last_frame_deadline)
            fbs_state_advance(&daemon->state, FBS_EVENT_DONE);
    }
    if (FBS_WITH_PROMPTS && fbs_boot_is_held_up(&daemon->boot))
        return true;
    return !fbs_state_paints(daemon->state) || (daemon->painting && daemon->signals.leave_pending);
}

/* A slow frame is cancelled for a switch of terminals, and drawn again afterwards. */
static void paint(struct daemon *daemon)
{
    fbs_input_devices_sync(&daemon->devices, fbs_prompts_are_open(&daemon->prompts));
    daemon->painting = true;
    fbs_player_paint_or_warn(&daemon->player);
    daemon->painting = false;
    fbs_preview_update(daemon->preview);
    if (daemon->signals.leave_pending)
        fbs_player_invalidate(&daemon->player);
}

/* A reload that waits for images ends before the next starts, so files may change at any rate. */
static void reload_if_due(struct daemon *daemon)
{
    struct fbs_wait *wait = &daemon->reload;

    while (
        FBS_WITH_WATCH && fbs_state_takes_requests(daemon->state) &&
        (wait->postponed ? fbs_player_may_retry(&daemon->player, wait) : daemon->files_changed)) {
        daemon->files_changed &= wait->postponed;
        if (fbs_player_reload(&daemon->player, wait) != FBS_OK && !wait->postponed &&
            fbs_state_takes_requests(daemon->state))
            fbs_warn("keeping the last scene: %s", fbs_error_message());
    }
}

static void on_file_change(void *context)
{
    struct daemon *daemon = context;

    daemon->files_changed = true;
    reload_if_due(daemon);
}

/* The splash goes first, since it decides whether a prompt is in the picture or is text. */
static void sync_prompts(struct daemon *daemon)
{
    if (!FBS_WITH_PROMPTS || !fbs_state_paints(daemon->state))
        return;
    fbs_boot_sync(&daemon->boot);
    fbs_prompts_sync(&daemon->prompts);
}

static enum fbs_status dispatch(struct daemon *daemon, int64_t deadline)
{
    enum fbs_state state = daemon->state;

    if (fbs_state_paints(state))
        fbs_preloader_work(&daemon->preloader);
    fbs_watch_sync(&daemon->player.watch, daemon->player.scene);
    /* Looking ahead runs the cancel check, which may have taken a quit. */
    FBS_TRY(fbs_poller_dispatch(&daemon->poller, daemon->state == state ? deadline : 0));
    reload_if_due(daemon);
    sync_prompts(daemon);
    return FBS_OK;
}

/* The splashes come after the server, so that a request sees a value that was written before it. */
static enum fbs_status open_inputs(struct daemon *daemon)
{
    const struct fbs_daemon_options *options = daemon->options;
    struct fbs_player *player = &daemon->player;

    /* Before the socket, so that no client finds the daemon waiting for the terminal's replies. */
    if (fbs_display_wants_terminal(&options->display))
        FBS_TRY(fbs_preview_open(&daemon->poller, &daemon->interaction, &daemon->state,
                                 &daemon->preview));
    FBS_TRY(fbs_server_open(&daemon->server, &options->socket));
    fbs_interaction_open(&daemon->interaction, &daemon->poller);
    FBS_TRY(fbs_input_devices_open(&daemon->devices, &daemon->poller));
    FBS_TRY(fbs_preloader_open(&daemon->preloader, &daemon->poller, player));
    if (options->path && !(player->path = fbs_duplicate(options->path)))
        return FBS_ERROR_MEMORY;
    if (options->watch && options->json)
        FBS_TRY(fbs_json_watch_open(&daemon->json, &daemon->poller));
    if (options->watch && options->path)
        FBS_TRY(fbs_watch_open(&player->watch, &daemon->poller, on_file_change, daemon));
    fbs_watch_sync(&player->watch, player->scene);
    if (options->state_path)
        FBS_TRY(
            fbs_state_file_open(&daemon->state_file, options->state_path, &daemon->poller, player));
    if (options->psplash)
        FBS_TRY(fbs_psplash_open(&daemon->psplash, &daemon->poller));
    if (options->fbsplash)
        FBS_TRY(fbs_fbsplash_open(&daemon->fbsplash, &daemon->poller, options->fbsplash));
    if (options->boot.wanted) {
        FBS_NEEDS(PROMPTS);
        fbs_boot_open(&daemon->boot, &options->boot, options->tty, &daemon->poller);
        fbs_plymouth_server_open(&daemon->plymouth);
        FBS_TRY(fbs_plymouth_server_listen(&daemon->plymouth, options->boot.pid_file));
    }
    return FBS_OK;
}

/* The socket last: its closing tells `ctl quit` that a successor may start. */
static void close_inputs(struct daemon *daemon)
{
    fbs_state_file_close(&daemon->state_file);
    fbs_preview_close(daemon->preview);
    daemon->preview = NULL;
    fbs_splash_fifo_close(&daemon->fbsplash);
    fbs_splash_fifo_close(&daemon->psplash);
    fbs_input_devices_close(&daemon->devices);
    fbs_interaction_close(&daemon->interaction);
    fbs_prompts_close(&daemon->prompts);
    fbs_server_close(&daemon->server);
    if (FBS_WITH_PROMPTS) {
        fbs_plymouth_server_close(&daemon->plymouth);
        fbs_boot_close(&daemon->boot);
    }
    fbs_wait_finish(&daemon->reload);
    fbs_preloader_close(&daemon->preloader);
}

static enum fbs_status open_display(struct daemon *daemon)
{
    struct fbs_seat *seat = &daemon->player.seat;
    enum fbs_status status = fbs_seat_find_devices(seat);
    int64_t start = fbs_now();

    if (status != FBS_ERROR_DEVICE || daemon->options->wait == 0)
        return status;
    /* The rest of the boot, which may be what loads the driver, must not wait for us. */
    fbs_service_notify("READY=1\nSTATUS=Waiting for a display");
    seat->warned = true;
    while (daemon->state == FBS_STATE_OPENING && !fbs_seat_is_ready(seat)) {
        if (!seat->released && (double)(fbs_now() - start) / FBS_SECOND >= daemon->options->wait)
            return fbs_seat_find_devices(seat);
        fbs_server_send_deferred(&daemon->server);
        FBS_TRY(dispatch(daemon, FBS_NEVER));
    }
    return FBS_OK;
}

static enum fbs_status show_first_frame(struct daemon *daemon)
{
    const struct fbs_daemon_options *options = daemon->options;
    struct fbs_player *player = &daemon->player;

    /* A scene that cannot be drawn must fail while the screen is still untouched. */
    FBS_TRY(fbs_player_dry_run(player));
    FBS_TRY(fbs_seat_take(&player->seat));
    fbs_input_devices_sync(&daemon->devices, fbs_prompts_are_open(&daemon->prompts));
    FBS_TRY(fbs_player_paint(player));
    fbs_preview_update(daemon->preview);
    player->started = daemon->frame_timer.last_tick = fbs_now();
    fbs_preloader_start(&daemon->preloader);
    if (options->display.persistent && !options->psplash && !options->fbsplash) {
        if (!fbs_device_keeps_picture(player->seat.devices[0]))
            fbs_warn("the picture cannot stay on %s once fbscene exits; leave out --once",
                     player->seat.devices[0]->path);
        fbs_state_advance(&daemon->state, FBS_EVENT_QUIT);
    }
    fbs_service_notify("READY=1\nSTATUS=Showing the scene");
    if (daemon->parent >= 0)
        fbs_service_detach(daemon->parent);
    return FBS_OK;
}

/* A boot splash takes requests with no display, and so has no first frame to wait for. */
static void start_boot_splash(struct daemon *daemon)
{
    daemon->frame_timer.is_throttled = true;
    fbs_preloader_start(&daemon->preloader);
    sync_prompts(daemon);
    paint(daemon);
    fbs_service_notify("READY=1\nSTATUS=Serving Plymouth's protocol");
    if (daemon->parent >= 0)
        fbs_service_detach(daemon->parent);
    while (daemon->state < FBS_STATE_RUNNING)
        fbs_state_advance(&daemon->state, FBS_EVENT_DONE);
}

static bool is_up_to_date(const struct daemon *daemon)
{
    return !fbs_splash_fifo_has_values(&daemon->psplash) &&
           !fbs_splash_fifo_has_values(&daemon->fbsplash) &&
           fbs_player_is_done_with(&daemon->player, daemon->player.revision);
}

/* Painting comes after all the events of a round, so that their changes share a frame. */
static enum fbs_status serve(struct daemon *daemon)
{
    for (enum fbs_state state = daemon->state; daemon->state == state;) {
        fbs_server_send_deferred(&daemon->server);
        if (state == FBS_STATE_FINISHING && is_up_to_date(daemon))
            break;
        FBS_TRY(dispatch(daemon, FBS_NEVER));
        if (fbs_state_paints(daemon->state))
            paint(daemon);
    }
    return FBS_OK;
}

static enum fbs_status hold_picture(struct daemon *daemon)
{
    struct fbs_seat *seat = &daemon->player.seat;

    fbs_seat_release(seat);
    close_inputs(daemon);
    while (daemon->state == FBS_STATE_HOLDING && fbs_seat_holds_picture(seat))
        FBS_TRY(dispatch(daemon, fbs_now() + SUCCESSOR_POLL_PERIOD));
    /* A return to text mode would put the console on screen, even over another master. */
    seat->vt->handed_over = daemon->state == FBS_STATE_HOLDING && daemon->guard.pid &&
                            !seat->away && fbs_vt_is_ours(seat->vt);
    return FBS_OK;
}

/* Each function returns when its state's work is done, or when an event has changed the state. */
static enum fbs_status run_states(struct daemon *daemon)
{
    static enum fbs_status (*const work[])(struct daemon *) = {
        [FBS_STATE_OPENING] = open_display, [FBS_STATE_STARTING] = show_first_frame,
        [FBS_STATE_RUNNING] = serve,        [FBS_STATE_FINISHING] = serve,
        [FBS_STATE_HOLDING] = hold_picture,
    };

    for (enum fbs_state state; (state = daemon->state) != FBS_STATE_EXITING;) {
        FBS_TRY(work[state](daemon));
        if (daemon->state == state)
            fbs_state_advance(&daemon->state, FBS_EVENT_DONE);
    }
    return FBS_OK;
}

static enum fbs_status run_and_restore(struct daemon *daemon)
{
    struct fbs_seat *seat = &daemon->player.seat;

    FBS_TRY(fbs_signals_open(&daemon->signals, &daemon->poller, &daemon->state, seat));
    fbs_frame_timer_init(&daemon->frame_timer, &daemon->poller, &daemon->player,
                         daemon->options->fps);

    enum fbs_status status = open_inputs(daemon);

    if (status == FBS_OK) {
        status = fbs_seat_open(seat, &daemon->poller,
                               daemon->options->boot.wanted ? 0 : daemon->options->tty);
        if (status == FBS_OK && daemon->options->boot.wanted)
            start_boot_splash(daemon);
        if (status == FBS_OK)
            status = run_states(daemon);
        fbs_prompts_close(&daemon->prompts);
        fbs_seat_close(seat);
    }
    /* The last replies to clients overwrite the error message. */
    char cause[FBS_MESSAGE_SIZE];

    snprintf(cause, sizeof cause, "%s", fbs_error_message());
    close_inputs(daemon);
    fbs_watch_close(&daemon->player.watch);
    fbs_watch_close(&daemon->json.watch);
    FBS_TRY(fbs_signals_close(&daemon->signals));
    /* A quit interrupts a slow first frame. */
    return status == FBS_ERROR_INTERRUPTED ? FBS_OK : fbs_fail(status, "%s", cause);
}

enum fbs_status fbs_daemon_run(const struct fbs_daemon_options *options, struct fbs_scene **scene)
{
    struct daemon daemon = {
        .options = options,
        .player = {.scene = *scene,
                   .seat.options = options->display,
                   .options = {options->threads,
                               .cancel = {.should_stop = should_cancel, .context = &daemon}}},
        .server = {.listener.fd = -1,
                   .poller = &daemon.poller,
                   .player = &daemon.player,
                   .state = &daemon.state,
                   .interaction = &daemon.interaction},
        .interaction = {.player = &daemon.player,
                        .state = &daemon.state,
                        .announce = fbs_server_announce,
                        .context = &daemon.server,
                        .prompts = &daemon.prompts},
        .prompts = {.poller = &daemon.poller, .player = &daemon.player},
        .boot = {.player = &daemon.player,
                 .prompts = &daemon.prompts,
                 .state = &daemon.state,
                 .control = &daemon.server},
        .plymouth = {.poller = &daemon.poller, .boot = &daemon.boot},
        .devices = {.interaction = &daemon.interaction,
                    .forced = options->input,
                    .calibration = options->calibration,
                    .fps = options->fps},
        .json = {.player = &daemon.player, .state = &daemon.state, .path = options->json},
        .psplash = {.player = &daemon.player, .state = &daemon.state},
        .fbsplash = {.player = &daemon.player, .state = &daemon.state},
        .parent = -1,
        .last_frame_deadline = FBS_NEVER,
    };

    /* First, because the right to become a card's master again stays with whoever opened it. */
    if (options->daemonize)
        FBS_TRY(fbs_service_fork(&daemon.parent));
    FBS_TRY(fbs_vt_guard_init(&daemon.guard));
    daemon.player.seat.vt = daemon.guard.vt;
    if (!options->display.persistent && !fbs_display_wants_memory(&options->display))
        fbs_vt_guard_start(&daemon.guard);

    enum fbs_status status = run_and_restore(&daemon);

    *scene = daemon.player.scene;
    fbs_player_finish(&daemon.player);
    fbs_vt_guard_finish(&daemon.guard);
    return status;
}
