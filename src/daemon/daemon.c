#include "daemon/daemon.h"

#include <errno.h>
#include <poll.h>
#include <string.h>

#include "base/error.h"
#include "canvas/canvas.h"
#include "daemon/guard.h"
#include "daemon/seat.h"
#include "daemon/signals.h"
#include "daemon/view.h"

/* Times are nanoseconds of CLOCK_MONOTONIC. */
#define SECOND INT64_C(1000000000)
#define NEVER INT64_MAX

/* Nothing announces that a rival has let go, or that udev has granted access to a new card. */
#define RETRY_PERIOD (SECOND / 4)

struct fbs_daemon {
    const struct fbs_daemon_options *options;
    struct fbs_scene *scene;
    struct fbs_guard guard;
    struct fbs_seat seat;
    struct fbs_view views[FBS_MAX_OUTPUTS]; /* in the order of the outputs */
    unsigned generation;                    /* of the seat, when the views were matched to it */
    int signal_fd;
    int64_t started, last_tick, next_tick, next_retry;
    bool scene_failing;
    bool quitting;
};

static int64_t read_clock(clockid_t clock)
{
    struct timespec time = {0};

    clock_gettime(clock, &time);
    return time.tv_sec * SECOND + time.tv_nsec;
}

static int64_t now(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

/* Has the scene drawn again for each output, as soon as that can take a frame. */
static void invalidate(struct fbs_daemon *daemon)
{
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++)
        daemon->views[i].current = false;
}

enum fbs_status fbs_daemon_set(struct fbs_daemon *daemon, const struct fbs_setting *settings,
                               size_t count)
{
    FBS_TRY(fbs_scene_set_all(daemon->scene, settings, count));
    invalidate(daemon);
    return FBS_OK;
}

bool fbs_daemon_has_variable(const struct fbs_daemon *daemon, const char *name)
{
    return fbs_scene_has_variable(daemon->scene, name);
}

void fbs_daemon_quit(struct fbs_daemon *daemon, bool keep)
{
    daemon->quitting = true;
    if (keep && daemon->seat.display)
        daemon->seat.display->options.lasting = true;
}

static enum fbs_status update_view(struct fbs_daemon *daemon, int index)
{
    struct fbs_view *view = &daemon->views[index];

    if (view->current)
        return FBS_OK;
    if (daemon->started)
        fbs_scene_set_time(daemon->scene, (double)(now() - daemon->started) / SECOND);
    return fbs_view_update(view, daemon->scene, daemon->options->threads,
                           daemon->seat.display->outputs[index]);
}

static enum fbs_status paint_output(struct fbs_daemon *daemon, int index)
{
    struct fbs_display *display = daemon->seat.display;
    struct fbs_output *output = display->outputs[index];
    struct fbs_view *view = &daemon->views[index];

    /* Twice after a change of mode, and otherwise once at most. */
    while (!output->flipping) {
        FBS_TRY(update_view(daemon, index));
        if (!view->complete || !fbs_output_is_stale(output))
            break;
        FBS_TRY(fbs_view_render(view, output));
        FBS_TRY(fbs_display_present(display, output));
        daemon->seat.warned = daemon->scene_failing = false;
    }
    return FBS_OK;
}

/* Brings every output that can take a frame up to date. Only the display fails with DEVICE. */
static enum fbs_status paint(struct fbs_daemon *daemon)
{
    struct fbs_seat *seat = &daemon->seat;
    enum fbs_status result = FBS_OK;

    if (daemon->generation != seat->generation)
        invalidate(daemon);
    daemon->generation = seat->generation;
    for (int i = 0; fbs_seat_is_ready(seat) && i < seat->display->output_count; i++) {
        enum fbs_status status = paint_output(daemon, i);

        if (status == FBS_ERROR_DEVICE)
            return status;
        /* The scene may still be drawable at another output's size. */
        if (status != FBS_OK)
            result = status;
    }
    return result;
}

