#include "daemon/plymouth/boot.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/number.h"
#include "daemon/offer.h"
#include "daemon/plymouth/firmware_logo.h"

/* The bar moves so often. Units start in bursts, and each new value costs an evaluation. */
#define OFFER_PERIOD (FBS_SECOND / 4)

/* How long a prompt may go unseen while one driver replaces another, or a successor starts. */
#define UNSEEN_TIME (3 * FBS_SECOND)

/* Guesses, in seconds. */
#define BOOT_DURATION 30
#define SHUTDOWN_DURATION 8

/* A disk check takes this share of what is left of the bar. */
#define CHECK_SHARE 0.25

#define CHECK_PREFIX "fsckd:"
#define CANCEL_HINT_PREFIX "fsckd-cancel-msg:"

static const char boot_mode[] = "boot", updates_mode[] = "updates";

const char *fbs_boot_find_mode(const char *name)
{
    static const char *const modes[][2] = {
        {"boot", boot_mode},
        {"boot-up", boot_mode},
        {"shutdown", "shutdown"},
        {"reboot", "reboot"},
        {"updates", updates_mode},
        {"system-upgrade", updates_mode},
        {"firmware-upgrade", updates_mode},
        {"system-reset", updates_mode},
    };

    for (size_t i = 0; i < FBS_COUNT(modes); i++)
        if (strcmp(name, modes[i][0]) == 0)
            return modes[i][1];
    return NULL;
}

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static bool bar_moves(const struct fbs_boot *boot)
{
    return !boot->paused && !boot->is_told && !boot->checking && boot->mode != updates_mode &&
           !fbs_prompts_are_open(boot->prompts);
}

/* Time at a prompt or in a disk check says nothing about the next boot, and is left out. */
static void count_time(struct fbs_boot *boot)
{
    int64_t now = fbs_now();

    if (bar_moves(boot))
        fbs_progress_pass_time(&boot->progress, (double)(now - boot->counted_until) / FBS_SECOND);
    boot->counted_until = now;
}

static void load_times(struct fbs_boot *boot)
{
    if (boot->mode == boot_mode && boot->options.times_file)
        fbs_progress_load(&boot->progress, boot->options.times_file);
}

/* Each mode has a bar of its own. */
static bool change_mode(struct fbs_boot *boot, const char *mode)
{
    if (mode && mode != boot->mode) {
        boot->mode = mode;
        fbs_progress_finish(&boot->progress);
        boot->progress = (struct fbs_progress){.duration = mode == boot_mode ? BOOT_DURATION
                                                                             : SHUTDOWN_DURATION};
        boot->is_told = boot->checking = false;
        boot->printed = 0;
        load_times(boot);
    }
    return mode != NULL;
}

static void set_message(struct fbs_boot *boot, const char *text)
{
    fbs_copy_printable(boot->message, sizeof boot->message, text);
    boot->message_changed = true;
    boot->prompts->changed |= fbs_prompts_are_open(boot->prompts);
}

/* From systemd-fsckd: "DISKS:PERCENT:text". */
static void note_disk_check(struct fbs_boot *boot, const char *report)
{
    double disks = 0, percent = 0;
    const char *at = fbs_scan_number(report, &disks);
    char text[sizeof boot->message], own[48];

    if (!at || *at != ':' || !(at = fbs_scan_number(at + 1, &percent)) || !(percent >= 0))
        return;
    percent = fmin(percent, 100);
    if (!boot->checking)
        boot->check_start = boot->progress.percent;
    boot->checking = disks > 0 && percent < 100;
    fbs_progress_reach(&boot->progress,
                       boot->check_start + (99 - boot->check_start) * CHECK_SHARE * percent / 100);
    snprintf(own, sizeof own, "Checking disks: %.0f%%", percent);
    snprintf(text, sizeof text, "%s%s%s", *at == ':' && at[1] ? at + 1 : own,
             *boot->cancel_hint ? "\n" : "", boot->cancel_hint);
    set_message(boot, boot->checking ? text : "");
}

static void note_status(struct fbs_boot *boot, const char *text)
{
    const char *report = after_prefix(text, CHECK_PREFIX);

    if (report) {
        note_disk_check(boot, report);
        return;
    }
    /* A check that is cancelled reports no end. One that goes on reports again at once. */
    if (boot->checking)
        set_message(boot, "");
    boot->checking = false;
    fbs_copy_printable(boot->status, sizeof boot->status, text);
    boot->status[strcspn(boot->status, "\n")] = '\0';
    if (!boot->is_told && boot->mode != updates_mode)
        fbs_progress_note_unit(&boot->progress, boot->status);
}

static void show_message(struct fbs_boot *boot, const char *text)
{
    const char *hint = after_prefix(text, CANCEL_HINT_PREFIX);

    if (hint) {
        snprintf(boot->cancel_hint, sizeof boot->cancel_hint, "%s", hint);
        return;
    }
    set_message(boot, text);
    if (*text)
        fbs_prompts_print(boot->prompts, boot->message, true);
}

