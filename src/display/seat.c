#include "display/seat.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "display/hotplug.h"

/* No event announces that another program has let go of the display, or udev has granted access. */
#define RETRY_PERIOD (FBS_SECOND / 4)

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

static void drop_display(struct fbs_seat *seat)
{
    fbs_device_close(seat->display);
    seat->display = NULL;
}

static void warn_once(struct fbs_seat *seat)
{
    if (!seat->warned)
        fbs_warn("waiting for the display: %s", fbs_error_message());
    seat->warned = true;
}

/* Resumes the display or, if it is gone, looks for another. A failure is only a warning. */
static void acquire(struct fbs_seat *seat)
{
    enum fbs_status status = FBS_OK;

    if (seat->away || seat->released)
        return;
    if (seat->display) {
        status = fbs_device_resume(seat->display);
        if (status != FBS_OK && fbs_device_is_gone(seat->display))
            drop_display(seat);
    }
    if (!seat->display)
        status = fbs_device_open(&seat->options, &seat->display);
    /* Only with the display in hand: until then the terminal may be its owner's. */
    if (status == FBS_OK)
        fbs_vt_take_back(seat->vt);
    else
        warn_once(seat);
    seat->generation++;
}

void fbs_seat_recover(struct fbs_seat *seat)
{
    warn_once(seat);
    if (fbs_device_is_gone(seat->display))
        drop_display(seat);
    else
        fbs_device_suspend(seat->display);
}

void fbs_seat_release(struct fbs_seat *seat)
{
    seat->released = true;
    if (seat->display) {
        /* So that its palette stays too. */
        seat->display->options.persistent = true;
        fbs_device_suspend(seat->display);
        seat->display->options.persistent = seat->options.persistent;
    }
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

bool fbs_seat_holds_picture(struct fbs_seat *seat)
{
    if (!seat->display)
        return false;
    /* There, only the console's text could spoil it. */
    if (fbs_device_keeps_picture(seat->display))
        return !seat->away && fbs_vt_is_ours(seat->vt);
    return fbs_device_is_on_screen(seat->display);
}

void fbs_seat_on_leave(struct fbs_seat *seat)
{
    if (!seat->vt->taken)
        return;
    if (seat->display)
        fbs_device_suspend(seat->display);
    fbs_vt_allow_leave(seat->vt);
    /* The switch is done by now, unless there was none and someone else sent the signal. */
    fbs_seat_on_enter(seat);
}

void fbs_seat_on_enter(struct fbs_seat *seat)
{
    seat->away = !fbs_vt_is_active(seat->vt);
    if (seat->away && seat->display)
        fbs_device_suspend(seat->display);
    acquire(seat);
}

static void on_hotplug(void *context)
{
    struct fbs_seat *seat = context;
    enum fbs_hotplug event = fbs_hotplug_read(seat->hotplug.fd, seat->display);

    if (event == FBS_HOTPLUG_REMOVED)
        drop_display(seat);
    if (event >= FBS_HOTPLUG_CHANGED || (event == FBS_HOTPLUG_OTHER && !seat->display))
        acquire(seat);
}

static void prepare(void *context)
{
    struct fbs_seat *seat = context;
    int64_t retry = fbs_earlier(seat->events.deadline, fbs_now() + RETRY_PERIOD);

    seat->events.fd = fbs_seat_is_ready(seat) ? seat->display->event_fd : -1;
    seat->events.deadline = fbs_seat_is_waiting(seat) ? retry : FBS_NEVER;
}

static void on_display_event(void *context)
{
    struct fbs_seat *seat = context;

    /* An earlier callback may have closed the display. */
    if (fbs_seat_is_ready(seat) && fbs_device_dispatch(seat->display) != FBS_OK)
        fbs_seat_recover(seat);
}

static void on_retry(void *seat)
{
    acquire(seat);
}

enum fbs_status fbs_seat_open(struct fbs_seat *seat, struct fbs_poller *poller, int tty)
{
    seat->hotplug = (struct fbs_event_source){.on_ready = on_hotplug, .context = seat, .fd = -1};
    seat->events = (struct fbs_event_source){
        .prepare = prepare, .on_ready = on_display_event, .on_timer = on_retry, .context = seat};
    if (!fbs_display_wants_memory(&seat->options) && (seat->hotplug.fd = fbs_hotplug_open()) < 0)
        fbs_warn("cannot watch for screens being plugged in or out: %s", strerror(errno));
    fbs_poller_add(poller, &seat->hotplug);
    fbs_poller_add(poller, &seat->events);
    return tty ? fbs_vt_open(seat->vt, tty) : FBS_OK;
}

void fbs_seat_close(struct fbs_seat *seat)
{
    fbs_poller_remove(&seat->events);
    fbs_poller_remove(&seat->hotplug);
    /* The display first: the console cannot repaint while a card has a master. */
    drop_display(seat);
    if (!seat->vt->handed_over)
        fbs_vt_close(seat->vt);
    if (seat->hotplug.fd >= 0)
        close(seat->hotplug.fd);
}
