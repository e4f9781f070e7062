#include "text/bidi.h"

// NOLINTNEXTLINE(readability-non-const-parameter): the real one writes to them.
enum fbs_status fbs_bidi_levels(const uint32_t *text, size_t count, int8_t *levels, int8_t *base)
{
    (void)text;
    (void)count;
    (void)levels;
    (void)base;
    return fbs_fail(FBS_ERROR_UNSUPPORTED,
                    "right-to-left text needs FriBidi, and this build was made without it");
}
