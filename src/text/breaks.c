#include "text/breaks.h"

#include "base/library.h"
#include "base/memory.h"
#include "text/font.h"

#define ZERO_WIDTH_SPACE 0x200b

static bool is_thai(uint32_t code)
{
    return code >= 0xe01 && code <= 0xe4e && code != 0xe3f;
}

static bool is_leading_vowel(uint32_t code)
{
    return code >= 0xe40 && code <= 0xe44;
}

bool fbs_is_within_syllable(const uint32_t *text, size_t count, size_t at)
{
    uint32_t before = text[at - 1], code = text[at], after = at + 1 < count ? text[at + 1] : 0;

    /* The leading vowels of Lao. */
    if (before >= 0xec0 && before <= 0xec4)
        return true;
    if (!is_thai(before) || !is_thai(code))
        return false;
    if (is_leading_vowel(before) || before == 0xe31)
        return true;
    if (is_leading_vowel(code))
        return false;
    if (code > 0xe2e)
        return true;
    /* Sara a and sara am end a syllable. */
    if (before == 0xe30 || before == 0xe33)
        return false;
    /* So does whatever precedes a consonant with a vowel, unless the two consonants may pair. */
    return after < 0xe30 || after > 0xe39 || code == 0xe23 || code == 0xe25 || code == 0xe27 ||
           code == 0xe2d || before == 0xe2b || before == 0xe2d ||
           (at > 1 && is_leading_vowel(text[at - 2]));
}

/* Kana and ideographs, which are written without blanks. */
static bool is_ideographic(uint32_t code)
{
    return (code >= 0x3040 && code < 0xa000) || (code >= 0x20000 && code < 0x40000);
}

static bool may_break_simply(const uint32_t *text, size_t at)
{
    uint32_t before = text[at - 1], code = text[at];
    bool hyphen = (before == '-' || before == 0x2010 || before == 0x2013 || before == 0x2014) &&
                  at > 1 && text[at - 2] != ' ' && (code < '0' || code > '9');

    return code != ' ' && (before == ' ' || hyphen || before == ZERO_WIDTH_SPACE ||
                           before == FBS_SOFT_HYPHEN || is_ideographic(code));
}

static bool is_alphanumeric(uint32_t code)
{
    return (code >= '0' && code <= '9') || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
}

/* ASCII words, each with perhaps a stop or a comma: Unicode breaks these at blanks alone. */
static bool is_plain(const uint32_t *text, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bool ends_word = i > 0 && text[i - 1] != ' ' && (i + 1 == count || text[i + 1] == ' ');

        if (!is_alphanumeric(text[i]) && text[i] != ' ' &&
            !(ends_word && (text[i] == '.' || text[i] == ',')))
            return false;
    }
    return true;
}

#ifdef HAVE_UNIBREAK

#include <linebreak.h>
#include <pthread.h>

#define init_linebreak FBS_IMPORT(UNIBREAK, init_linebreak)
#define set_linebreaks_utf32 FBS_IMPORT(UNIBREAK, set_linebreaks_utf32)

/* Old versions of the library lose the break after one of these, so it does not get to see them. */
static bool is_common_mark(uint32_t code)
{
    return (code >= 0x300 && code < 0x34f) || (code >= 0x20d0 && code <= 0x20f0) ||
           code == 0x3099 || code == 0x309a || (code >= 0xfe00 && code <= 0xfe0f) ||
           (code >= 0xe0100 && code <= 0xe01ef);
}

/* Whether it takes the class of the character before it, by rule LB9. */
static bool is_attached(const uint32_t *text, size_t at)
{
    return at > 0 && is_common_mark(text[at]) && text[at - 1] != ' ' &&
           text[at - 1] != ZERO_WIDTH_SPACE;
}

/* A character of the same class, for those which versions of the library disagree on. */
static uint32_t stand_in(uint32_t code)
{
    static const uint_least16_t small_kana[] =
        u"ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶー";

    for (size_t i = 0; code >= 0x3041 && code <= 0x30fc && small_kana[i]; i++)
        if (code == small_kana[i])
            return u'々';
    if (code == 0x3000)
        return '\t';
    /* Version 1.1 aborts on the regional indicators of flags, and on U+FFFF, its own end mark. */
    if ((code >= 0x1f300 && code < 0x1fb00) || (code >= 0x1f1e6 && code <= 0x1f1ff))
        return u'一';
    return is_common_mark(code) || code == 0xffff ? 'a' : code;
}

