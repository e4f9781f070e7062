#include "daemon/seat.h"

#include <unistd.h>

#include "base/error.h"
#include "display/hotplug.h"

enum fbs_status fbs_seat_open(struct fbs_seat *seat, const struct fbs_display_options *options,
                              struct fbs_vt *vt, int tty)
{
    *seat = (struct fbs_seat){.options = *options, .vt = vt, .hotplug_fd = -1};
    if (!fbs_display_wants_memory(options))
        seat->hotplug_fd = fbs_hotplug_open();
    return tty ? fbs_vt_open(seat->vt, tty) : FBS_OK;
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

static void drop_display(struct fbs_seat *seat)
{
    fbs_display_close(seat->display);
    seat->display = NULL;
}

void fbs_seat_close(struct fbs_seat *seat)
{
    /* The display first: the console cannot repaint while a card has a master. */
    drop_display(seat);
    if (!seat->vt->handed_over)
        fbs_vt_close(seat->vt);
    if (seat->hotplug_fd >= 0)
        close(seat->hotplug_fd);
}

static void warn_once(struct fbs_seat *seat)
{
    if (!seat->warned)
        fbs_warn("waiting for the display: %s", fbs_error_message());
    seat->warned = true;
}

void fbs_seat_acquire(struct fbs_seat *seat)
{
    enum fbs_status status = FBS_OK;

    if (seat->away || seat->released)
        return;
    if (seat->display) {
        status = fbs_display_resume(seat->display);
        if (status != FBS_OK && fbs_display_is_gone(seat->display))
            drop_display(seat);
    }
    if (!seat->display)
        status = fbs_display_open(&seat->options, &seat->display);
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
    if (fbs_display_is_gone(seat->display))
        drop_display(seat);
    else
        fbs_display_suspend(seat->display);
}

void fbs_seat_release(struct fbs_seat *seat)
{
    seat->released = true;
    if (seat->display) {
        /* So that its palette stays too. */
        seat->display->options.persistent = true;
        fbs_display_suspend(seat->display);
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
    if (fbs_display_keeps_picture(seat->display))
        return !seat->away && fbs_vt_is_ours(seat->vt);
    return fbs_display_is_on_screen(seat->display);
}

void fbs_seat_on_leave(struct fbs_seat *seat)
{
    if (!seat->vt->taken)
        return;
    if (seat->display)
        fbs_display_suspend(seat->display);
    fbs_vt_allow_leave(seat->vt);
    /* The switch is done by now, unless there was none and someone else sent the signal. */
    fbs_seat_on_enter(seat);
}

void fbs_seat_on_enter(struct fbs_seat *seat)
{
    seat->away = !fbs_vt_is_active(seat->vt);
    if (seat->away && seat->display)
        fbs_display_suspend(seat->display);
    fbs_seat_acquire(seat);
}

void fbs_seat_on_hotplug(struct fbs_seat *seat)
{
    enum fbs_hotplug event = fbs_hotplug_read(seat->hotplug_fd, seat->display);

    if (event == FBS_HOTPLUG_REMOVED)
        drop_display(seat);
    if (event >= FBS_HOTPLUG_CHANGED || (event == FBS_HOTPLUG_OTHER && !seat->display))
        fbs_seat_acquire(seat);
}
