#include "input/pointing.h"

#include <linux/input.h>

#include "base/math.h"

static void report(const struct fbs_pointing *pointing, const struct fbs_contact *contact,
                   enum fbs_input_kind kind, struct fbs_input_queue *queue)
{
    unsigned number = pointing->first_contact + (unsigned)(contact - pointing->contacts);

    fbs_input_queue_add(queue,
                        &(struct fbs_input_event){
                            .kind = kind, .contact = number, .x = contact->x, .y = contact->y});
}

static void end_press(const struct fbs_pointing *pointing, struct fbs_contact *contact,
                      enum fbs_input_kind kind, struct fbs_input_queue *queue)
{
    if (contact->pressed)
        report(pointing, contact, kind, queue);
    contact->pressed = false;
}

void fbs_pointing_cancel(struct fbs_pointing *pointing, struct fbs_input_queue *queue)
{
    for (int i = 0; i < FBS_MAX_SLOTS; i++) {
        end_press(pointing, &pointing->contacts[i], FBS_INPUT_CANCEL, queue);
        pointing->contacts[i].ignored = pointing->contacts[i].down;
    }
    pointing->dx = pointing->dy = 0;
    pointing->same_finger = pointing->finger_in_report = false;
}

static double span(struct fbs_axis axis)
{
    return (double)axis.max - axis.min + 1;
}

/* Each value stands for the middle of its step, so that all four rotations round alike. */
static double normalize(int value, struct fbs_axis axis)
{
    return ((double)value - axis.min + 0.5) / span(axis);
}

static struct fbs_point locate(const struct fbs_pointing *pointing,
                               const struct fbs_contact *contact,
                               const struct fbs_input_screen *screen)
{
    const double *m = screen->calibration;
    double u = normalize(contact->raw_x, pointing->x), v = normalize(contact->raw_y, pointing->y);
    struct fbs_point at = {m[0] * u + m[1] * v + m[2], m[3] * u + m[4] * v + m[5]};

    for (int turned = 0; turned < screen->rotation; turned += 90)
        at = (struct fbs_point){at.y, 1 - at.x};
    return (struct fbs_point){at.x * screen->width, at.y * screen->height};
}

/* Reports how a contact differs from what was last reported. `hovers` reports all its moves. */
static void update(struct fbs_pointing *pointing, struct fbs_contact *contact, struct fbs_point at,
                   bool hovers, const struct fbs_input_screen *screen,
                   struct fbs_input_queue *queue)
{
    double x = floor(fbs_clamp(at.x, 0, screen->width - 1));
    double y = floor(fbs_clamp(at.y, 0, screen->height - 1));
    bool moved = x != contact->x || y != contact->y;

    if (contact->palm)
        end_press(pointing, contact, FBS_INPUT_CANCEL, queue);
    contact->ignored = contact->down && (contact->ignored || contact->palm);
    /* Some screens report a position of 0,0 as the finger leaves. */
    if (!contact->down && pointing->kind >= FBS_POINTING_SINGLE && !contact->raw_x &&
        !contact->raw_y)
        end_press(pointing, contact, FBS_INPUT_RELEASE, queue);
    contact->x = x;
    contact->y = y;
    if (moved && (contact->pressed || hovers))
        report(pointing, contact, FBS_INPUT_MOVE, queue);
    if (!contact->down) {
        end_press(pointing, contact, FBS_INPUT_RELEASE, queue);
    } else if (!contact->pressed && !contact->ignored) {
        contact->pressed = true;
        report(pointing, contact, FBS_INPUT_PRESS, queue);
    }
}

static void update_pointer(struct fbs_pointing *pointing, struct fbs_input_screen *screen,
                           struct fbs_input_queue *queue)
{
    bool moved = pointing->dx != 0 || pointing->dy != 0;

    screen->pointer_x = fbs_clamp(screen->pointer_x + pointing->dx, 0, screen->width - 1);
    screen->pointer_y = fbs_clamp(screen->pointer_y + pointing->dy, 0, screen->height - 1);
    screen->pointer_shown |= moved;
    pointing->dx = pointing->dy = 0;
    pointing->same_finger = pointing->touch;
    update(pointing, pointing->contacts, (struct fbs_point){screen->pointer_x, screen->pointer_y},
           moved, screen, queue);
}

