/*
 * The public display: a seat, and a thread that runs its event loop. The program's calls run that
 * loop too, so that one which presents without a pause cannot keep the thread from a switch.
 */
#include <fbscene/display.h>

#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/feature.h"
#include "base/memory.h"
#include "base/thread_pool.h"
#include "canvas/canvas.h"
#include "display/vt_relay.h"
#include "present/backlog.h"
#include "present/presenter.h"

#define MEMORY_PREFIX "memory:"

/* Only a broken driver takes this long to show a frame. */
#define FLIP_TIMEOUT (10 * FBS_SECOND)

struct fbs_display {
    /* The program's thread alone changes these. */
    char *path;
    int width, height;
    int event_fd; /* an eventfd, readable while `has_event` */
    int wake_fd;  /* an eventfd, which has the thread look at the poller's sources afresh */
    pthread_t thread;
    bool has_thread, has_terminal;
    struct fbs_presenter presenter;
    struct fbs_input_event latest; /* holds the name of the key that was given out last */

    pthread_mutex_t lock; /* for all the rest */
    bool closing;
    struct fbs_poller poller;
    struct fbs_seat seat;
    struct fbs_vt no_terminal;
    struct fbs_vt_relay relay;
    struct fbs_event_source input_source;
    struct fbs_backlog backlog;
    unsigned generation; /* of the seat, when it was last looked at */
    bool needs_redraw, told_hidden, has_event;
};

/* A terminal has one owner. */
static atomic_bool terminal_in_use;

static bool is_hidden(const struct fbs_display *display)
{
    return !fbs_seat_is_ready(&display->seat) || display->seat.output_count == 0;
}

static void read_size(struct fbs_display *display)
{
    struct fbs_box size = fbs_surface_upright_box(&display->seat.outputs[0]->surface);

    display->width = size.x1;
    display->height = size.y1;
}

static void configure_input(struct fbs_display *display)
{
    struct fbs_input_setup setup = {.grab = true, .terminal = display->seat.vt->number};

    if (!display->seat.input)
        return;
    if (!is_hidden(display)) {
        const struct fbs_surface *surface = &display->seat.outputs[0]->surface;
        struct fbs_box size = fbs_surface_upright_box(surface);

        setup.active = true;
        setup.width = size.x1;
        setup.height = size.y1;
        setup.rotation = surface->rotation;
    }
    fbs_input_configure(display->seat.input, &setup);
}

static void follow_seat(struct fbs_display *display)
{
    if (display->generation == display->seat.generation)
        return;
    display->generation = display->seat.generation;
    for (int i = 0; i < display->seat.output_count; i++)
        display->needs_redraw |= fbs_output_is_stale(display->seat.outputs[i]);
    configure_input(display);
    eventfd_write(display->wake_fd, 1);
}

static bool has_screen_event(const struct fbs_display *display)
{
    return is_hidden(display) ? !display->told_hidden
                              : display->needs_redraw || display->told_hidden;
}

/* Before the lock is let go: makes the descriptors tell of what has changed. */
static void publish(struct fbs_display *display)
{
    follow_seat(display);

    bool has_event = has_screen_event(display) || display->backlog.count > 0;

    if (has_event && !display->has_event)
        eventfd_write(display->event_fd, 1);
    if (!has_event && display->has_event)
        eventfd_read(display->event_fd, &(eventfd_t){0});
    display->has_event = has_event;
}

static void unlock(struct fbs_display *display)
{
    publish(display);
    pthread_mutex_unlock(&display->lock);
}

static void *serve(void *context)
{
    struct fbs_display *display = context;

    pthread_mutex_lock(&display->lock);
    while (!display->closing) {
        fbs_poller_dispatch(&display->poller, 0);
        publish(display);
        fbs_poller_sleep(&display->poller, &display->lock, display->wake_fd);
        eventfd_read(display->wake_fd, &(eventfd_t){0});
    }
    pthread_mutex_unlock(&display->lock);
    return NULL;
}

/* Digits alone. A number too great for an int comes out as one that is over every limit. */
static const char *read_side(const char *text, int *side)
{
    for (*side = 0; *text >= '0' && *text <= '9'; text++)
        *side = fbs_min(*side, 99999999) * 10 + (*text - '0');
    return text;
}

static enum fbs_status read_name(struct fbs_display *display, const char *name)
{
    struct fbs_display_options *options = &display->seat.options;

