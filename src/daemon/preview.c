#include "daemon/preview.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/feature.h"
#include "base/memory.h"
#include "display/memory.h"
#include "terminal/emulator.h"

/* How long the last row shows a warning, unless it tells of a fault that lasts. */
#define NOTE_TIME (5 * FBS_SECOND)
#define MAX_HELD_BYTES 32768

/* A shell's `fg` sends no signal to a job that is running. */
#define FOREGROUND_POLL_PERIOD (FBS_SECOND / 4)

#define MAX_EVENTS_PER_ROUND 64
#define CONTACT 0x10000 /* above those of input devices */

struct warnings {
    pthread_mutex_t lock; /* any thread may warn */
    struct fbs_warning_handler next;
    bool holding;
    struct fbs_buffer held; /* each with its NUL */
    unsigned dropped;
    char latest[FBS_NOTE_SIZE]; /* "" once it has been taken for a note */
};

struct fbs_preview {
    struct fbs_emulator terminal;
    struct fbs_interaction *interaction;
    enum fbs_state *state;
    struct fbs_event_source tty, signals;
    bool follows_size;
    bool is_dark;     /* as last drawn */
    bool is_behind;   /* the terminal has yet to get the latest picture or note */
    int64_t retry_at; /* after a lack of memory */
    uint64_t frame_count;
    struct warnings warnings;
    char note[FBS_NOTE_SIZE];
    int64_t note_until;
};

static void on_warning(const char *message, void *context)
{
    struct warnings *warnings = context;

    pthread_mutex_lock(&warnings->lock);
    snprintf(warnings->latest, sizeof warnings->latest, "%s", message);
    if (!warnings->holding && warnings->next.call)
        warnings->next.call(message, warnings->next.context);
    else if (warnings->held.size >= MAX_HELD_BYTES ||
             fbs_buffer_add(&warnings->held, message, strlen(message) + 1) != FBS_OK)
        warnings->dropped++;
    pthread_mutex_unlock(&warnings->lock);
}

static void release_warnings(struct warnings *warnings)
{
    struct fbs_warning_handler next = warnings->next;
    char summary[64];

    pthread_mutex_lock(&warnings->lock);
    for (size_t at = 0; next.call && at < warnings->held.size;
         at += strlen(warnings->held.bytes + at) + 1)
        next.call(warnings->held.bytes + at, next.context);
    snprintf(summary, sizeof summary, "%u more warnings were left out", warnings->dropped);
    if (next.call && warnings->dropped)
        next.call(summary, next.context);
    warnings->held.size = warnings->dropped = 0;
    warnings->holding = false;
    pthread_mutex_unlock(&warnings->lock);
}

static bool errors_go_to_terminal(void)
{
    const dev_t controlling = makedev(5, 0); /* /dev/tty */
    struct stat out, errors;

    return isatty(STDERR_FILENO) && fstat(STDOUT_FILENO, &out) == 0 &&
           fstat(STDERR_FILENO, &errors) == 0 &&
           (out.st_rdev == errors.st_rdev || out.st_rdev == controlling ||
            errors.st_rdev == controlling);
}

static enum fbs_status enter(struct fbs_preview *preview)
{
    pthread_mutex_lock(&preview->warnings.lock);
    preview->warnings.holding = errors_go_to_terminal();
    pthread_mutex_unlock(&preview->warnings.lock);
    preview->is_behind = true;
    return fbs_emulator_enter(&preview->terminal);
}

static void leave(struct fbs_preview *preview)
{
    fbs_emulator_leave(&preview->terminal);
    release_warnings(&preview->warnings);
}

static void enter_if_in_foreground(struct fbs_preview *preview)
{
    if (!fbs_tty_is_in_background(&preview->terminal.tty) && enter(preview) != FBS_OK)
        fbs_warn("cannot take the terminal again: %s", fbs_error_message());
}

/* The signal's own action does it, since that spares a process that no shell could continue. */
static void stop(struct fbs_preview *preview)
{
    sigset_t set;

    leave(preview);
    sigemptyset(&set);
    sigaddset(&set, SIGTSTP);
    raise(SIGTSTP);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
    sigprocmask(SIG_BLOCK, &set, NULL);
}

