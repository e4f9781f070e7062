#include "daemon/daemon.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "daemon/clock.h"
#include "daemon/control.h"
#include "daemon/feeds.h"
#include "daemon/guard.h"
#include "daemon/service.h"
#include "daemon/signals.h"

/* Nothing announces that a rival has let go, a successor has come, or udev has granted access. */
#define RETRY_PERIOD (FBS_SECOND / 4)

/* An editor saves in several steps, and a checkout writes several files. */
#define RELOAD_DELAY (30 * FBS_MILLISECOND)

/* How long a quit that keeps the picture waits for a frame. `ctl` gives up after five seconds. */
#define LAST_FRAME_TIME (3 * FBS_SECOND)

enum source {
    DISPLAY,
    HOTPLUG,
    SIGNALS,
    WATCH,
    FEEDS,
    CONTROL = FEEDS + FBS_MAX_FEEDS,
    SOURCES = CONTROL + FBS_CONTROL_SOURCES,
};

struct fbs_daemon {
    const struct fbs_daemon_options *options;
    struct fbs_stage stage;
    struct fbs_control control;
    struct fbs_feeds feeds;
    struct fbs_guard guard;
    int parent; /* that waits for the first frame, or -1 */
    int signal_fd;
    bool painting, gave_way; /* a frame is under way; it was dropped for a switch of terminals */
    bool gave_up;            /* `quit --keep` has waited for a frame until `give_up_at` */
    int64_t last_tick, next_tick, next_retry, next_reload, give_up_at;
};

enum fbs_status fbs_daemon_set(struct fbs_daemon *daemon, const struct fbs_setting *settings,
                               size_t count)
{
    return fbs_stage_set(&daemon->stage, settings, count);
}

bool fbs_daemon_has_variable(const struct fbs_daemon *daemon, const char *name)
{
    return fbs_scene_has_variable(daemon->stage.scene, name);
}

void fbs_daemon_quit(struct fbs_daemon *daemon, bool keep)
{
    if (daemon->stage.ending != FBS_ENDING_RESTORE)
        daemon->stage.ending = keep ? FBS_ENDING_KEEP : FBS_ENDING_RESTORE;
}

/* Asked every few milliseconds of a frame, or of reading a scene. */
static bool should_abandon_frame(void *context)
{
    struct fbs_daemon *daemon = context;
    struct fbs_signals signals = fbs_signals_peek();
    struct pollfd feeds[FBS_MAX_FEEDS];

    if (signals.quit)
        fbs_daemon_quit(daemon, false);
    fbs_control_listen_for_quit(&daemon->control);
    fbs_feeds_prepare(&daemon->feeds, daemon->stage.ending == FBS_ENDING_NONE, feeds);
    if (poll(feeds, FBS_MAX_FEEDS, 0) > 0)
        fbs_feeds_read(&daemon->feeds, feeds);
    if (daemon->stage.ending == FBS_ENDING_KEEP) {
        daemon->give_up_at = fbs_earlier(daemon->give_up_at, fbs_now() + LAST_FRAME_TIME);
        daemon->gave_up = fbs_now() >= daemon->give_up_at;
    }
    daemon->gave_way |= daemon->painting && signals.leave_terminal;
    return daemon->stage.ending == FBS_ENDING_RESTORE || daemon->gave_way || daemon->gave_up;
}

/* A slow frame must not keep the user from another terminal. It is drawn anew afterwards. */
static void paint(struct fbs_daemon *daemon)
{
    daemon->painting = true;
    fbs_stage_paint_or_warn(&daemon->stage);
    if (daemon->gave_way)
        fbs_stage_invalidate(&daemon->stage);
    daemon->painting = daemon->gave_way = false;
}

/* When the picture may next change by itself. */
static int64_t find_next_tick(const struct fbs_daemon *daemon)
{
    enum fbs_motion motion = fbs_stage_motion(&daemon->stage);

    if (motion == FBS_MOTION_TIME)
        return daemon->last_tick + FBS_SECOND / daemon->options->fps;
    if (motion == FBS_MOTION_CLOCK) {
        int64_t past = fbs_read_clock(CLOCK_REALTIME) % FBS_SECOND;

        return fbs_now() + FBS_SECOND - past;
    }
    return FBS_NEVER;
}