    if (!name)
        return FBS_OK;
    if (strchr(name, '/')) {
        options->device = display->path = fbs_duplicate(name);
        return display->path ? FBS_OK : FBS_ERROR_MEMORY;
    }
    if (strncmp(name, MEMORY_PREFIX, strlen(MEMORY_PREFIX)) == 0) {
        const char *at = read_side(name + strlen(MEMORY_PREFIX), &options->width);

        options->backend = fbs_memory_backend.name;
        if (*at == 'x' && *read_side(at + 1, &options->height) == '\0')
            return fbs_check_surface_size(options->width, options->height);
    }
    return fbs_fail(FBS_ERROR_ARGUMENT,
                    "a display's name is a path such as /dev/fb1, or memory:WIDTHxHEIGHT, "
                    "not '%.64s'",
                    name);
}

static enum fbs_status make_eventfd(int *fd)
{
    *fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    return *fd >= 0 ? FBS_OK
                    : fbs_fail(FBS_ERROR_IO, "cannot make an eventfd: %s", strerror(errno));
}

static enum fbs_status start(struct fbs_display *display, const char *name)
{
    struct fbs_seat *seat = &display->seat;

    FBS_TRY(read_name(display, name));
    FBS_TRY(make_eventfd(&display->event_fd));
    FBS_TRY(make_eventfd(&display->wake_fd));

    bool in_memory = fbs_display_wants_memory(&seat->options);

    seat->vt = &display->no_terminal;
    FBS_TRY(fbs_seat_open(seat, &display->poller, 0));
    display->has_terminal = !in_memory && !atomic_exchange(&terminal_in_use, true);
    if (display->has_terminal)
        FBS_TRY(fbs_vt_relay_start(&display->relay, seat, &display->poller));
    FBS_TRY(fbs_seat_find_devices(seat));
    read_size(display);
    if (display->has_terminal)
        fbs_vt_relay_take(&display->relay);
    if (!is_hidden(display))
        read_size(display);
    display->generation = seat->generation;
    display->has_thread = !in_memory && fbs_thread_start(&display->thread, serve, display);
    return display->has_thread || in_memory
               ? FBS_OK
               : fbs_fail(FBS_ERROR_MEMORY, "cannot start the display's thread");
}

enum fbs_status fbs_display_open(const char *name, struct fbs_display **display)
{
    struct fbs_display *opened = fbs_allocate(1, sizeof *opened);

    *display = NULL;
    if (!opened)
        return FBS_ERROR_MEMORY;
    opened->event_fd = opened->wake_fd = -1;
    pthread_mutex_init(&opened->lock, NULL);

    enum fbs_status status = start(opened, name);

    if (status == FBS_OK)
        *display = opened;
    else
        fbs_display_close(opened);
    return status;
}

void fbs_display_close(struct fbs_display *display)
{
    if (!display)
        return;
    if (display->has_thread) {
        pthread_mutex_lock(&display->lock);
        display->closing = true;
        eventfd_write(display->wake_fd, 1);
        pthread_mutex_unlock(&display->lock);
        pthread_join(display->thread, NULL);
    }
    fbs_input_close(display->seat.input);
    if (display->seat.vt)
        fbs_seat_close(&display->seat);
    fbs_vt_relay_stop(&display->relay);
    if (display->has_terminal)
        atomic_store(&terminal_in_use, false);
    fbs_presenter_finish(&display->presenter);
    if (display->event_fd >= 0)
        close(display->event_fd);
    if (display->wake_fd >= 0)
        close(display->wake_fd);
    pthread_mutex_destroy(&display->lock);
    free(display->path);
    free(display);
}

void fbs_display_size(const struct fbs_display *display, int *width, int *height)
{
    *width = display->width;
    *height = display->height;
}

static const struct fbs_output *find_flipping(const struct fbs_seat *seat)
{
    for (int i = 0; fbs_seat_is_ready(seat) && i < seat->output_count; i++)
        if (seat->outputs[i]->flipping)
            return seat->outputs[i];
    return NULL;
}

static enum fbs_status present(struct fbs_display *display, struct fbs_canvas *canvas)
{
    int64_t deadline = fbs_now() + FLIP_TIMEOUT;

    FBS_TRY(fbs_poller_dispatch(&display->poller, 0));
    for (const struct fbs_output *output; (output = find_flipping(&display->seat));) {
        if (fbs_now() >= deadline)
            return fbs_fail(FBS_ERROR_DEVICE, "%s has not shown the last frame", output->name);
        FBS_TRY(fbs_poller_dispatch(&display->poller, deadline));
    }
    /* While the outputs are still stale, so that a new size is announced. */
    follow_seat(display);
    if (is_hidden(display))
        return FBS_OK;

