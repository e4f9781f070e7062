#include "display/seat.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "display/hotplug.h"

/* No event announces that another program has let go of the display, or udev has granted access. */
#define RETRY_PERIOD (FBS_SECOND / 4)

/* A further card may be another program's for good, so it is tried for five seconds only. */
#define CARD_SEARCHES 20

static int count_suspended(const struct fbs_seat *seat)
{
    int count = 0;

    for (int i = 0; i < seat->device_count; i++)
        count += seat->devices[i]->suspended;
    return count;
}

bool fbs_seat_is_ready(const struct fbs_seat *seat)
{
    return count_suspended(seat) < seat->device_count;
}

static void list_outputs(struct fbs_seat *seat, struct fbs_device *device, int old_count)
{
    for (int i = 0; i < device->output_count; i++) {
        struct fbs_output *output = device->outputs[i];
        int place = seat->output_count;

        if (place == FBS_MAX_OUTPUTS) {
            fbs_warn("going on without %s: it is over the limit of %d screens", output->name,
                     FBS_MAX_OUTPUTS);
            continue;
        }
        /* Whoever paints keeps a history of damage for each place in the list. */
        if (place >= old_count || seat->outputs[place] != output)
            fbs_output_damage_all(output);
        output->device = device;
        seat->outputs[seat->output_count++] = output;
    }
}

/* After any device has come, gone, been suspended or been resumed. */
static void update_lists(struct fbs_seat *seat)
{
    int old_count = seat->output_count;
    bool ready = fbs_seat_is_ready(seat);

    seat->output_count = 0;
    for (int i = 0; i < FBS_MAX_DEVICES; i++) {
        struct fbs_device *device = i < seat->device_count ? seat->devices[i] : NULL;

        seat->device_events[i].fd = device && !device->suspended ? device->event_fd : -1;
        if (device && !(ready && device->suspended))
            list_outputs(seat, device, old_count);
    }
    seat->generation++;
}

static void close_device(struct fbs_seat *seat, struct fbs_device *device)
{
    int kept = 0;

    for (int i = 0; i < seat->device_count; i++)
        if (seat->devices[i] != device)
            seat->devices[kept++] = seat->devices[i];
    seat->device_count = kept;
    fbs_device_close(device);
}

void fbs_seat_close_devices(struct fbs_seat *seat)
{
    while (seat->device_count > 0)
        close_device(seat, seat->devices[0]);
    update_lists(seat);
}

static void suspend_devices(struct fbs_seat *seat)
{
    for (int i = 0; i < seat->device_count; i++)
        fbs_device_suspend(seat->devices[i]);
    update_lists(seat);
}

void fbs_seat_warn(struct fbs_seat *seat)
{
    if (!seat->warned)
        fbs_warn("waiting for the display: %s", fbs_error_message());
    seat->warned = true;
}

/* For a device that has just failed. */
static void let_go(struct fbs_seat *seat, struct fbs_device *device)
{
    fbs_device_suspend(device);
    if (fbs_device_is_gone(device)) {
        close_device(seat, device);
    } else if (fbs_seat_is_ready(seat) && !device->warned) {
        fbs_warn("waiting for a card: %s", fbs_error_message());
        device->warned = true;
    }
}

static enum fbs_status resume(struct fbs_seat *seat, struct fbs_device *device)
{
    enum fbs_status status = fbs_device_resume(device);

    if (status != FBS_OK)
        let_go(seat, device);
    return status;
}

static void add_cards(struct fbs_seat *seat)
{
    int old_count = seat->device_count;
    bool may_come_free = fbs_device_add_cards(&seat->options, seat->devices, &seat->device_count,
                                              &seat->refused_cards);

    seat->card_searches = may_come_free ? seat->card_searches - 1 : 0;
    /* It may be the framebuffer of a new card, which shows nothing once that has a master. */
    if (seat->device_count > old_count && seat->devices[0]->is_emulated)
        close_device(seat, seat->devices[0]);
}

static bool has_card(const struct fbs_seat *seat)
{
    return seat->device_count > 0 && seat->devices[seat->device_count - 1]->backend->has_connectors;
}

/* Resumes `all` devices, or only the suspended ones, and opens those that are missing. */
static enum fbs_status claim_devices(struct fbs_seat *seat, bool all)
{
    enum fbs_status status = FBS_OK;