/* Sets the timers that are needed and clears the rest, so that an idle daemon never wakes. */
static int64_t schedule(struct fbs_daemon *daemon)
{
    const struct fbs_seat *seat = &daemon->stage.seat;

    if (fbs_seat_is_ready(seat))
        daemon->next_tick = fbs_earlier(daemon->next_tick, find_next_tick(daemon));
    else
        daemon->next_tick = FBS_NEVER;

    if (fbs_seat_is_waiting(seat) || daemon->stage.ending == FBS_ENDING_KEEP)
        daemon->next_retry = fbs_earlier(daemon->next_retry, fbs_now() + RETRY_PERIOD);
    else
        daemon->next_retry = FBS_NEVER;
    if (daemon->feeds.has_news)
        return 0;
    return fbs_earlier(daemon->next_tick, fbs_earlier(daemon->next_retry, daemon->next_reload));
}

static void on_timers(struct fbs_daemon *daemon)
{
    struct fbs_stage *stage = &daemon->stage;
    int64_t time = fbs_now();

    if (time >= daemon->next_tick) {
        /* Counting from the deadline keeps the rate; a frame that was missed is not made up. */
        bool late = time - daemon->next_tick > FBS_SECOND / daemon->options->fps;

        daemon->last_tick = late ? time : daemon->next_tick;
        daemon->next_tick = FBS_NEVER;
        fbs_stage_invalidate(stage);
    }
    if (time >= daemon->next_retry) {
        daemon->next_retry = FBS_NEVER;
        if (fbs_seat_is_waiting(&stage->seat))
            fbs_seat_acquire(&stage->seat);
    }
    if (time >= daemon->next_reload) {
        daemon->next_reload = FBS_NEVER;
        if (stage->ending == FBS_ENDING_NONE && fbs_stage_reload(stage) != FBS_OK &&
            stage->ending == FBS_ENDING_NONE)
            fbs_warn("keeping the last scene: %s", fbs_error_message());
    }
}

static void on_signals(struct fbs_daemon *daemon)
{
    struct fbs_seat *seat = &daemon->stage.seat;
    struct fbs_signals signals = fbs_signals_read(daemon->signal_fd);

    if (signals.quit)
        fbs_daemon_quit(daemon, false);
    if (signals.leave_terminal)
        fbs_seat_on_leave(seat);
    else if (signals.enter_terminal && !fbs_seat_is_ready(seat))
        fbs_seat_on_enter(seat);
}

static enum fbs_status await_events(struct fbs_daemon *daemon, struct pollfd sources[SOURCES])
{
    const struct fbs_seat *seat = &daemon->stage.seat;
    int fds[FEEDS] = {
        [DISPLAY] = fbs_seat_is_ready(seat) ? seat->display->event_fd : -1,
        [HOTPLUG] = seat->hotplug_fd,
        [SIGNALS] = daemon->signal_fd,
        [WATCH] = daemon->stage.watch.fd,
    };

    for (int i = 0; i < FEEDS; i++)
        sources[i] = (struct pollfd){fds[i], POLLIN, 0};
    fbs_feeds_prepare(&daemon->feeds, daemon->stage.ending == FBS_ENDING_NONE, sources + FEEDS);

    int64_t deadline =
        fbs_earlier(schedule(daemon), fbs_control_prepare(&daemon->control, sources + CONTROL));
    int64_t left = deadline - fbs_now();
    struct timespec timeout = {0};

    if (left > 0 && deadline != FBS_NEVER)
        timeout = (struct timespec){(time_t)(left / FBS_SECOND), (long)(left % FBS_SECOND)};
    if (ppoll(sources, SOURCES, deadline == FBS_NEVER ? NULL : &timeout, NULL) < 0 &&
        errno != EINTR)
        return fbs_fail(FBS_ERROR_IO, "cannot wait for events: %s", strerror(errno));
    return FBS_OK;
}

