/* Gives the kernel's key codes xkb's names, with libxkbcommon. It touches no device. */
#ifndef FBS_INPUT_KEYBOARD_H
#define FBS_INPUT_KEYBOARD_H

#include <linux/input.h>
#include <stdbool.h>

#include <fbscene/base.h>

#include "input/event.h"
#include "input/layout.h"

struct xkb_keymap;
struct xkb_state;

/* Errors: MEMORY; UNSUPPORTED, without libxkbcommon or its data, or for an unknown layout. */
enum fbs_status fbs_keymap_create(const struct fbs_keyboard_layout *layout,
                                  struct xkb_keymap **keymap);

/* Accepts NULL. */
void fbs_keymap_release(struct xkb_keymap *keymap);

/* The keys of one device. Zeroed, none is down, and none has a name. */
struct fbs_keyboard {
    struct xkb_state *state;
    bool down[KEY_CNT];
    unsigned repeating; /* the key that may repeat, or 0 */
};

/* Call it once, before any key is fed. Errors: MEMORY. */
enum fbs_status fbs_keyboard_use_keymap(struct fbs_keyboard *keyboard, struct xkb_keymap *keymap);

void fbs_keyboard_finish(struct fbs_keyboard *keyboard);

/*
 * Takes an EV_KEY event, whose value is 0 for up, 1 for down and 2 for a repeat. If it counts as a
 * stroke, returns true, with the key's name or, if it has none, "".
 */
bool fbs_keyboard_feed(struct fbs_keyboard *keyboard, unsigned code, int value,
                       char name[FBS_KEY_NAME_SIZE]);

/* Records a change whose event was missed. It is no stroke, and the key will not repeat. */
void fbs_keyboard_set(struct fbs_keyboard *keyboard, unsigned code, bool down);

/* Whether Shift, Ctrl, Alt or Meta is down. */
bool fbs_keyboard_has_modifier(const struct fbs_keyboard *keyboard);

/* The terminal that the console would switch to for a stroke of this key, or 0. */
int fbs_keyboard_wanted_terminal(const struct fbs_keyboard *keyboard, unsigned code);

/* Whether the stroke of this key, which has that name, is Ctrl-C. */
bool fbs_keyboard_is_interrupt(const struct fbs_keyboard *keyboard, unsigned code,
                               const char *name);

#endif