static void hide_message(struct fbs_boot *boot, const char *text)
{
    char printable[sizeof boot->message];

    fbs_copy_printable(printable, sizeof printable, text);
    if (!*text || strcmp(printable, boot->message) == 0)
        set_message(boot, "");
}

static bool note_update(struct fbs_boot *boot, const char *text)
{
    double percent;
    const char *end = fbs_scan_number(text, &percent);

    if (!end || *end || !(percent >= 0 && percent <= 100))
        return false;
    boot->is_told = true;
    fbs_progress_reach(&boot->progress, percent);
    return true;
}

/*
 * The initramfs is about to be emptied. /dev, /run and /sys follow us into the new root, which has
 * the fonts, images and libraries that are still to be loaded.
 */
static bool change_root(struct fbs_boot *boot, const char *folder)
{
    if (chroot(folder) < 0 || chdir("/") < 0) {
        fbs_warn("cannot change the root to %s: %s", folder, strerror(errno));
        return false;
    }
    load_times(boot);
    return true;
}

static bool reload(struct fbs_boot *boot)
{
    struct fbs_wait wait = {0};
    const struct fbs_background *background = boot->player->options.background;

    /* Without a background, the reload decodes its images at once, and is never postponed. */
    boot->player->options.background = NULL;

    enum fbs_status status = fbs_player_reload(boot->player, &wait);

    boot->player->options.background = background;
    fbs_scene_set_background(boot->player->scene, background);
    return status == FBS_OK;
}

static void deactivate(struct fbs_boot *boot)
{
    boot->deactivated = true;
    /* The terminal's settings must be back before the successor hears that it may start. */
    fbs_seat_release(&boot->player->seat);
    boot->prompts->wants_keys = false;
    fbs_prompts_sync(boot->prompts);
}

static void reactivate(struct fbs_boot *boot)
{
    if (boot->deactivated && !boot->is_text) {
        fbs_player_reclaim(boot->player);
        boot->prompts->wants_keys = boot->player->seat.vt->taken;
    }
    boot->deactivated = false;
}

static bool has_active_terminal(const struct fbs_boot *boot)
{
    struct fbs_vt *vt = boot->player->seat.vt;

    return vt->taken ? fbs_vt_is_active(vt)
                     : !fbs_display_wants_memory(&boot->player->seat.options) &&
                           fbs_terminal_in_front() != 0;
}

static void set_hidden(struct fbs_boot *boot, bool hidden)
{
    boot->hidden = hidden;
    boot->shows_messages &= !hidden;
    boot->prompts->wants_keys &= !hidden;
}

static void sync_screen(struct fbs_boot *boot);

bool fbs_boot_obey(struct fbs_boot *boot, const struct fbs_plymouth_request *request)
{
    count_time(boot);
    boot->changed |=
        request->command != FBS_PLYMOUTH_STATUS && request->command != FBS_PLYMOUTH_PING;
    switch (request->command) {
    case FBS_PLYMOUTH_PING:
    case FBS_PLYMOUTH_REPORT_ERROR:
        break;
    case FBS_PLYMOUTH_STATUS:
        note_status(boot, request->text);
        boot->status_changed = true;
        break;
    case FBS_PLYMOUTH_SHOW_MESSAGE:
        show_message(boot, request->text);
        break;
    case FBS_PLYMOUTH_HIDE_MESSAGE:
        hide_message(boot, request->text);
        break;
    case FBS_PLYMOUTH_CHANGE_MODE:
        return change_mode(boot, fbs_boot_find_mode(request->text));
    case FBS_PLYMOUTH_SYSTEM_UPDATE:
        return note_update(boot, request->text);
    case FBS_PLYMOUTH_PAUSE:
    case FBS_PLYMOUTH_UNPAUSE:
        boot->paused = request->command == FBS_PLYMOUTH_PAUSE;
        break;
    case FBS_PLYMOUTH_NEW_ROOT:
        return change_root(boot, request->text);
    case FBS_PLYMOUTH_READ_WRITE:
        load_times(boot);
        break;
    case FBS_PLYMOUTH_RELOAD:
        return reload(boot);
    case FBS_PLYMOUTH_SHOW_SPLASH:
        set_hidden(boot, false);
        break;
    case FBS_PLYMOUTH_HIDE_SPLASH:
        /* The caller goes on to use the console. */
        set_hidden(boot, true);
        sync_screen(boot);
        fbs_prompts_sync(boot->prompts);
        break;
    case FBS_PLYMOUTH_DEACTIVATE:
        deactivate(boot);
        break;
    case FBS_PLYMOUTH_REACTIVATE:
        reactivate(boot);
        break;
    case FBS_PLYMOUTH_HAS_ACTIVE_VT:
        return has_active_terminal(boot);
    default:
        return false;
    }
    return true;
}

