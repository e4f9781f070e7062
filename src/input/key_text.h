/* What a key types, for keys that come by name and through no terminal, as from `ctl key`. */
#ifndef FBS_INPUT_KEY_TEXT_H
#define FBS_INPUT_KEY_TEXT_H

struct fbs_key_text {
    char bytes[8]; /* UTF-8 or a control character; "" for a key that types nothing */
};

/*
 * `name` is xkb's. Without libxkbcommon, it knows ASCII, names like U00E9, and the keys that edit a
 * line.
 */
struct fbs_key_text fbs_key_text(const char *name);

#endif