/* Waits for events and handles them. Painting comes after all of them, so that they are merged. */
static enum fbs_status handle_events(struct fbs_daemon *daemon)
{
    struct fbs_stage *stage = &daemon->stage;
    struct pollfd sources[SOURCES];

    fbs_watch_follow(&stage->watch, stage->scene);
    FBS_TRY(await_events(daemon, sources));
    /* The display first, since the others may close it. */
    if (sources[DISPLAY].revents && fbs_display_dispatch(stage->seat.display) != FBS_OK)
        fbs_seat_recover(&stage->seat);
    if (sources[HOTPLUG].revents)
        fbs_seat_on_hotplug(&stage->seat);
    if (sources[SIGNALS].revents)
        on_signals(daemon);
    if (sources[WATCH].revents && fbs_watch_read(&stage->watch))
        daemon->next_reload = fbs_earlier(daemon->next_reload, fbs_now() + RELOAD_DELAY);
    fbs_feeds_read(&daemon->feeds, sources + FEEDS);
    fbs_feeds_apply(&daemon->feeds);
    fbs_control_serve(&daemon->control, sources + CONTROL);
    on_timers(daemon);
    return stage->ending == FBS_ENDING_RESTORE ? FBS_ERROR_INTERRUPTED : FBS_OK;
}

static enum fbs_status await_display(struct fbs_daemon *daemon)
{
    struct fbs_seat *seat = &daemon->stage.seat;
    enum fbs_status status = fbs_display_open(&seat->options, &seat->display);
    int64_t start = fbs_now();

    if (status != FBS_ERROR_DEVICE || daemon->options->wait == 0)
        return status;
    /* The rest of the boot, which may be what loads the driver, must not wait for us. */
    fbs_service_notify("READY=1\nSTATUS=Waiting for a display");
    seat->warned = true;
    while (!fbs_seat_is_ready(seat)) {
        if (!seat->released && (double)(fbs_now() - start) / FBS_SECOND >= daemon->options->wait)
            return seat->display ? fbs_display_resume(seat->display)
                                 : fbs_display_open(&seat->options, &seat->display);
        fbs_control_answer(&daemon->control);
        FBS_TRY(handle_events(daemon));
        if (daemon->stage.ending != FBS_ENDING_NONE)
            return FBS_ERROR_INTERRUPTED;
    }
    return FBS_OK;
}

static bool draws_once(const struct fbs_daemon_options *options)
{
    bool fed = false;

    for (int i = 0; i < FBS_MAX_FEEDS; i++)
        fed |= options->feeds[i] != NULL;
    return options->display.persistent && !fed;
}

static enum fbs_status show_first_frame(struct fbs_daemon *daemon)
{
    struct fbs_stage *stage = &daemon->stage;

    FBS_TRY(await_display(daemon));
    /* A scene that cannot be drawn must fail while the screen is still untouched. */
    FBS_TRY(fbs_stage_rehearse(stage));
    FBS_TRY(fbs_seat_take(&stage->seat));
    FBS_TRY(fbs_stage_paint(stage));
    stage->started = daemon->last_tick = fbs_now();
    if (draws_once(daemon->options) && !fbs_display_keeps_picture(stage->seat.display))
        fbs_warn("the picture cannot stay on %s once fbscene exits; leave out --once",
                 stage->seat.display->path);
    fbs_service_notify("READY=1\nSTATUS=Showing the scene");
    if (daemon->parent >= 0)
        fbs_service_detach(daemon->parent);
    return FBS_OK;
}

static enum fbs_status open_inputs(struct fbs_daemon *daemon)
{
    const struct fbs_daemon_options *options = daemon->options;

    FBS_TRY(fbs_control_open(&daemon->control, &options->socket, &daemon->stage));
    if (options->path && !(daemon->stage.path = fbs_duplicate(options->path)))
        return FBS_ERROR_MEMORY;
    if (options->watch)
        FBS_TRY(fbs_watch_open(&daemon->stage.watch));
    fbs_watch_follow(&daemon->stage.watch, daemon->stage.scene);
    return fbs_feeds_open(&daemon->feeds);
}