static void on_signal(void *context)
{
    struct fbs_preview *preview = context;
    struct signalfd_siginfo info;
    bool may_enter = false;

    while (read(preview->signals.fd, &info, sizeof info) > 0) {
        if (info.ssi_signo == SIGTSTP)
            stop(preview);
        else if (info.ssi_signo == SIGWINCH && preview->terminal.entered)
            fbs_emulator_on_resize(&preview->terminal);
        may_enter |= info.ssi_signo != SIGWINCH;
    }
    if (may_enter)
        enter_if_in_foreground(preview);
    preview->is_behind = true;
}

static void prepare_signals(void *context)
{
    struct fbs_preview *preview = context;
    int64_t poll = fbs_earlier(preview->signals.deadline, fbs_now() + FOREGROUND_POLL_PERIOD);

    preview->signals.deadline = preview->terminal.tty.is_raw ? FBS_NEVER : poll;
}

static void on_foreground_poll(void *preview)
{
    enter_if_in_foreground(preview);
}

static void prepare_tty(void *context)
{
    struct fbs_preview *preview = context;
    const struct fbs_emulator *terminal = &preview->terminal;
    int64_t ready = fbs_emulator_ready_time(terminal);
    int64_t deadline = fbs_earlier(fbs_emulator_read_deadline(terminal), preview->note_until);

    if (preview->is_behind)
        deadline = fbs_earlier(deadline, ready > preview->retry_at ? ready : preview->retry_at);
    preview->tty.events =
        (terminal->tty.is_raw ? POLLIN : 0) | (terminal->tty.queue.size ? POLLOUT : 0);
    preview->tty.deadline = terminal->tty.hung_up || terminal->interrupted ? 0 : deadline;
}

/* A frame that is due is left to fbs_preview_update(), which ends each round. */
static void on_tty(void *context)
{
    struct fbs_preview *preview = context;
    struct fbs_emulator *terminal = &preview->terminal;
    struct fbs_input_event event;

    /* After a SIGSTOP and `bg`, the keys are the shell's. */
    if (terminal->tty.is_raw && fbs_tty_is_in_background(&terminal->tty))
        leave(preview);
    fbs_emulator_flush(terminal);
    for (int i = 0; i < MAX_EVENTS_PER_ROUND && fbs_emulator_read(terminal, &event); i++) {
        event.contact = CONTACT;
        fbs_interaction_handle(preview->interaction, &event);
    }
    if (terminal->tty.hung_up || terminal->interrupted)
        fbs_state_advance(preview->state, FBS_EVENT_QUIT);
}

/* Gives whether the seat's size has changed. */
static bool follow_size(struct fbs_preview *preview)
{
    struct fbs_display_options *options = &preview->interaction->player->seat.options;
    struct fbs_box size = fbs_emulator_measure(&preview->terminal);

    if (!preview->follows_size || (size.x1 == options->width && size.y1 == options->height))
        return false;
    options->width = size.x1;
    options->height = size.y1;
    return true;
}

static void set_note(struct fbs_preview *preview, const char *text)
{
    if (strncmp(preview->note, text, sizeof preview->note - 1) != 0)
        preview->is_behind = true;
    snprintf(preview->note, sizeof preview->note, "%.*s", FBS_NOTE_SIZE - 1, text);
}

static void update_note(struct fbs_preview *preview)
{
    const struct fbs_player *player = preview->interaction->player;
    struct warnings *warnings = &preview->warnings;
    const char *fault = *player->reload_error           ? player->reload_error
                        : *player->json_error           ? player->json_error
                        : player->draw_status != FBS_OK ? player->draw_error
                                                        : "";

    pthread_mutex_lock(&warnings->lock);
    if (*warnings->latest && !*fault) {
        set_note(preview, warnings->latest);
        preview->note_until = fbs_now() + NOTE_TIME;
    }
    *warnings->latest = '\0';
    pthread_mutex_unlock(&warnings->lock);
    if (*fault || fbs_now() >= preview->note_until)
        preview->note_until = FBS_NEVER;
    if (preview->note_until == FBS_NEVER)
        set_note(preview, fault);
}

