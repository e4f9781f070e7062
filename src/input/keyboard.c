#include "input/keyboard.h"

#include <string.h>

#include "base/library.h"

#ifdef HAVE_XKBCOMMON

#include <xkbcommon/xkbcommon.h>

#define xkb_context_include_path_append_default                                                    \
    FBS_IMPORT(XKBCOMMON, xkb_context_include_path_append_default)
#define xkb_context_new FBS_IMPORT(XKBCOMMON, xkb_context_new)
#define xkb_context_set_log_fn FBS_IMPORT(XKBCOMMON, xkb_context_set_log_fn)
#define xkb_context_unref FBS_IMPORT(XKBCOMMON, xkb_context_unref)
#define xkb_keymap_key_repeats FBS_IMPORT(XKBCOMMON, xkb_keymap_key_repeats)
#define xkb_keymap_new_from_names FBS_IMPORT(XKBCOMMON, xkb_keymap_new_from_names)
#define xkb_keymap_unref FBS_IMPORT(XKBCOMMON, xkb_keymap_unref)
#define xkb_keysym_get_name FBS_IMPORT(XKBCOMMON, xkb_keysym_get_name)
#define xkb_state_get_keymap FBS_IMPORT(XKBCOMMON, xkb_state_get_keymap)
#define xkb_state_key_get_one_sym FBS_IMPORT(XKBCOMMON, xkb_state_key_get_one_sym)
#define xkb_state_new FBS_IMPORT(XKBCOMMON, xkb_state_new)
#define xkb_state_unref FBS_IMPORT(XKBCOMMON, xkb_state_unref)
#define xkb_state_update_key FBS_IMPORT(XKBCOMMON, xkb_state_update_key)

/* xkb's key codes are the kernel's plus this. */
#define KEYCODE_OFFSET 8

static void ignore_log(struct xkb_context *context, enum xkb_log_level level, const char *format,
                       va_list arguments)
{
    (void)context, (void)level, (void)format, (void)arguments;
}

enum fbs_status fbs_keymap_create(const struct fbs_keyboard_layout *layout,
                                  struct xkb_keymap **keymap)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_XKBCOMMON));

    /* The paths are added later, since it would print their errors. */
    struct xkb_context *context =
        xkb_context_new(XKB_CONTEXT_NO_DEFAULT_INCLUDES | XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    struct xkb_rule_names names = {layout->rules, layout->model,
                                   *layout->layout ? layout->layout : "us", layout->variant,
                                   layout->options};

    if (!context)
        return fbs_out_of_memory();
    xkb_context_set_log_fn(context, ignore_log);

    bool has_data = xkb_context_include_path_append_default(context);

    *keymap = has_data ? xkb_keymap_new_from_names(context, &names, 0) : NULL;
    xkb_context_unref(context);
    if (*keymap)
        return FBS_OK;
    return fbs_fail(FBS_ERROR_UNSUPPORTED, "xkb has no keyboard layout \"%s%s%s\"%s", names.layout,
                    *names.variant ? " " : "", names.variant,
                    has_data ? "" : "; install its data (xkb-data, or xkeyboard-config)");
}

void fbs_keymap_release(struct xkb_keymap *keymap)
{
    if (keymap)
        xkb_keymap_unref(keymap);
}

enum fbs_status fbs_keyboard_use_keymap(struct fbs_keyboard *keyboard, struct xkb_keymap *keymap)
{
    keyboard->state = xkb_state_new(keymap);
    return keyboard->state ? FBS_OK : fbs_out_of_memory();
}

void fbs_keyboard_finish(struct fbs_keyboard *keyboard)
{
    if (keyboard->state)
        xkb_state_unref(keyboard->state);
}

static void update_state(struct xkb_state *state, unsigned code, bool down)
{
    xkb_state_update_key(state, code + KEYCODE_OFFSET, down ? XKB_KEY_DOWN : XKB_KEY_UP);
}