static void update_touches(struct fbs_pointing *pointing, struct fbs_input_screen *screen,
                           struct fbs_input_queue *queue)
{
    if (pointing->kind == FBS_POINTING_ANONYMOUS) {
        pointing->contacts->down =
            pointing->finger_in_report && (pointing->touch || !pointing->sends_touch);
        pointing->finger_in_report = false;
        pointing->slot = 0;
    }
    for (int i = 0; i < FBS_MAX_SLOTS; i++) {
        struct fbs_contact *contact = &pointing->contacts[i];

        update(pointing, contact, locate(pointing, contact, screen), false, screen, queue);
        screen->pointer_shown &= !contact->pressed;
    }
}

static void feed_button(struct fbs_pointing *pointing, unsigned code, bool down)
{
    if (code == BTN_LEFT)
        pointing->button = down;
    if (code == BTN_TOUCH) {
        pointing->touch = down;
        pointing->sends_touch |= down;
    }
    /* The number of fingers has changed, so the next position may be another finger's. */
    if (code >= BTN_DIGI && code <= BTN_TOOL_QUADTAP)
        pointing->same_finger = false;
    if (pointing->kind <= FBS_POINTING_SINGLE)
        pointing->contacts->down =
            pointing->button || (pointing->kind == FBS_POINTING_SINGLE && pointing->touch);
}

static void feed_single(struct fbs_pointing *pointing, unsigned code, int value,
                        const struct fbs_input_screen *screen)
{
    struct fbs_contact *contact = pointing->contacts;
    /* The width of a touchpad takes the pointer across the screen. */
    double scale = pointing->kind == FBS_POINTING_TOUCHPAD ? screen->width / span(pointing->x) : 0;

    if (code == ABS_X) {
        pointing->dx += ((double)value - contact->raw_x) * scale;
        contact->raw_x = value;
    } else if (code == ABS_Y) {
        pointing->dy += ((double)value - contact->raw_y) * scale;
        contact->raw_y = value;
    }
}

static void feed_multiple(struct fbs_pointing *pointing, unsigned code, int value,
                          struct fbs_input_queue *queue)
{
    if (code == ABS_MT_SLOT)
        pointing->slot = value;
    if (pointing->slot < 0 || pointing->slot >= FBS_MAX_SLOTS)
        return;

    struct fbs_contact *contact = &pointing->contacts[pointing->slot];

    if (code == ABS_MT_POSITION_X) {
        contact->raw_x = value;
        pointing->finger_in_report = true;
    } else if (code == ABS_MT_POSITION_Y) {
        contact->raw_y = value;
    } else if (code == ABS_MT_TOOL_TYPE) {
        contact->palm = value == MT_TOOL_PALM;
    } else if (code == ABS_MT_TRACKING_ID && pointing->kind == FBS_POINTING_SLOTS) {
        /* A slot may pass to another finger within one report. */
        if (value >= 0 && value != contact->tracking_id) {
            end_press(pointing, contact, FBS_INPUT_RELEASE, queue);
            contact->ignored = false;
        }
        contact->tracking_id = value;
        contact->down = value >= 0;
    }
}

static void end_report(struct fbs_pointing *pointing, struct fbs_input_screen *screen,
                       struct fbs_input_queue *queue)
{
    if (pointing->kind == FBS_POINTING_TOUCHPAD && !pointing->same_finger)
        pointing->dx = pointing->dy = 0;
    if (pointing->kind <= FBS_POINTING_TOUCHPAD)
        update_pointer(pointing, screen, queue);
    else
        update_touches(pointing, screen, queue);
}

void fbs_pointing_feed(struct fbs_pointing *pointing, unsigned type, unsigned code, int value,
                       struct fbs_input_screen *screen, struct fbs_input_queue *queue)
{
    if (pointing->kind == FBS_POINTING_NONE)
        return;
    if (type == EV_SYN && code == SYN_REPORT)
        end_report(pointing, screen, queue);
    else if (type == EV_SYN && code == SYN_MT_REPORT && pointing->kind == FBS_POINTING_ANONYMOUS)
        pointing->slot = -1;
    else if (type == EV_KEY)
        feed_button(pointing, code, value != 0);
    else if (type == EV_REL && code == REL_X)
        pointing->dx += value;
    else if (type == EV_REL && code == REL_Y)
        pointing->dy += value;
    else if (type == EV_ABS && pointing->kind > FBS_POINTING_SINGLE)
        feed_multiple(pointing, code, value, queue);
    else if (type == EV_ABS)
        feed_single(pointing, code, value, screen);
}
