/* Looks up the names of xkb's keysyms, with libxkbcommon. It needs no keyboard and no layout. */
#ifndef FBS_INPUT_KEYSYM_H
#define FBS_INPUT_KEYSYM_H

#include "base/error.h"
#include "input/event.h"

/*
 * Gives the name that a keyboard's events have for the keysym that is called `name`, or "" if there
 * is no such keysym. Errors: UNSUPPORTED, MEMORY.
 */
enum fbs_status fbs_find_keysym(const char *name, char reported[FBS_KEY_NAME_SIZE]);

#endif
