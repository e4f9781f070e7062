#include "input/keysym.h"

#include "base/library.h"

#ifdef HAVE_XKBCOMMON
#include <xkbcommon/xkbcommon.h>

#define xkb_keysym_from_name FBS_IMPORT(XKBCOMMON, xkb_keysym_from_name)
#define xkb_keysym_get_name FBS_IMPORT(XKBCOMMON, xkb_keysym_get_name)
#endif

enum fbs_status fbs_find_keysym(const char *name, char reported[FBS_KEY_NAME_SIZE])
{
    *reported = '\0';
    FBS_TRY(fbs_library_load(FBS_LIBRARY_XKBCOMMON));
#ifdef HAVE_XKBCOMMON
    xkb_keysym_t symbol = xkb_keysym_from_name(name, XKB_KEYSYM_NO_FLAGS);

    if (symbol != XKB_KEY_NoSymbol)
        xkb_keysym_get_name(symbol, reported, FBS_KEY_NAME_SIZE);
#else
    (void)name;
#endif
    return FBS_OK;
}