void fbs_boot_toggle_messages(struct fbs_boot *boot)
{
    boot->shows_messages = !boot->shows_messages && !boot->is_text;
}

void fbs_boot_give_up_picture(struct fbs_boot *boot)
{
    if (!boot->broken)
        fbs_warn("the boot goes on in text: %s", fbs_error_message());
    boot->broken = true;
    boot->broken_count = boot->player->scene_count;
}

/* Whether a prompt has for some time been behind a terminal that shows neither it nor text. */
static bool hides_prompt(struct fbs_boot *boot)
{
    struct fbs_seat *seat = &boot->player->seat;
    bool in_picture =
        fbs_seat_is_ready(seat) && seat->output_count > 0 && !boot->prompts->view_failed;

    if (!fbs_prompts_are_open(boot->prompts) || in_picture || seat->away ||
        !fbs_vt_is_ours(seat->vt))
        boot->unseen_since = 0;
    else if (boot->unseen_since == 0)
        boot->unseen_since = fbs_now();
    return boot->unseen_since != 0 && fbs_now() - boot->unseen_since > UNSEEN_TIME;
}

static void show_text(struct fbs_boot *boot)
{
    struct fbs_seat *seat = &boot->player->seat;

    /* Esc is to be typed at the same terminal again. */
    if (!boot->hidden)
        seat->vt->previous = 0;
    seat->released = true;
    /* The devices first: the console cannot repaint while a card has a master. */
    fbs_seat_close_devices(seat);
    fbs_vt_close(seat->vt);
    boot->is_text = true;
    boot->has_terminal = false;
    boot->prompts->wants_keys = boot->shows_messages;
}

/* The terminal is taken only with a screen in hand, and is kept while a driver replaces that. */
static void take_screen(struct fbs_boot *boot)
{
    struct fbs_player *player = boot->player;
    struct fbs_seat *seat = &player->seat;

    if (boot->is_text) {
        boot->is_text = false;
        seat->warned = true;
        fbs_player_reclaim(player);
    }
    if (!fbs_seat_is_ready(seat) || seat->output_count == 0 || boot->has_terminal)
        return;
    if (boot->tty && fbs_vt_open(seat->vt, boot->tty) != FBS_OK)
        fbs_warn("%s", fbs_error_message());
    if (fbs_seat_take(seat) != FBS_OK)
        fbs_warn("%s", fbs_error_message());
    boot->has_terminal = true;
    boot->prompts->wants_keys = seat->vt->taken;
    if (!player->started)
        player->started = fbs_now();
}

static void sync_screen(struct fbs_boot *boot)
{
    struct fbs_player *player = boot->player;

    boot->broken &= boot->broken_count == player->scene_count;
    if (fbs_player_draw_status(player) != FBS_OK) {
        fbs_set_error("the scene cannot be drawn");
        fbs_boot_give_up_picture(boot);
    }

    bool wants_text = boot->hidden || boot->shows_messages || boot->broken ||
                      (boot->prompts->view_failed && fbs_prompts_are_open(boot->prompts));

    /* `ctl acquire` reclaims the seat too. */
    bool is_text = boot->is_text && player->seat.released;

    if (hides_prompt(boot) || (wants_text && !is_text && !boot->deactivated))
        show_text(boot);
    if (!wants_text && !boot->deactivated)
        take_screen(boot);
}

/* A quiet boot has written nothing on the console, so Esc lists the units that have started. */
static void print_units(struct fbs_boot *boot)
{
    const struct fbs_buffer *times = &boot->progress.times;

    while (boot->printed < times->size) {
        char *unit, line[FBS_PLYMOUTH_MAX_TEXT + 32];
        double seconds = (double)strtol(times->bytes + boot->printed, &unit, 10) / 1000;
        int length = (int)strcspn(unit, "\n");

        snprintf(line, sizeof line, "[%7.2f]%.*s", seconds, length, unit);
        fbs_prompts_print(boot->prompts, line, false);
        boot->printed = (size_t)(unit + length + 1 - times->bytes);
    }
}

static void offer_logo(struct fbs_boot *boot)
{
    struct fbs_player *player = boot->player;
    struct fbs_box place = {0};
    char x[12], y[12];

    if (!fbs_seat_is_ready(&player->seat) || player->seat.output_count == 0 ||
        !fbs_scene_has_variable(player->scene, "firmware_logo"))
        return;

    const struct fbs_surface *screen = &player->seat.outputs[0]->surface;
    bool found = fbs_find_firmware_logo(FBS_BGRT_FOLDER, fbs_surface_upright_box(screen),
                                        screen->rotation != 0, &place);
    const struct fbs_setting settings[] = {
        {"firmware_logo", found ? "image" : ""}, {"firmware_x", x}, {"firmware_y", y}};

    snprintf(x, sizeof x, "%d", place.x0);
    snprintf(y, sizeof y, "%d", place.y0);
    fbs_player_offer(
        player,
        (struct fbs_update){.settings = settings, .count = FBS_COUNT(settings), .starting = true});
}

