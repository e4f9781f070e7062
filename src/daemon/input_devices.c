#include "daemon/input_devices.h"

#include <string.h>

#include "base/feature.h"

/* Urgent, so that Alt+Fn and Ctrl-C work during a slow frame. */
static void on_ready(void *context)
{
    struct fbs_input_devices *devices = context;
    struct fbs_input_event event;

    for (int room = FBS_MAX_WAITING_EVENTS - devices->waiting_count;
         room > 0 && fbs_input_next(devices->set, &event); room--) {
        const struct fbs_input_event *last =
            devices->waiting_count ? &devices->waiting[devices->waiting_count - 1] : NULL;

        if (last && last->kind == FBS_INPUT_MOVE && event.kind == FBS_INPUT_MOVE &&
            last->contact == event.contact)
            devices->waiting_count--;
        devices->waiting[devices->waiting_count++] = event;
    }
}

/* Handling an event may call on_ready(), so each is taken out first. */
static void on_timer(void *context)
{
    struct fbs_input_devices *devices = context;

    for (int count = devices->waiting_count; count > 0; count--) {
        struct fbs_input_event event = devices->waiting[0];

        memmove(devices->waiting, devices->waiting + 1, --devices->waiting_count * sizeof event);
        fbs_interaction_handle(devices->interaction, &event);
    }
}

static struct fbs_pointer find_pointer(const struct fbs_input_devices *devices)
{
    struct fbs_pointer pointer = {0};

    pointer.shown = devices->set && fbs_input_pointer(devices->set, &pointer.x, &pointer.y);
    return pointer;
}

static bool has_pointer_changed(const struct fbs_input_devices *devices)
{
    struct fbs_pointer now = find_pointer(devices);
    const struct fbs_pointer *drawn = &devices->interaction->player->frames[0].pointer;

    return now.shown != drawn->shown || (now.shown && (now.x != drawn->x || now.y != drawn->y));
}

static void prepare(void *context)
{
    struct fbs_input_devices *devices = context;
    bool has_room = devices->waiting_count < FBS_MAX_WAITING_EVENTS;

    devices->source.fd = devices->set && has_room ? fbs_input_fd(devices->set) : -1;
    if (devices->waiting_count > 0)
        devices->source.deadline = 0;
    else
        devices->source.deadline = has_pointer_changed(devices) ? devices->pointer_due : FBS_NEVER;
}

static void move_pointer(struct fbs_input_devices *devices)
{
    struct fbs_output_frame *frame = &devices->interaction->player->frames[0];
    struct fbs_pointer pointer = find_pointer(devices);

    if (!has_pointer_changed(devices) || (pointer.shown && fbs_now() < devices->pointer_due))
        return;
    devices->pointer_due = fbs_now() + FBS_SECOND / devices->fps;
    frame->pointer = pointer;
    frame->current = false;
    frame->due = true;
}

void fbs_input_devices_sync(struct fbs_input_devices *devices, bool prompting)
{
    const struct fbs_interaction *interaction = devices->interaction;
    struct fbs_seat *seat = &interaction->player->seat;
    bool on_console = !fbs_display_wants_memory(&seat->options);
    bool wanted = devices->forced || (on_console && !seat->options.persistent &&
                                      fbs_interaction_is_wanted(interaction));
    struct fbs_input_setup setup = {0};

    if (!FBS_WITH_INPUT)
        return;
    if (wanted && !devices->set && !devices->failed &&
        (devices->failed = fbs_input_open(devices->calibration, &devices->set) != FBS_OK))
        fbs_warn("the scene cannot be touched: %s", fbs_error_message());
    if (!devices->set)
        return;
    if (wanted && fbs_state_takes_requests(*interaction->state) && fbs_seat_is_ready(seat) &&
        seat->output_count > 0) {
        const struct fbs_surface *surface = &seat->outputs[0]->surface;
        struct fbs_box size = fbs_surface_upright_box(surface);

        setup = (struct fbs_input_setup){.active = true,
                                         .width = size.x1,
                                         .height = size.y1,
                                         .rotation = surface->rotation,
                                         .ignore_keys = prompting && seat->vt->number != 0,
                                         .grab = on_console,
                                         .terminal = seat->vt->number};
    }
    seat->input = devices->set;
    fbs_input_configure(devices->set, &setup);
    move_pointer(devices);
}

enum fbs_status fbs_input_devices_open(struct fbs_input_devices *devices, struct fbs_poller *poller)
{
    if (!FBS_WITH_INPUT && !devices->forced)
        return FBS_OK;
    FBS_NEEDS(INPUT);
    devices->source = (struct fbs_event_source){.prepare = prepare,
                                                .on_ready = on_ready,
                                                .on_timer = on_timer,
                                                .context = devices,
                                                .fd = -1,
                                                .urgent = true};
    fbs_poller_add(poller, &devices->source);
    return devices->forced ? fbs_input_open(devices->calibration, &devices->set) : FBS_OK;
}

void fbs_input_devices_close(struct fbs_input_devices *devices)
{
    fbs_poller_remove(&devices->source);
    if (FBS_WITH_INPUT)
        fbs_input_close(devices->set);
    devices->set = devices->interaction->player->seat.input = NULL;
}