    /* Backwards, since one that is gone leaves the list. */
    for (int i = seat->device_count - 1; i >= 0; i--)
        if (all || seat->devices[i]->suspended)
            status = resume(seat, seat->devices[i]);
    if (seat->device_count == 0) {
        status = fbs_device_open(&seat->options, &seat->devices[0]);
        seat->device_count = status == FBS_OK;
        seat->card_searches = 0;
        all = true;
    }
    if (all && has_card(seat))
        seat->card_searches = CARD_SEARCHES;
    if (seat->card_searches > 0) {
        char cause[FBS_MESSAGE_SIZE];

        snprintf(cause, sizeof cause, "%s", fbs_error_message());
        add_cards(seat);
        fbs_set_error("%s", cause);
    }
    update_lists(seat);
    return fbs_seat_is_ready(seat) ? FBS_OK : status;
}

enum fbs_status fbs_seat_find_devices(struct fbs_seat *seat)
{
    return claim_devices(seat, true);
}

/* A failure is only a warning. */
static void acquire(struct fbs_seat *seat, bool all)
{
    if (seat->away || seat->released)
        return;
    /* Only with a device in hand: until then the terminal may be its owner's. */
    if (claim_devices(seat, all) == FBS_OK)
        fbs_vt_take_back(seat->vt);
    else
        fbs_seat_warn(seat);
}

enum fbs_status fbs_seat_take(struct fbs_seat *seat)
{
    if (fbs_display_wants_memory(&seat->options))
        return FBS_OK;
    /* Giving a terminal back, or switching back from one, would repaint it over the picture. */
    if (seat->options.persistent) {
        seat->vt->previous = 0;
        return FBS_OK;
    }
    FBS_TRY(fbs_vt_take(seat->vt));
    /* The console may have panned or switched since, and a screen may have been plugged in. */
    fbs_seat_on_enter(seat);
    return FBS_OK;
}

enum fbs_status fbs_seat_present(struct fbs_seat *seat, struct fbs_output *output)
{
    struct fbs_device *device = output->device;
    enum fbs_status status = fbs_device_present(device, output);

    if (status == FBS_OK)
        seat->warned = device->warned = false;
    if (status != FBS_ERROR_DEVICE)
        return status;
    if (device->error == FBS_DEVICE_MODE_REFUSED)
        resume(seat, device);
    else
        let_go(seat, device);
    update_lists(seat);
    return fbs_seat_is_ready(seat) ? FBS_OK : FBS_ERROR_DEVICE;
}

void fbs_seat_set_blank(struct fbs_seat *seat, bool blank)
{
    if (blank == seat->options.blank)
        return;
    seat->options.blank = blank;
    for (int i = 0; i < seat->device_count; i++)
        fbs_device_set_blank(seat->devices[i], blank);
    if (!blank)
        acquire(seat, true);
}

void fbs_seat_release(struct fbs_seat *seat)
{
    seat->released = true;
    for (int i = 0; i < seat->device_count; i++) {
        /* So that its palette stays too. */
        seat->devices[i]->options.persistent = true;
        fbs_device_suspend(seat->devices[i]);
        seat->devices[i]->options.persistent = seat->options.persistent;
    }
    update_lists(seat);
    fbs_vt_offer(seat->vt);
}

enum fbs_status fbs_seat_reclaim(struct fbs_seat *seat)
{
    if (fbs_seat_is_ready(seat))
        return FBS_OK;
    seat->released = false;
    fbs_seat_on_enter(seat);
    if (fbs_seat_is_waiting(seat))
        return fbs_fail(FBS_ERROR_DEVICE, "%s", fbs_error_message());
    return FBS_OK;
}

/* A successor may use only some devices, so the loss of one is enough to show that it came. */
bool fbs_seat_holds_picture(struct fbs_seat *seat)
{
    int held = 0;

    for (int i = 0; i < seat->device_count; i++) {
        const struct fbs_device *device = seat->devices[i];

        if (device->output_count == 0)
            continue;
        /* On a framebuffer, only the console's text could spoil it. */
        if (fbs_device_keeps_picture(device) ? seat->away || !fbs_vt_is_ours(seat->vt)
                                             : !fbs_device_is_on_screen(device))
            return false;
        held++;
    }
    return held > 0;
}

