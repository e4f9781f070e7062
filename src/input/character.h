/* Names the key that types a character, for sources that report only characters. */
#ifndef FBS_INPUT_CHARACTER_H
#define FBS_INPUT_CHARACTER_H

#include <stdint.h>

#include "input/event.h"

/* For a printable character. Beyond ASCII and without libxkbcommon, the name is as in "U00E9". */
void fbs_name_character_key(uint32_t code, char name[FBS_KEY_NAME_SIZE]);

/* The reverse, for the names that need no library; else 0. */
uint32_t fbs_character_of_key(const char *name);

#endif