/* Each is offered only when it is new, so a value from `ctl set` or psplash stays until then. */
static void offer_values(struct fbs_boot *boot, bool is_last)
{
    struct fbs_scene *scene = boot->player->scene;
    char percent[sizeof boot->percent];
    struct fbs_setting settings[4] = {{"mode", boot->mode}};
    struct fbs_update update = {.settings = settings, .count = 1, .starting = is_last};
    bool is_new_scene = boot->scene_count != boot->player->scene_count;

    boot->is_set_elsewhere |=
        fbs_scene_was_set(scene, "progress") &&
        !fbs_scene_has_value(scene, &(struct fbs_setting){"progress", boot->percent});
    snprintf(percent, sizeof percent, "%g",
             is_last ? 100 : floor(boot->progress.percent * 10) / 10);
    if (!boot->is_set_elsewhere || boot->is_told)
        settings[update.count++] = (struct fbs_setting){"progress", percent};
    if (boot->status_changed || (is_new_scene && *boot->status))
        settings[update.count++] = (struct fbs_setting){"status", boot->status};
    if (boot->message_changed || (is_new_scene && *boot->message))
        settings[update.count++] = (struct fbs_setting){"message", boot->message};

    enum fbs_status status = fbs_player_offer(boot->player, update);

    if (status == FBS_OK)
        memcpy(boot->percent, percent, sizeof percent);
    else if (status != FBS_ERROR_INTERRUPTED)
        fbs_boot_give_up_picture(boot);
    boot->offered_at = fbs_now();
    boot->changed = boot->status_changed = boot->message_changed = false;
}

static int64_t find_next_offer(const struct fbs_boot *boot)
{
    const struct fbs_player *player = boot->player;
    bool shows_bar = bar_moves(boot) && !boot->is_set_elsewhere &&
                     fbs_seat_is_ready(&player->seat) &&
                     fbs_scene_has_variable(player->scene, "progress");

    if (boot->changed || boot->scene_count != player->scene_count)
        return 0;
    return shows_bar || boot->status_changed ? boot->offered_at + OFFER_PERIOD : FBS_NEVER;
}

void fbs_boot_sync(struct fbs_boot *boot)
{
    struct fbs_player *player = boot->player;
    bool is_last = *boot->state == FBS_STATE_FINISHING;

    if (!boot->options.wanted)
        return;
    count_time(boot);
    sync_screen(boot);
    if (boot->shows_messages)
        print_units(boot);
    if (boot->broken)
        return;
    if (boot->generation != player->seat.generation || boot->scene_count != player->scene_count)
        offer_logo(boot);
    if (is_last || fbs_now() >= find_next_offer(boot))
        offer_values(boot, is_last);
    boot->generation = player->seat.generation;
    boot->scene_count = player->scene_count;
}

static void prepare(void *context)
{
    struct fbs_boot *boot = context;
    bool fails_to_draw =
        boot->player->draw_status != FBS_OK && fbs_seat_is_ready(&boot->player->seat);

    if (boot->broken)
        boot->timer.deadline = boot->is_text || boot->deactivated ? FBS_NEVER : 0;
    else
        boot->timer.deadline = fails_to_draw ? 0 : find_next_offer(boot);
}

void fbs_boot_open(struct fbs_boot *boot, const struct fbs_boot_options *options,
                   struct fbs_poller *poller)
{
    boot->options = *options;
    boot->hidden = options->starts_hidden;
    boot->broken = options->text_only;
    boot->is_text = boot->player->seat.released = boot->changed = true;
    boot->counted_until = fbs_now();
    change_mode(boot, options->mode ? options->mode : boot_mode);
    boot->prompts->uses_consoles = true;
    boot->prompts->message = boot->message;
    /* It only wakes the daemon, which then calls fbs_boot_sync(). */
    boot->timer = (struct fbs_event_source){.prepare = prepare, .context = boot, .fd = -1};
    fbs_poller_add(poller, &boot->timer);
}

void fbs_boot_close(struct fbs_boot *boot)
{
    if (!boot->options.wanted)
        return;
    count_time(boot);
    /* The root may be read-only, and then each boot makes do with a guess. */
    if (boot->is_complete && boot->mode == boot_mode && boot->options.times_file &&
        boot->progress.times.size > 0)
        fbs_progress_save(&boot->progress, boot->options.times_file);
    fbs_progress_finish(&boot->progress);
    fbs_poller_remove(&boot->timer);
    boot->options.wanted = false;
}
