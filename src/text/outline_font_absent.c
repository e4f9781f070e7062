#include "base/error.h"
#include "text/font.h"

enum fbs_status fbs_outline_font_load(const char *path, struct fbs_font **loaded)
{
    (void)path;
    (void)loaded;
    return fbs_fail(FBS_ERROR_UNSUPPORTED,
                    "font files need FreeType, and this build was made without it");
}