void fbs_seat_on_leave(struct fbs_seat *seat)
{
    if (!seat->vt->taken)
        return;
    suspend_devices(seat);
    /* Before the switch, or a grab would swallow the first keys for the next terminal. */
    if (FBS_WITH_INPUT && seat->input)
        fbs_input_configure(seat->input, &(struct fbs_input_setup){0});
    fbs_vt_allow_leave(seat->vt);
    /* The switch is done by now, unless there was none and someone else sent the signal. */
    fbs_seat_on_enter(seat);
}

void fbs_seat_on_enter(struct fbs_seat *seat)
{
    seat->away = !fbs_vt_is_active(seat->vt);
    if (seat->away)
        suspend_devices(seat);
    acquire(seat, true);
}

static void on_hotplug(void *context)
{
    struct fbs_seat *seat = context;
    enum fbs_hotplug news[FBS_MAX_DEVICES];
    bool has_others = fbs_hotplug_read(seat->hotplug.fd, seat->devices, seat->device_count, news);
    bool has_ours = false;

    for (int i = seat->device_count - 1; i >= 0; i--) {
        struct fbs_device *device = seat->devices[i];

        has_ours |= news[i] != FBS_HOTPLUG_NOTHING;
        if (news[i] == FBS_HOTPLUG_REMOVED)
            close_device(seat, device);
        else if (news[i] == FBS_HOTPLUG_CHANGED && !device->suspended)
            resume(seat, device);
    }
    if (has_others)
        seat->card_searches = CARD_SEARCHES;
    if (has_ours)
        update_lists(seat);
    if (has_ours || has_others)
        acquire(seat, false);
}

static void prepare(void *context)
{
    struct fbs_seat *seat = context;
    bool lacks_device =
        seat->device_count == 0 || count_suspended(seat) > 0 || seat->card_searches > 0;

    seat->hotplug.deadline = lacks_device && !seat->away && !seat->released
                                 ? fbs_earlier(seat->hotplug.deadline, fbs_now() + RETRY_PERIOD)
                                 : FBS_NEVER;
}

static void on_retry(void *seat)
{
    acquire(seat, false);
}

/* Reading never waits, so it does not matter which device is ready. */
static void on_device_event(void *context)
{
    struct fbs_seat *seat = context;

    for (int i = seat->device_count - 1; i >= 0; i--) {
        struct fbs_device *device = seat->devices[i];

        if (device->suspended || fbs_device_dispatch(device) == FBS_OK)
            continue;
        let_go(seat, device);
        update_lists(seat);
        if (!fbs_seat_is_ready(seat))
            fbs_seat_warn(seat);
    }
}

enum fbs_status fbs_seat_open(struct fbs_seat *seat, struct fbs_poller *poller, int tty)
{
    seat->hotplug = (struct fbs_event_source){.prepare = prepare,
                                              .on_ready = on_hotplug,
                                              .on_timer = on_retry,
                                              .context = seat,
                                              .fd = -1};
    if (!fbs_display_wants_memory(&seat->options) && (seat->hotplug.fd = fbs_hotplug_open()) < 0)
        fbs_warn("cannot watch for screens being plugged in or out: %s", strerror(errno));
    fbs_poller_add(poller, &seat->hotplug);
    for (int i = 0; i < FBS_MAX_DEVICES; i++) {
        seat->device_events[i] =
            (struct fbs_event_source){.on_ready = on_device_event, .context = seat, .fd = -1};
        fbs_poller_add(poller, &seat->device_events[i]);
    }
    return tty ? fbs_vt_open(seat->vt, tty) : FBS_OK;
}

void fbs_seat_close(struct fbs_seat *seat)
{
    for (int i = 0; i < FBS_MAX_DEVICES; i++)
        fbs_poller_remove(&seat->device_events[i]);
    fbs_poller_remove(&seat->hotplug);
    /* The devices first: the console cannot repaint while a card has a master. */
    fbs_seat_close_devices(seat);
    if (!seat->vt->handed_over)
        fbs_vt_close(seat->vt);
    if (seat->hotplug.fd >= 0)
        close(seat->hotplug.fd);
}
