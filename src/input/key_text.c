#include "input/key_text.h"

#include <string.h>

#include "base/library.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "input/character.h"

#ifdef HAVE_XKBCOMMON
#include <xkbcommon/xkbcommon.h>

#define xkb_keysym_from_name FBS_IMPORT(XKBCOMMON, xkb_keysym_from_name)
#define xkb_keysym_to_utf8 FBS_IMPORT(XKBCOMMON, xkb_keysym_to_utf8)
#endif

struct fbs_key_text fbs_key_text(const char *name)
{
    static const struct {
        char name[10], byte;
    } keys[] = {{"Return", '\n'}, {"BackSpace", '\b'}, {"Escape", '\033'}};
    struct fbs_key_text text = {""};

    fbs_put_utf8(text.bytes, fbs_character_of_key(name));
    for (size_t i = 0; i < FBS_COUNT(keys); i++)
        if (strcmp(name, keys[i].name) == 0)
            text.bytes[0] = keys[i].byte;
#ifdef HAVE_XKBCOMMON
    if (!*text.bytes && fbs_library_load(FBS_LIBRARY_XKBCOMMON) == FBS_OK)
        xkb_keysym_to_utf8(xkb_keysym_from_name(name, XKB_KEYSYM_NO_FLAGS), text.bytes,
                           sizeof text.bytes);
#endif
    return text;
}