    enum fbs_status status = fbs_presenter_show(&display->presenter, &display->seat, canvas);

    display->needs_redraw |= display->generation != display->seat.generation;
    return status;
}

enum fbs_status fbs_display_present(struct fbs_display *display, struct fbs_canvas *canvas)
{
    struct fbs_box size = fbs_canvas_box(canvas);

    if (size.x1 != display->width || size.y1 != display->height)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a canvas of %dx%d does not fit a display of %dx%d",
                        size.x1, size.y1, display->width, display->height);
    FBS_TRY(fbs_canvas_check_layers_ended(canvas));
    pthread_mutex_lock(&display->lock);

    enum fbs_status status = present(display, canvas);

    unlock(display);
    return status;
}

static void on_input(void *context)
{
    struct fbs_display *display = context;
    struct fbs_input_event event;

    /* An earlier callback may have left the terminal. */
    follow_seat(display);
    while (fbs_input_next(display->seat.input, &event))
        fbs_backlog_add(&display->backlog, &event);
}

enum fbs_status fbs_display_open_input(struct fbs_display *display, const double *calibration)
{
    FBS_NEEDS(INPUT);

    struct fbs_input_set *input;

    if (display->seat.input)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the display's input is open already");
    for (int i = 0; calibration && i < FBS_CALIBRATION_SIZE; i++)
        if (!isfinite(calibration[i]))
            return fbs_fail(FBS_ERROR_ARGUMENT, "a number of the calibration is not finite");
    if (!display->has_thread)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a display in memory has no input");
    FBS_TRY(fbs_input_open(calibration, &input));
    pthread_mutex_lock(&display->lock);
    display->seat.input = input;
    display->input_source = (struct fbs_event_source){
        .on_ready = on_input, .context = display, .fd = fbs_input_fd(input)};
    fbs_poller_add(&display->poller, &display->input_source);
    configure_input(display);
    eventfd_write(display->wake_fd, 1);
    unlock(display);
    return FBS_OK;
}

static bool take_event(struct fbs_display *display, struct fbs_display_event *event)
{
    static const enum fbs_display_event_kind kinds[] = {
        [FBS_INPUT_PRESS] = FBS_DISPLAY_PRESS,     [FBS_INPUT_MOVE] = FBS_DISPLAY_MOVE,
        [FBS_INPUT_RELEASE] = FBS_DISPLAY_RELEASE, [FBS_INPUT_CANCEL] = FBS_DISPLAY_CANCEL,
        [FBS_INPUT_KEY] = FBS_DISPLAY_KEY,
    };
    const struct fbs_input_event *input = &display->latest;

    if (has_screen_event(display)) {
        display->told_hidden = is_hidden(display);
        display->needs_redraw = false;
        if (!display->told_hidden)
            read_size(display);
        *event = (struct fbs_display_event){
            display->told_hidden ? FBS_DISPLAY_HIDDEN : FBS_DISPLAY_REDRAW, .key = ""};
        return true;
    }
    if (display->backlog.count == 0)
        return false;
    display->latest = fbs_backlog_take(&display->backlog);
    *event = (struct fbs_display_event){kinds[input->kind],
                                        input->contact,
                                        {input->x, input->y},
                                        input->kind == FBS_INPUT_KEY ? input->key : ""};
    return true;
}

bool fbs_display_next_event(struct fbs_display *display, int milliseconds,
                            struct fbs_display_event *event)
{
    int64_t deadline = fbs_now() + milliseconds * FBS_MILLISECOND;

    /* An event may be gone again before it is taken, as when the display is hidden for a moment. */
    for (;;) {
        pthread_mutex_lock(&display->lock);

        bool taken = take_event(display, event);
        int64_t left = (deadline - fbs_now() + FBS_MILLISECOND - 1) / FBS_MILLISECOND;

        unlock(display);
        if (taken || (milliseconds >= 0 && left <= 0))
            return taken;
        if (poll(&(struct pollfd){display->event_fd, POLLIN, 0}, 1,
                 milliseconds < 0 ? -1 : (int)left) <= 0)
            return false;
    }
}

int fbs_display_fd(const struct fbs_display *display)
{
    return display->event_fd;
}