/* The socket last: its closing tells `ctl quit` that a successor may start. */
static void close_inputs(struct fbs_daemon *daemon)
{
    fbs_feeds_close(&daemon->feeds);
    fbs_control_close(&daemon->control);
}

static enum fbs_status hand_over(struct fbs_daemon *daemon)
{
    struct fbs_seat *seat = &daemon->stage.seat;

    fbs_seat_release(seat);
    close_inputs(daemon);
    while (fbs_seat_holds_picture(seat))
        FBS_TRY(handle_events(daemon));
    /* A return to text mode would put the console on screen, even over another master. */
    seat->vt->handed_over = daemon->guard.pid && !seat->away && fbs_vt_is_ours(seat->vt);
    return FBS_OK;
}

/* INTERRUPTED means that it was told to quit. */
static enum fbs_status serve(struct fbs_daemon *daemon)
{
    struct fbs_stage *stage = &daemon->stage;

    FBS_TRY(show_first_frame(daemon));
    if (draws_once(daemon->options))
        return FBS_OK;
    for (;;) {
        fbs_control_answer(&daemon->control);
        if (stage->ending == FBS_ENDING_KEEP && !daemon->feeds.has_news &&
            fbs_stage_has_settled(stage, stage->revision))
            return hand_over(daemon);
        FBS_TRY(handle_events(daemon));
        paint(daemon);
        if (stage->ending == FBS_ENDING_RESTORE)
            return FBS_ERROR_INTERRUPTED;
        /* Unanswered: the changes that were waiting for this frame have not been shown. */
        if (daemon->gave_up)
            return hand_over(daemon);
    }
}

static enum fbs_status serve_and_restore(struct fbs_daemon *daemon)
{
    const struct fbs_daemon_options *options = daemon->options;
    struct fbs_seat *seat = &daemon->stage.seat;

    FBS_TRY(fbs_signals_open(daemon->guard.vt, &daemon->signal_fd));

    enum fbs_status status = open_inputs(daemon);

    if (status == FBS_OK) {
        status = fbs_seat_open(seat, &options->display, daemon->guard.vt, options->tty);
        if (status == FBS_OK)
            status = serve(daemon);
        fbs_seat_close(seat);
    }
    /* Turning clients away has messages of its own. */
    char cause[FBS_MESSAGE_SIZE];

    snprintf(cause, sizeof cause, "%s", fbs_error_message());
    close_inputs(daemon);
    fbs_signals_close(daemon->signal_fd);
    return status == FBS_ERROR_INTERRUPTED ? FBS_OK : fbs_fail(status, "%s", cause);
}

enum fbs_status fbs_daemon_run(const struct fbs_daemon_options *options, struct fbs_scene **scene)
{
    struct fbs_daemon daemon = {
        .options = options,
        .stage = {.scene = *scene,
                  .watch.fd = -1,
                  .painting = {options->threads, should_abandon_frame, &daemon}},
        .feeds = {.list = options->feeds, .daemon = &daemon},
        .parent = -1,
        .next_tick = FBS_NEVER,
        .next_retry = FBS_NEVER,
        .next_reload = FBS_NEVER,
        .give_up_at = FBS_NEVER,
    };

    /* First, because the right to become a card's master again stays with whoever opened it. */
    if (options->daemonize)
        FBS_TRY(fbs_service_fork(&daemon.parent));
    FBS_TRY(fbs_guard_init(&daemon.guard));
    if (!options->display.persistent && !fbs_display_wants_memory(&options->display))
        fbs_guard_start(&daemon.guard);

    enum fbs_status status = serve_and_restore(&daemon);

    *scene = daemon.stage.scene;
    fbs_watch_close(&daemon.stage.watch);
    fbs_stage_finish(&daemon.stage);
    fbs_guard_finish(&daemon.guard);
    return status;
}