static void paint_or_warn(struct fbs_daemon *daemon)
{
    enum fbs_status status = paint(daemon);

    if (status == FBS_ERROR_DEVICE) {
        fbs_seat_recover(&daemon->seat);
    } else if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED) {
        if (!daemon->scene_failing)
            fbs_warn("keeping the last picture: %s", fbs_error_message());
        daemon->scene_failing = true;
    }
}

/* When the picture may next change by itself. */
static int64_t find_next_tick(const struct fbs_daemon *daemon)
{
    enum fbs_motion motion = FBS_MOTION_NONE;

    for (int i = 0; i < daemon->seat.display->output_count; i++)
        if (daemon->views[i].motion > motion)
            motion = daemon->views[i].motion;
    if (motion == FBS_MOTION_TIME)
        return daemon->last_tick + SECOND / daemon->options->fps;
    if (motion == FBS_MOTION_CLOCK)
        return now() + SECOND - read_clock(CLOCK_REALTIME) % SECOND;
    return NEVER;
}

/* Sets the timers that are needed and clears the rest, so that an idle daemon never wakes. */
static int64_t schedule(struct fbs_daemon *daemon)
{
    if (!fbs_seat_is_ready(&daemon->seat))
        daemon->next_tick = NEVER;
    else if (daemon->next_tick == NEVER)
        daemon->next_tick = find_next_tick(daemon);

    if (!fbs_seat_is_waiting(&daemon->seat))
        daemon->next_retry = NEVER;
    else if (daemon->next_retry == NEVER)
        daemon->next_retry = now() + RETRY_PERIOD;
    return daemon->next_tick < daemon->next_retry ? daemon->next_tick : daemon->next_retry;
}

static void on_timers(struct fbs_daemon *daemon)
{
    int64_t time = now();

    if (time >= daemon->next_tick) {
        /* Counting from the deadline keeps the rate; a frame that was missed is not made up. */
        bool late = time - daemon->next_tick > SECOND / daemon->options->fps;

        daemon->last_tick = late ? time : daemon->next_tick;
        daemon->next_tick = NEVER;
        invalidate(daemon);
    }
    if (time >= daemon->next_retry) {
        daemon->next_retry = NEVER;
        if (fbs_seat_is_waiting(&daemon->seat))
            fbs_seat_acquire(&daemon->seat);
    }
}

static void on_signals(struct fbs_daemon *daemon)
{
    struct fbs_signals signals = fbs_signals_read(daemon->signal_fd);

    daemon->quitting |= signals.quit;
    if (signals.leave_terminal)
        fbs_seat_on_leave(&daemon->seat);
    else if (signals.enter_terminal && !fbs_seat_is_ready(&daemon->seat))
        fbs_seat_on_enter(&daemon->seat);
}

/* Waits for events and handles them. Painting comes after all of them, so that they are merged. */
static enum fbs_status handle_events(struct fbs_daemon *daemon)
{
    enum { DISPLAY, HOTPLUG, SIGNALS, FEEDS, SOURCES = FEEDS + FBS_MAX_FEEDS };
    struct fbs_seat *seat = &daemon->seat;
    struct pollfd sources[SOURCES] = {
        [DISPLAY] = {fbs_seat_is_ready(seat) ? seat->display->event_fd : -1, POLLIN, 0},
        [HOTPLUG] = {seat->hotplug_fd, POLLIN, 0},
        [SIGNALS] = {daemon->signal_fd, POLLIN, 0},
    };
    int64_t deadline = schedule(daemon);
    int64_t left = deadline - now();
    struct timespec timeout = {0};

    struct fbs_feed *const *feeds = daemon->options->feeds;

    for (int i = 0; i < FBS_MAX_FEEDS; i++)
        sources[FEEDS + i] = (struct pollfd){feeds[i] ? feeds[i]->fd : -1, POLLIN, 0};
    if (left > 0 && deadline != NEVER)
        timeout = (struct timespec){(time_t)(left / SECOND), (long)(left % SECOND)};
    if (ppoll(sources, SOURCES, deadline == NEVER ? NULL : &timeout, NULL) < 0 && errno != EINTR)
        return fbs_fail(FBS_ERROR_IO, "cannot wait for events: %s", strerror(errno));

