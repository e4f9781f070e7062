#include "text/bidi.h"

#include "base/library.h"

#ifdef HAVE_FRIBIDI

#include <fribidi.h>

#include "base/memory.h"

#define fribidi_get_bidi_types FBS_IMPORT(FRIBIDI, fribidi_get_bidi_types)
#define fribidi_get_bracket_types FBS_IMPORT(FRIBIDI, fribidi_get_bracket_types)
#define fribidi_get_par_embedding_levels_ex FBS_IMPORT(FRIBIDI, fribidi_get_par_embedding_levels_ex)

/* FriBidi recurses for each pair of brackets, and its time can grow as their number squared. */
#define LONGEST_PARAGRAPH 4096

/*
 * Before 1.0.11, FriBidi reads freed memory on some sequences of isolates. It gets embeddings in
 * their place, which differ only in swaying the text beside them.
 */
static void avoid_isolates(FriBidiCharType *types, size_t count)
{
    FriBidiCharType by_first_letter = FRIBIDI_TYPE_LRE;

    if (FRIBIDI_MAJOR_VERSION > 1 || FRIBIDI_MINOR_VERSION > 0 || FRIBIDI_MICRO_VERSION >= 11)
        return;
    for (size_t i = count; i-- > 0;) {
        if (FRIBIDI_IS_LETTER(types[i]))
            by_first_letter = FRIBIDI_IS_RTL(types[i]) ? FRIBIDI_TYPE_RLE : FRIBIDI_TYPE_LRE;
        else if (types[i] == FRIBIDI_TYPE_FSI)
            types[i] = by_first_letter;
        else if (types[i] == FRIBIDI_TYPE_LRI)
            types[i] = FRIBIDI_TYPE_LRE;
        else if (types[i] == FRIBIDI_TYPE_RLI)
            types[i] = FRIBIDI_TYPE_RLE;
        else if (types[i] == FRIBIDI_TYPE_PDI)
            types[i] = FRIBIDI_TYPE_PDF;
    }
}

enum fbs_status fbs_bidi_levels(const uint32_t *text, size_t count, int8_t *levels, int8_t *base)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_FRIBIDI));
    if (count > LONGEST_PARAGRAPH)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "a paragraph with right-to-left text is over the limit of %d characters",
                        LONGEST_PARAGRAPH);

    FriBidiCharType *types = fbs_allocate(count, sizeof *types);
    FriBidiBracketType *brackets = fbs_allocate(count, sizeof *brackets);
    FriBidiParType direction = FRIBIDI_PAR_ON;
    FriBidiStrIndex length = (FriBidiStrIndex)count;
    bool done = false;

    if (types && brackets) {
        fribidi_get_bidi_types(text, length, types);
        avoid_isolates(types, count);
        fribidi_get_bracket_types(text, length, types, brackets);
        done = fribidi_get_par_embedding_levels_ex(types, brackets, length, &direction, levels);
    }
    free(types);
    free(brackets);
    *base = (int8_t)FRIBIDI_DIR_TO_LEVEL(direction);
    return done ? FBS_OK : fbs_out_of_memory();
}

#else

// NOLINTNEXTLINE(readability-non-const-parameter): the real one writes to them.
enum fbs_status fbs_bidi_levels(const uint32_t *text, size_t count, int8_t *levels, int8_t *base)
{
    (void)text;
    (void)count;
    (void)levels;
    (void)base;
    return fbs_library_load(FBS_LIBRARY_FRIBIDI);
}

#endif
