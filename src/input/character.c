#include "input/character.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/library.h"
#include "base/utf8.h"

#ifdef HAVE_XKBCOMMON
#include <xkbcommon/xkbcommon.h>

#define xkb_keysym_get_name FBS_IMPORT(XKBCOMMON, xkb_keysym_get_name)
#define xkb_utf32_to_keysym FBS_IMPORT(XKBCOMMON, xkb_utf32_to_keysym)
#endif

static const char marks[] = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
static const char mark_names[sizeof marks - 1][13] = {
    "space",     "exclam",       "quotedbl",    "numbersign", "dollar",   "percent",
    "ampersand", "apostrophe",   "parenleft",   "parenright", "asterisk", "plus",
    "comma",     "minus",        "period",      "slash",      "colon",    "semicolon",
    "less",      "equal",        "greater",     "question",   "at",       "bracketleft",
    "backslash", "bracketright", "asciicircum", "underscore", "grave",    "braceleft",
    "bar",       "braceright",   "asciitilde"};

void fbs_name_character_key(uint32_t code, char name[FBS_KEY_NAME_SIZE])
{
    if (code < 0x80) {
        const char *mark = memchr(marks, (int)code, sizeof marks - 1);

        snprintf(name, FBS_KEY_NAME_SIZE, "%s",
                 mark ? mark_names[mark - marks] : (char[2]){(char)code});
        return;
    }
#ifdef HAVE_XKBCOMMON
    xkb_keysym_t keysym =
        fbs_library_load(FBS_LIBRARY_XKBCOMMON) == FBS_OK ? xkb_utf32_to_keysym(code) : 0;

    if (keysym && xkb_keysym_get_name(keysym, name, FBS_KEY_NAME_SIZE) > 0)
        return;
#endif
    snprintf(name, FBS_KEY_NAME_SIZE, "U%04X", (unsigned)code);
}

uint32_t fbs_character_of_key(const char *name)
{
    size_t digits = name[0] == 'U' ? strspn(name + 1, "0123456789ABCDEF") : 0;

    for (size_t i = 0; i < sizeof marks - 1; i++)
        if (strcmp(name, mark_names[i]) == 0)
            return (uint32_t)marks[i];
    if (digits < 4 || digits > 6 || name[1 + digits])
        return name[0] && !name[1] ? (uint32_t)name[0] & 0x7f : 0;

    uint32_t code = (uint32_t)strtoul(name + 1, NULL, 16);

    return fbs_is_scalar(code) ? code : 0;
}