    /* The display first, since the others may close it. */
    if (sources[DISPLAY].revents && fbs_display_dispatch(seat->display) != FBS_OK)
        fbs_seat_recover(seat);
    if (sources[HOTPLUG].revents)
        fbs_seat_on_hotplug(seat);
    if (sources[SIGNALS].revents)
        on_signals(daemon);
    for (int i = 0; i < FBS_MAX_FEEDS; i++)
        if (sources[FEEDS + i].revents)
            feeds[i]->read(feeds[i], daemon);
    on_timers(daemon);
    return FBS_OK;
}

static enum fbs_status show_first_frame(struct fbs_daemon *daemon)
{
    struct fbs_seat *seat = &daemon->seat;

    double patience = daemon->options->wait * SECOND;
    int64_t start = now();
    enum fbs_status status =
        fbs_seat_open(seat, &daemon->options->display, daemon->guard.vt, daemon->options->tty);

    while (status == FBS_ERROR_DEVICE && (double)(now() - start) < patience) {
        seat->warned = true;
        FBS_TRY(handle_events(daemon));
        if (daemon->quitting)
            return FBS_ERROR_INTERRUPTED;
        status = seat->display ? FBS_OK : fbs_display_open(&seat->options, &seat->display);
    }
    FBS_TRY(status);
    /* A scene that cannot be drawn must fail while the screen is still untouched. */
    for (int i = 0; i < seat->display->output_count; i++) {
        FBS_TRY(update_view(daemon, i));
        FBS_TRY(fbs_canvas_check(daemon->views[i].canvas));
    }
    FBS_TRY(fbs_seat_take(seat));
    FBS_TRY(paint(daemon));
    daemon->started = daemon->last_tick = now();
    return FBS_OK;
}

static enum fbs_status serve(struct fbs_daemon *daemon)
{
    FBS_TRY(show_first_frame(daemon));
    if (daemon->options->display.lasting) {
        if (!fbs_display_keeps_picture(daemon->seat.display))
            fbs_warn("the picture cannot stay on %s once fbscene exits; leave out --once",
                     daemon->seat.display->path);
        return FBS_OK;
    }
    for (;;) {
        FBS_TRY(handle_events(daemon));
        if (daemon->quitting)
            return FBS_OK;
        paint_or_warn(daemon);
    }
}

static enum fbs_status serve_and_restore(struct fbs_daemon *daemon)
{
    FBS_TRY(fbs_signals_open(daemon->guard.vt, &daemon->signal_fd));

    struct fbs_feed *const *feeds = daemon->options->feeds;
    enum fbs_status status = FBS_OK;
    int opened = 0;

    while (opened < FBS_MAX_FEEDS &&
           (!feeds[opened] || (status = feeds[opened]->open(feeds[opened])) == FBS_OK))
        opened++;
    if (status == FBS_OK) {
        status = serve(daemon);
        fbs_seat_close(&daemon->seat);
    }
    while (opened-- > 0)
        if (feeds[opened])
            feeds[opened]->close(feeds[opened]);
    fbs_signals_close(daemon->signal_fd);
    for (int i = 0; i < FBS_MAX_OUTPUTS; i++)
        fbs_view_finish(&daemon->views[i]);
    /* Only a signal to quit interrupts a frame. */
    return status == FBS_ERROR_INTERRUPTED ? FBS_OK : status;
}

enum fbs_status fbs_daemon_run(const struct fbs_daemon_options *options, struct fbs_scene **scene)
{
    struct fbs_daemon daemon = {
        .options = options, .scene = *scene, .next_tick = NEVER, .next_retry = NEVER};

    FBS_TRY(fbs_guard_init(&daemon.guard));
    if (!options->display.lasting && !fbs_display_wants_memory(&options->display))
        fbs_guard_start(&daemon.guard);

    enum fbs_status status = serve_and_restore(&daemon);

    fbs_guard_finish(&daemon.guard);
    return status;
}