void fbs_preview_update(struct fbs_preview *preview)
{
    if (!FBS_WITH_PREVIEW || !preview)
        return;

    struct fbs_emulator *terminal = &preview->terminal;
    struct fbs_player *player = preview->interaction->player;
    struct fbs_seat *seat = &player->seat;

    update_note(preview);
    if (!fbs_seat_is_ready(seat)) {
        preview->is_behind = false;
        fbs_emulator_invalidate(terminal);
        return;
    }
    if (follow_size(preview)) {
        fbs_seat_close_devices(seat);
        if (fbs_seat_find_devices(seat) != FBS_OK)
            fbs_seat_warn(seat);
        /* The next round paints at the new size. */
        preview->is_behind = true;
        return;
    }
    if (preview->is_dark != seat->options.blank)
        fbs_emulator_invalidate(terminal);
    preview->is_dark = seat->options.blank;
    preview->is_behind |=
        !terminal->view.dots || terminal->resends || preview->frame_count != player->frame_count;
    preview->frame_count = player->frame_count;
    if (!preview->is_behind || fbs_now() < fbs_emulator_ready_time(terminal) ||
        fbs_now() < preview->retry_at)
        return;

    struct fbs_region damage = fbs_memory_take_changes(seat->devices[0]);

    preview->is_behind = fbs_emulator_draw(terminal, &seat->outputs[0]->surface, &damage,
                                           preview->is_dark, preview->note) != FBS_OK;
    if (preview->is_behind && !preview->retry_at)
        fbs_warn("cannot draw in the terminal: %s", fbs_error_message());
    preview->retry_at = preview->is_behind ? fbs_now() + FBS_SECOND : 0;
}

static enum fbs_status open_signals(struct fbs_preview *preview)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, SIGCONT);
    sigaddset(&set, SIGTSTP);
    sigaddset(&set, SIGWINCH);
    preview->signals.fd = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    if (preview->signals.fd < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot listen for signals: %s", strerror(errno));
    /* A read in the background then fails, and does not stop the process. */
    sigaddset(&set, SIGTTIN);
    sigprocmask(SIG_BLOCK, &set, NULL);
    return FBS_OK;
}

enum fbs_status fbs_preview_open(struct fbs_poller *poller, struct fbs_interaction *interaction,
                                 enum fbs_state *state, struct fbs_preview **preview)
{
    FBS_NEEDS(PREVIEW);

    const struct fbs_display_options *options = &interaction->player->seat.options;
    struct fbs_preview *made = fbs_allocate(1, sizeof *made);
    enum fbs_status status =
        made ? fbs_emulator_open(&made->terminal, options->persistent) : FBS_ERROR_MEMORY;

    if (status != FBS_OK) {
        free(made);
        return status;
    }
    *preview = made;
    made->interaction = interaction;
    made->state = state;
    made->follows_size = options->width == 0;
    made->note_until = FBS_NEVER;
    made->tty =
        (struct fbs_event_source){prepare_tty, on_tty, on_tty, made, .fd = made->terminal.tty.fd};
    made->signals =
        (struct fbs_event_source){prepare_signals, on_signal, on_foreground_poll, made, .fd = -1};
    pthread_mutex_init(&made->warnings.lock, NULL);
    made->warnings.next = fbs_get_warning_handler();
    fbs_set_warning_handler(on_warning, &made->warnings);
    FBS_TRY(open_signals(made));
    fbs_poller_add(poller, &made->tty);
    fbs_poller_add(poller, &made->signals);
    FBS_TRY(enter(made));
    follow_size(made);
    return FBS_OK;
}

void fbs_preview_close(struct fbs_preview *preview)
{
    if (!FBS_WITH_PREVIEW || !preview)
        return;
    fbs_emulator_close(&preview->terminal);
    release_warnings(&preview->warnings);
    fbs_set_warning_handler(preview->warnings.next.call, preview->warnings.next.context);
    fbs_poller_remove(&preview->tty);
    fbs_poller_remove(&preview->signals);
    if (preview->signals.fd >= 0)
        close(preview->signals.fd);
    pthread_mutex_destroy(&preview->warnings.lock);
    free(preview->warnings.held.bytes);
    free(preview);
}