static enum fbs_status break_by_unicode(const uint32_t *text, size_t count, bool *breaks)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    FBS_TRY(fbs_library_load(FBS_LIBRARY_UNIBREAK));
    pthread_once(&once, init_linebreak);

    uint32_t *bases = fbs_allocate(count, sizeof *bases);
    char *after = fbs_allocate(count, 1);
    enum fbs_status status = bases && after ? FBS_OK : FBS_ERROR_MEMORY;
    size_t kept = 0;

    for (size_t i = 0; status == FBS_OK && i < count; i++)
        if (!is_attached(text, i))
            bases[kept++] = stand_in(text[i]);
    if (status == FBS_OK)
        set_linebreaks_utf32(bases, kept, NULL, after);
    for (size_t i = 1, base = 0; status == FBS_OK && i < count; i++)
        breaks[i] = !is_attached(text, i) && after[base++] <= LINEBREAK_ALLOWBREAK;
    free(bases);
    free(after);
    return status;
}

#else
#define break_by_unicode(text, count, breaks) fbs_library_load(FBS_LIBRARY_UNIBREAK)
#endif

#ifdef HAVE_THAI

#include <pthread.h>
#include <thai/thwbrk.h>

#define th_brk_wc_find_breaks FBS_IMPORT(THAI, th_brk_wc_find_breaks)

/* The text is all Thai. */
static enum fbs_status break_by_dictionary(const uint32_t *text, size_t count, bool *breaks)
{
    /* libthai loads its shared dictionary on first use, without a lock. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

    FBS_TRY(fbs_library_load(FBS_LIBRARY_THAI));

    thwchar_t *string = fbs_allocate(count + 1, sizeof *string);
    int *places = fbs_allocate(count, sizeof *places);
    enum fbs_status status = string && places ? FBS_OK : FBS_ERROR_MEMORY;

    if (status == FBS_OK) {
        for (size_t i = 0; i < count; i++) {
            string[i] = (thwchar_t)text[i];
            breaks[i] &= i == 0;
        }
        pthread_mutex_lock(&lock);
        for (int left = th_brk_wc_find_breaks(NULL, string, places, count); left-- > 0;)
            if (places[left] > 0 && (size_t)places[left] < count)
                breaks[places[left]] = true;
        pthread_mutex_unlock(&lock);
    }
    free(string);
    free(places);
    return status;
}

#else
#define break_by_dictionary(text, count, breaks) fbs_library_load(FBS_LIBRARY_THAI)
#endif

static enum fbs_status break_thai(const uint32_t *text, size_t count, bool *breaks)
{
    enum fbs_status status = FBS_OK;

    for (size_t start = 0, end; start < count && status != FBS_ERROR_MEMORY; start = end + 1) {
        for (end = start; end < count && is_thai(text[end]); end++)
            if (end > start)
                breaks[end] = !fbs_is_within_syllable(text, count, end);
        if (end > start + 1 && status == FBS_OK)
            status = break_by_dictionary(text + start, end - start, breaks + start);
    }
    return status;
}

enum fbs_status fbs_find_breaks(const uint32_t *text, size_t count, bool *breaks)
{
    bool latin = true;

    for (size_t i = 0; i < count; i++) {
        breaks[i] = i > 0 && may_break_simply(text, i);
        latin &= text[i] < 0x300 || (text[i] >= 0x2000 && text[i] < 0x2100);
    }
    if (is_plain(text, count))
        return FBS_OK;

    enum fbs_status status = break_by_unicode(text, count, breaks);

    /* The simple rules come near enough for Latin that their use is not worth a warning. */
    if (status == FBS_ERROR_UNSUPPORTED && latin)
        return FBS_OK;
    if (status != FBS_ERROR_MEMORY)
        FBS_TRY(break_thai(text, count, breaks));
    return status;
}
