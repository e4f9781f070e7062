#include "daemon/plymouth/boot.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "daemon/offer.h"
#include "daemon/plymouth/firmware_logo.h"

/* The bar moves so often. Units start in bursts, and each new value costs an evaluation. */
#define OFFER_PERIOD (FBS_SECOND / 4)

/* Of processor time, in one round. Requests wait meanwhile, and the boot waits for them. */
#define LONGEST_WORK (10 * FBS_SECOND)

static bool bar_moves(const struct fbs_boot *boot)
{
    return fbs_report_bar_moves(&boot->report) && !fbs_prompts_are_open(boot->prompts);
}

/* Time at a prompt or in a disk check says nothing about the next boot, and is left out. */
static void count_time(struct fbs_boot *boot)
{
    int64_t now = fbs_now();

    if (bar_moves(boot))
        fbs_progress_pass_time(&boot->report.progress,
                               (double)(now - boot->counted_until) / FBS_SECOND);
    boot->counted_until = now;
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
    fbs_report_load_times(&boot->report);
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

bool fbs_boot_obey(struct fbs_boot *boot, const struct fbs_plymouth_request *request)
{
    struct fbs_boot_report *report = &boot->report;
    char command = request->command;

    count_time(boot);
    boot->changed |= command != FBS_PLYMOUTH_STATUS && command != FBS_PLYMOUTH_PING;
    switch (command) {
    case FBS_PLYMOUTH_PING:
    case FBS_PLYMOUTH_REPORT_ERROR:
        break;
    case FBS_PLYMOUTH_STATUS:
        fbs_report_status(report, request->text);
        break;
    case FBS_PLYMOUTH_SHOW_MESSAGE:
        if (fbs_report_message(report, request->text) && *report->message)
            fbs_prompts_print(boot->prompts, report->message, true);
        break;
    case FBS_PLYMOUTH_HIDE_MESSAGE:
        fbs_report_hide_message(report, request->text);
        break;
    case FBS_PLYMOUTH_CHANGE_MODE:
        return fbs_report_mode(report, request->text);
    case FBS_PLYMOUTH_SYSTEM_UPDATE:
        return fbs_report_percent(report, request->text);
    case FBS_PLYMOUTH_PAUSE:
    case FBS_PLYMOUTH_UNPAUSE:
        report->paused = command == FBS_PLYMOUTH_PAUSE;
        break;
    case FBS_PLYMOUTH_NEW_ROOT:
        return change_root(boot, request->text);
    case FBS_PLYMOUTH_READ_WRITE:
        fbs_report_load_times(report);
        break;
    case FBS_PLYMOUTH_RELOAD:
        return reload(boot);
    case FBS_PLYMOUTH_SHOW_SPLASH:
    case FBS_PLYMOUTH_HIDE_SPLASH:
        fbs_boot_screen_set_hidden(&boot->screen, command == FBS_PLYMOUTH_HIDE_SPLASH);
        break;
    case FBS_PLYMOUTH_DEACTIVATE:
    case FBS_PLYMOUTH_REACTIVATE:
        fbs_boot_screen_set_deactivated(&boot->screen, command == FBS_PLYMOUTH_DEACTIVATE);
        break;
    case FBS_PLYMOUTH_HAS_ACTIVE_VT:
        return fbs_boot_screen_has_active_terminal(&boot->screen);
    default:
        return false;
    }
    return true;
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

/* Texts are offered only when new, so a value from `ctl set` or psplash stays until then. */
static void offer_values(struct fbs_boot *boot, bool is_last)
{
    struct fbs_boot_report *report = &boot->report;
    struct fbs_scene *scene = boot->player->scene;
    char percent[sizeof boot->percent];
    struct fbs_setting settings[4] = {{"mode", report->mode}};
    struct fbs_update update = {.settings = settings, .count = 1, .starting = is_last};
    bool is_new_scene = boot->scene_count != boot->player->scene_count;

    boot->is_set_elsewhere |=
        fbs_scene_was_set(scene, "progress") &&
        !fbs_scene_has_value(scene, &(struct fbs_setting){"progress", boot->percent});
    snprintf(percent, sizeof percent, "%g",
             is_last ? 100 : floor(report->progress.percent * 10) / 10);
    if (!boot->is_set_elsewhere || report->is_told)
        settings[update.count++] = (struct fbs_setting){"progress", percent};
    if (report->status_changed || (is_new_scene && *report->status))
        settings[update.count++] = (struct fbs_setting){"status", report->status};
    if (report->message_changed || (is_new_scene && *report->message))
        settings[update.count++] = (struct fbs_setting){"message", report->message};

    enum fbs_status status = fbs_player_offer(boot->player, update);

    if (status == FBS_OK)
        memcpy(boot->percent, percent, sizeof percent);
    else if (status != FBS_ERROR_INTERRUPTED)
        fbs_boot_screen_give_up(&boot->screen, fbs_error_message());
    boot->prompts->changed |= report->message_changed && fbs_prompts_are_open(boot->prompts);
    boot->offered_at = fbs_now();
    boot->changed = report->status_changed = report->message_changed = false;
}

static int64_t find_next_offer(const struct fbs_boot *boot)
{
    const struct fbs_player *player = boot->player;
    bool is_behind = boot->report.status_changed || boot->report.message_changed;
    bool shows_bar = bar_moves(boot) && !boot->is_set_elsewhere &&
                     fbs_seat_is_ready(&player->seat) &&
                     fbs_scene_has_variable(player->scene, "progress");

    if (boot->screen.broken)
        return FBS_NEVER;
    if (boot->changed || boot->scene_count != player->scene_count ||
        (is_behind && fbs_server_has_requests(boot->control)))
        return 0;
    return shows_bar || is_behind ? boot->offered_at + OFFER_PERIOD : FBS_NEVER;
}

void fbs_boot_sync(struct fbs_boot *boot)
{
    struct fbs_player *player = boot->player;
    bool is_last = *boot->state == FBS_STATE_FINISHING;
    char line[FBS_PLYMOUTH_MAX_TEXT + 32];

    if (!boot->is_open || !fbs_state_paints(*boot->state))
        return;
    count_time(boot);
    fbs_boot_screen_sync(&boot->screen);
    /* A quiet boot has written nothing on the console, so Esc lists the units that have started. */
    while (boot->screen.shows_messages && fbs_report_list_unit(&boot->report, line, sizeof line))
        fbs_prompts_print(boot->prompts, line, false);
    if (boot->screen.broken)
        return;
    if (boot->generation != player->seat.generation || boot->scene_count != player->scene_count)
        offer_logo(boot);
    if (is_last || fbs_now() >= find_next_offer(boot))
        offer_values(boot, is_last);
    boot->generation = player->seat.generation;
    boot->scene_count = player->scene_count;
}

bool fbs_boot_is_held_up(struct fbs_boot *boot)
{
    if (!boot->is_open)
        return false;

    int64_t used = fbs_read_clock(CLOCK_THREAD_CPUTIME_ID);

    if (boot->work_began == 0)
        boot->work_began = used;
    if (used - boot->work_began < LONGEST_WORK)
        return false;
    fbs_boot_screen_give_up(&boot->screen, "a frame takes over the limit of 10 seconds");
    return true;
}

static void prepare(void *context)
{
    struct fbs_boot *boot = context;

    boot->work_began = 0;
    boot->timer.deadline = fbs_boot_screen_is_due(&boot->screen) ? 0 : find_next_offer(boot);
}

static void on_timer(void *boot)
{
    fbs_boot_sync(boot);
}

void fbs_boot_open(struct fbs_boot *boot, const struct fbs_boot_options *options, int tty,
                   struct fbs_poller *poller)
{
    boot->is_open = boot->changed = boot->player->seat.released = true;
    boot->screen =
        (struct fbs_boot_screen){boot->player, boot->prompts, tty, .hidden = options->starts_hidden,
                                 .broken = options->text_only};
    boot->report.times_file = options->times_file;
    fbs_report_mode(&boot->report, options->mode ? options->mode : "boot");
    boot->counted_until = fbs_now();
    boot->prompts->uses_consoles = true;
    boot->prompts->message = boot->report.message;
    boot->timer = (struct fbs_event_source){
        .prepare = prepare, .on_timer = on_timer, .context = boot, .fd = -1};
    fbs_poller_add(poller, &boot->timer);
}

void fbs_boot_close(struct fbs_boot *boot)
{
    if (!boot->is_open)
        return;
    count_time(boot);
    if (boot->is_complete)
        fbs_report_save_times(&boot->report);
    fbs_progress_finish(&boot->report.progress);
    fbs_poller_remove(&boot->timer);
    boot->is_open = false;
}
