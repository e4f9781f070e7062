#include "input/evdev.h"

#include <errno.h>

#ifdef HAVE_EVDEV

#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <stdio.h>
#include <unistd.h>

#include "base/library.h"
#include "base/math.h"
#include "input/console.h"

#define libevdev_event_code_get_name FBS_IMPORT(EVDEV, libevdev_event_code_get_name)
#define libevdev_free FBS_IMPORT(EVDEV, libevdev_free)
#define libevdev_get_abs_info FBS_IMPORT(EVDEV, libevdev_get_abs_info)
#define libevdev_get_current_slot FBS_IMPORT(EVDEV, libevdev_get_current_slot)
#define libevdev_get_event_value FBS_IMPORT(EVDEV, libevdev_get_event_value)
#define libevdev_get_num_slots FBS_IMPORT(EVDEV, libevdev_get_num_slots)
#define libevdev_get_slot_value FBS_IMPORT(EVDEV, libevdev_get_slot_value)
#define libevdev_grab FBS_IMPORT(EVDEV, libevdev_grab)
#define libevdev_has_event_code FBS_IMPORT(EVDEV, libevdev_has_event_code)
#define libevdev_has_property FBS_IMPORT(EVDEV, libevdev_has_property)
#define libevdev_new FBS_IMPORT(EVDEV, libevdev_new)
#define libevdev_next_event FBS_IMPORT(EVDEV, libevdev_next_event)
#define libevdev_set_device_log_function FBS_IMPORT(EVDEV, libevdev_set_device_log_function)
#define libevdev_set_fd FBS_IMPORT(EVDEV, libevdev_set_fd)

/* Events that are queued before reading stops, so that a flood of them takes little memory. */
#define MAX_BATCH 64

static bool has(const struct fbs_evdev *device, unsigned type, unsigned code)
{
    return libevdev_has_event_code(device->handle, type, code);
}

static int value_of(const struct fbs_evdev *device, unsigned type, unsigned code)
{
    return libevdev_get_event_value(device->handle, type, code);
}

/* False for the buttons of mice and pens, and for the codes that report tools and fingers. */
static bool is_key(unsigned code)
{
    return code != KEY_RESERVED && !(code >= BTN_MOUSE && code < BTN_JOYSTICK) &&
           !(code >= BTN_DIGI && code < BTN_WHEEL);
}

static bool has_key_below(const struct fbs_evdev *device, unsigned end)
{
    for (unsigned code = 0; code < end; code++)
        if (is_key(code) && has(device, EV_KEY, code))
            return true;
    return false;
}

/* Takes the ranges of axis `x_code` and the next, if the device has both. */
static bool take_axes(struct fbs_evdev *device, unsigned x_code)
{
    const struct input_absinfo *x = libevdev_get_abs_info(device->handle, x_code);
    const struct input_absinfo *y = libevdev_get_abs_info(device->handle, x_code + 1);

    if (!x || !y || x->minimum >= x->maximum || y->minimum >= y->maximum)
        return false;
    device->pointing.x = (struct fbs_axis){x->minimum, x->maximum};
    device->pointing.y = (struct fbs_axis){y->minimum, y->maximum};
    return true;
}

static enum fbs_pointing_kind classify(struct fbs_evdev *device)
{
    bool is_touchpad = has(device, EV_KEY, BTN_TOOL_FINGER) && has(device, EV_KEY, BTN_LEFT) &&
                       !has(device, EV_KEY, BTN_TOOL_PEN) &&
                       !libevdev_has_property(device->handle, INPUT_PROP_DIRECT);
    /* Joysticks and accelerometers have the same axes, and neither of these. */
    bool presses = has(device, EV_KEY, BTN_TOUCH) || has(device, EV_KEY, BTN_LEFT);

    if (is_touchpad && take_axes(device, ABS_X))
        return FBS_POINTING_TOUCHPAD;
    if (libevdev_get_num_slots(device->handle) > 0 && take_axes(device, ABS_MT_POSITION_X))
        return FBS_POINTING_SLOTS;
    if (presses && take_axes(device, ABS_X))
        return FBS_POINTING_SINGLE;
    if (!has(device, EV_ABS, ABS_MT_SLOT) && take_axes(device, ABS_MT_POSITION_X))
        return FBS_POINTING_ANONYMOUS;
    if (has(device, EV_REL, REL_X) && has(device, EV_REL, REL_Y))
        return FBS_POINTING_MOUSE;
    return FBS_POINTING_NONE;
}

