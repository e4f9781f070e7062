/*
 * Works a virtual input device through /dev/uinput, which is open on standard input.
 * Usage: uinput create fingers|finger|buttons|joystick; uinput destroy;
 *        uinput send TIMES [TYPE CODE VALUE]...
 */
#include <err.h>
#include <linux/uinput.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void control(unsigned long request, unsigned long argument)
{
    if (ioctl(STDIN_FILENO, request, argument) < 0)
        err(1, "ioctl");
}

static void add_axis(unsigned short code, int max)
{
    control(UI_SET_EVBIT, EV_ABS);
    control(UI_ABS_SETUP, (unsigned long)&(struct uinput_abs_setup){code, {.maximum = max}});
}

static void create(const char *kind)
{
    struct uinput_setup setup = {.id.bustype = BUS_VIRTUAL};

    snprintf(setup.name, sizeof setup.name, "%s", kind);
    control(UI_SET_EVBIT, EV_KEY);
    if (strcmp(kind, "buttons") == 0) {
        control(UI_SET_KEYBIT, KEY_RIGHT);
        control(UI_SET_KEYBIT, BTN_0);
    } else {
        control(UI_SET_KEYBIT, strcmp(kind, "joystick") == 0 ? BTN_TRIGGER : BTN_TOUCH);
        add_axis(ABS_X, 4095);
        add_axis(ABS_Y, 4095);
    }
    if (strcmp(kind, "fingers") == 0) {
        control(UI_SET_PROPBIT, INPUT_PROP_DIRECT);
        add_axis(ABS_MT_SLOT, 4);
        add_axis(ABS_MT_TRACKING_ID, 65535);
        add_axis(ABS_MT_POSITION_X, 4095);
        add_axis(ABS_MT_POSITION_Y, 4095);
    }
    control(UI_DEV_SETUP, (unsigned long)&setup);
    control(UI_DEV_CREATE, 0);
}

static int number(const char *word)
{
    return (int)strtol(word, NULL, 10);
}

static void send_events(char **words, int count)
{
    for (int i = 0; i + 2 < count; i += 3) {
        struct input_event event = {.type = (unsigned short)number(words[i]),
                                    .code = (unsigned short)number(words[i + 1]),
                                    .value = number(words[i + 2])};

        if (write(STDIN_FILENO, &event, sizeof event) < 0)
            err(1, "write");
    }
}

int main(int count, char **words)
{
    if (count == 3 && strcmp(words[1], "create") == 0)
        create(words[2]);
    else if (count == 2 && strcmp(words[1], "destroy") == 0)
        control(UI_DEV_DESTROY, 0);
    else if (count >= 3 && strcmp(words[1], "send") == 0)
        for (int times = number(words[2]); times > 0; times--)
            send_events(words + 3, count - 3);
    else
        errx(2, "expected create, destroy or send");
    return 0;
}
