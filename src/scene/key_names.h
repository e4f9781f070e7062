/* The names of keys, which are xkb's for its keysyms, or the kernel's for keys that have none. */
#ifndef FBS_SCENE_KEY_NAMES_H
#define FBS_SCENE_KEY_NAMES_H

#include "base/error.h"
#include "scene/suggest.h"

/*
 * Fails for what cannot be a key's name, and then fills in `nearest`, which borrows `name`.
 * Without libxkbcommon it knows only the commonest mistakes. Errors: ARGUMENT, MEMORY.
 */
enum fbs_status fbs_check_key_name(const char *name, struct fbs_suggestion *nearest);

/* Some keys have two names, such as Prior and Page_Up. */
bool fbs_is_same_key(const char *a, const char *b);

#endif