static void make_keymap(struct fbs_evdev_context *context)
{
    static const char *const files[] = {"/etc/default/keyboard", "/etc/vconsole.conf", NULL};
    struct fbs_keyboard_layout layout;
    char cause[FBS_MESSAGE_SIZE];

    context->tried_keymap = true;
    fbs_keyboard_layout_find(files, &layout);
    if (fbs_keymap_create(&layout, &context->keymap) == FBS_OK)
        return;
    snprintf(cause, sizeof cause, "%s", fbs_error_message());
    if (fbs_keymap_create(&(struct fbs_keyboard_layout){0}, &context->keymap) == FBS_OK)
        fbs_warn("using the US layout: %s", cause);
    else
        fbs_warn("keys have the kernel's names, such as KEY_LEFT: %s", cause);
}

/* A lock starts as the keyboard's light shows it. */
static void load_lock(struct fbs_evdev *device, unsigned light, unsigned key)
{
    if (value_of(device, EV_LED, light)) {
        fbs_keyboard_set(&device->keyboard, key, true);
        fbs_keyboard_set(&device->keyboard, key, false);
    }
}

/* A device that cannot type gets here at its first key, so a touch screen alone needs no xkb. */
static void prepare_keys(struct fbs_evdev *device)
{
    struct fbs_evdev_context *context = device->context;

    if (device->keys_ready)
        return;
    device->keys_ready = true;
    if (!context->tried_keymap)
        make_keymap(context);
    if (context->keymap && fbs_keyboard_use_keymap(&device->keyboard, context->keymap) != FBS_OK)
        fbs_warn("keys have the kernel's names: %s", fbs_error_message());
    load_lock(device, LED_NUML, KEY_NUMLOCK);
    load_lock(device, LED_CAPSL, KEY_CAPSLOCK);
}

static void feed_pointing(struct fbs_evdev *device, unsigned type, unsigned code, int value)
{
    fbs_pointing_feed(&device->pointing, type, code, value, &device->context->screen,
                      &device->context->queue);
}

/* Catches up with a device whose events were missed. Nothing that is down counts as a press. */
static void load_state(struct fbs_evdev *device)
{
    static const unsigned slot_codes[] = {ABS_MT_TRACKING_ID, ABS_MT_POSITION_X, ABS_MT_POSITION_Y,
                                          ABS_MT_TOOL_TYPE};
    int slots = fbs_min(libevdev_get_num_slots(device->handle), FBS_MAX_SLOTS);

    fbs_pointing_cancel(&device->pointing, &device->context->queue);
    for (unsigned code = 0; code < KEY_CNT; code++) {
        if (is_key(code))
            fbs_keyboard_set(&device->keyboard, code, value_of(device, EV_KEY, code) != 0);
        else
            feed_pointing(device, EV_KEY, code, value_of(device, EV_KEY, code));
    }
    /* The kernel leaves out a coordinate that has not changed, even for a new finger. */
    feed_pointing(device, EV_ABS, ABS_X, value_of(device, EV_ABS, ABS_X));
    feed_pointing(device, EV_ABS, ABS_Y, value_of(device, EV_ABS, ABS_Y));
    for (int slot = 0; slot < slots; slot++) {
        feed_pointing(device, EV_ABS, ABS_MT_SLOT, slot);
        for (size_t i = 0; i < FBS_COUNT(slot_codes); i++)
            feed_pointing(device, EV_ABS, slot_codes[i],
                          libevdev_get_slot_value(device->handle, slot, slot_codes[i]));
    }
    if (slots > 0)
        feed_pointing(device, EV_ABS, ABS_MT_SLOT, libevdev_get_current_slot(device->handle));
    fbs_pointing_cancel(&device->pointing, &device->context->queue);
}

static bool takes_keys(const struct fbs_evdev_context *context)
{
    return !context->setup.ignore_keys && !context->gave_up_keys;
}

void fbs_evdev_update_grab(struct fbs_evdev *device)
{
    bool wanted = device->can_type && device->context->setup.grab && takes_keys(device->context);

    /* The console saw a modifier go down, and would hold it for ever if it missed the release. */
    if (wanted == device->grabbed || (wanted && fbs_keyboard_has_modifier(&device->keyboard)))
        return;
    /* It fails if another program has the grab, and then the console gets no keys either. */
    if (libevdev_grab(device->handle, wanted ? LIBEVDEV_GRAB : LIBEVDEV_UNGRAB) == 0)
        device->grabbed = wanted;
}

