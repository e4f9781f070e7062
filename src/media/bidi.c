#include "media/bidi.h"

#include <fribidi.h>

#include "base/memory.h"

enum fbs_status fbs_bidi_levels(const uint32_t *text, size_t count, int8_t *levels, int8_t *base)
{
    FriBidiCharType *types = fbs_allocate(count, sizeof *types);
    FriBidiBracketType *brackets = fbs_allocate(count, sizeof *brackets);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    FriBidiStrIndex length = (FriBidiStrIndex)count;
    bool done = false;

    if (types && brackets) {
        fribidi_get_bidi_types(text, length, types);
        fribidi_get_bracket_types(text, length, types, brackets);
        done = fribidi_get_par_embedding_levels_ex(types, brackets, length, &direction, levels);
    }
    free(types);
    free(brackets);
    *base = (int8_t)FRIBIDI_DIR_TO_LEVEL(direction);
    return done ? FBS_OK : fbs_fail(FBS_ERROR_MEMORY, "out of memory");
}