/* Leaves `name` alone if the key has none. Returns whether it repeats, as modifiers do not. */
static bool look_up(struct xkb_state *state, unsigned code, char *name)
{
    xkb_keysym_t symbol = xkb_state_key_get_one_sym(state, code + KEYCODE_OFFSET);

    if (symbol == XKB_KEY_NoSymbol)
        return true;
    xkb_keysym_get_name(symbol, name, FBS_KEY_NAME_SIZE);
    return xkb_keymap_key_repeats(xkb_state_get_keymap(state), code + KEYCODE_OFFSET);
}

#else

enum fbs_status fbs_keymap_create(const struct fbs_keyboard_layout *layout,
                                  struct xkb_keymap **keymap)
{
    (void)layout, (void)keymap;
    return fbs_library_load(FBS_LIBRARY_XKBCOMMON);
}

void fbs_keymap_release(struct xkb_keymap *keymap)
{
    (void)keymap;
}

enum fbs_status fbs_keyboard_use_keymap(struct fbs_keyboard *keyboard, struct xkb_keymap *keymap)
{
    (void)keyboard, (void)keymap;
    return fbs_library_load(FBS_LIBRARY_XKBCOMMON);
}

void fbs_keyboard_finish(struct fbs_keyboard *keyboard)
{
    (void)keyboard;
}

#define update_state(state, code, down) ((void)0)
#define look_up(state, code, name) true

#endif

static void record(struct fbs_keyboard *keyboard, unsigned code, bool down)
{
    if (keyboard->state && keyboard->down[code] != down)
        update_state(keyboard->state, code, down);
    keyboard->down[code] = down;
}

void fbs_keyboard_set(struct fbs_keyboard *keyboard, unsigned code, bool down)
{
    record(keyboard, code, down);
    keyboard->repeating = 0;
}

bool fbs_keyboard_feed(struct fbs_keyboard *keyboard, unsigned code, int value,
                       char name[FBS_KEY_NAME_SIZE])
{
    if (code >= KEY_CNT || (value == 2 && code != keyboard->repeating))
        return false;
    *name = '\0';

    /* Before the key itself changes the state, as Shift does. */
    bool repeats = !keyboard->state || look_up(keyboard->state, code, name);

    if (value == 1)
        keyboard->repeating = repeats ? code : 0;
    record(keyboard, code, value != 0);
    return value != 0;
}

static bool has_ctrl(const struct fbs_keyboard *keyboard)
{
    return keyboard->down[KEY_LEFTCTRL] || keyboard->down[KEY_RIGHTCTRL];
}

bool fbs_keyboard_has_modifier(const struct fbs_keyboard *keyboard)
{
    const bool *down = keyboard->down;

    return has_ctrl(keyboard) || down[KEY_LEFTSHIFT] || down[KEY_RIGHTSHIFT] || down[KEY_LEFTALT] ||
           down[KEY_RIGHTALT] || down[KEY_LEFTMETA] || down[KEY_RIGHTMETA];
}

/* By key codes, so that no layout and no missing library can trap the user. */
int fbs_keyboard_wanted_terminal(const struct fbs_keyboard *keyboard, unsigned code)
{
    if (!keyboard->down[KEY_LEFTALT] && !(keyboard->down[KEY_RIGHTALT] && has_ctrl(keyboard)))
        return 0;
    if (code >= KEY_F1 && code <= KEY_F10)
        return (int)code - KEY_F1 + 1;
    return code == KEY_F11 || code == KEY_F12 ? (int)code - KEY_F11 + 11 : 0;
}

bool fbs_keyboard_is_interrupt(const struct fbs_keyboard *keyboard, unsigned code, const char *name)
{
    /* Where a layout has no Latin letters, the key's place decides. */
    return has_ctrl(keyboard) && (strlen(name) == 1 ? *name == 'c' || *name == 'C' : code == KEY_C);
}