/* Whether the stroke is the console's. Without a grab, the kernel has acted on it. */
static bool act_for_console(struct fbs_evdev *device, unsigned code, const char *name)
{
    struct fbs_evdev_context *context = device->context;
    int ours = context->setup.terminal;
    int wanted = fbs_keyboard_wanted_terminal(&device->keyboard, code);

    if (wanted && device->grabbed && !fbs_console_switch(ours, wanted)) {
        fbs_warn("leaving the keyboard to the console: we have no right to switch terminals");
        context->gave_up_keys = true;
    }
    return wanted || (device->grabbed && fbs_keyboard_is_interrupt(&device->keyboard, code, name) &&
                      fbs_console_interrupt(ours));
}

static void feed_key(struct fbs_evdev *device, unsigned code, int value)
{
    struct fbs_evdev_context *context = device->context;
    struct fbs_input_event event = {.kind = FBS_INPUT_KEY};

    prepare_keys(device);
    if (!fbs_keyboard_feed(&device->keyboard, code, value, event.key) || !takes_keys(context) ||
        (context->setup.grab && act_for_console(device, code, event.key)))
        return;

    const char *kernel_name = libevdev_event_code_get_name(EV_KEY, code);

    if (!*event.key && kernel_name)
        snprintf(event.key, sizeof event.key, "%s", kernel_name);
    if (*event.key)
        fbs_input_queue_add(&context->queue, &event);
}

bool fbs_evdev_read(struct fbs_evdev *device)
{
    struct input_event event;
    int result;

    device->has_more = true;
    while ((result = libevdev_next_event(device->handle, LIBEVDEV_READ_FLAG_NORMAL, &event)) >= 0) {
        if (result == LIBEVDEV_READ_STATUS_SYNC) {
            while (libevdev_next_event(device->handle, LIBEVDEV_READ_FLAG_SYNC, &event) ==
                   LIBEVDEV_READ_STATUS_SYNC)
                continue;
            load_state(device);
        } else if (event.type == EV_KEY && is_key(event.code)) {
            feed_key(device, event.code, event.value);
        } else {
            feed_pointing(device, event.type, event.code, event.value);
        }
        if (device->context->queue.count >= MAX_BATCH)
            return true;
    }
    device->has_more = false;
    fbs_evdev_update_grab(device);
    return result == -EAGAIN || result == -EINTR;
}

static void ignore_log(const struct libevdev *handle, enum libevdev_log_priority priority,
                       void *data, const char *file, int line, const char *function,
                       const char *format, va_list arguments)
{
    (void)handle, (void)priority, (void)data, (void)file, (void)line, (void)function;
    (void)format, (void)arguments;
}

static int start(struct fbs_evdev *device, const char *path)
{
    if ((device->fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)) < 0)
        return errno;
    if (!(device->handle = libevdev_new()))
        return ENOMEM;
    libevdev_set_device_log_function(device->handle, ignore_log, LIBEVDEV_LOG_ERROR, NULL);

    int error = -libevdev_set_fd(device->handle, device->fd);

    if (error)
        return error;
    device->pointing.kind = classify(device);
    if (device->pointing.kind == FBS_POINTING_NONE && !has_key_below(device, KEY_CNT))
        return ENODEV;
    /* A power button is not grabbed, and so still reaches whatever shuts the machine down. */
    device->can_type = has_key_below(device, KEY_DELETE + 1);
    if (device->can_type)
        prepare_keys(device);
    load_state(device);
    return 0;
}

int fbs_evdev_open(struct fbs_evdev_context *context, const char *path, unsigned id,
                   struct fbs_evdev **device)
{
    struct fbs_evdev *opened = fbs_allocate(1, sizeof *opened);

    if (!opened)
        return ENOMEM;
    opened->context = context;
    opened->pointing.first_contact = id * FBS_MAX_SLOTS;

    int error = start(opened, path);

    if (error)
        fbs_evdev_close(opened);
    else
        *device = opened;
    return error;
}

void fbs_evdev_close(struct fbs_evdev *device)
{
    fbs_pointing_cancel(&device->pointing, &device->context->queue);
    fbs_keyboard_finish(&device->keyboard);
    libevdev_free(device->handle);
    if (device->fd >= 0)
        close(device->fd);
    free(device);
}

#else

int fbs_evdev_open(struct fbs_evdev_context *context, const char *path, unsigned id,
                   struct fbs_evdev **device)
{
    (void)context, (void)path, (void)id, (void)device;
    return ENOSYS;
}

void fbs_evdev_close(struct fbs_evdev *device)
{
    (void)device;
}

bool fbs_evdev_read(struct fbs_evdev *device)
{
    (void)device;
    return false;
}

void fbs_evdev_update_grab(struct fbs_evdev *device)
{
    (void)device;
}

#endif
