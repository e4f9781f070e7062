#include "scene/key_names.h"

#include <string.h>

#include "base/memory.h"
#include "scene/source.h"

#define LONGEST_NAME 63

/* Each is a name that xkb reads, and the one that it writes for the same key. */
static const char aliases[][2][16] = {{"Page_Up", "Prior"},
                                      {"Page_Down", "Next"},
                                      {"KP_Page_Up", "KP_Prior"},
                                      {"KP_Page_Down", "KP_Next"}};

static const char usual_keys[][12] = {
    "Left",  "Right",  "Up",   "Down", "Return",  "Escape",    "Tab",      "BackSpace",
    "space", "Delete", "Home", "End",  "Page_Up", "Page_Down", "KP_Enter", "Insert"};

/* What a browser or a key's cap calls it, and what xkb does. */
static const char foreign_names[][2][12] = {
    {"Enter", "Return"},   {"Esc", "Escape"},     {"Del", "Delete"},
    {"PageUp", "Page_Up"}, {"PgUp", "Page_Up"},   {"PageDown", "Page_Down"},
    {"PgDn", "Page_Down"}, {"ArrowLeft", "Left"}, {"ArrowRight", "Right"},
    {"ArrowUp", "Up"},     {"ArrowDown", "Down"}, {" ", "space"},
    {"+", "plus"},         {"-", "minus"},        {".", "period"},
    {",", "comma"},        {"*", "asterisk"},     {"/", "slash"},
    {"#", "numbersign"},   {"=", "equal"},        {"?", "question"}};

static bool is_well_formed(struct fbs_word name)
{
    for (size_t i = 0; i < name.length; i++)
        if (!fbs_is_letter(name.text[i]) && !fbs_is_digit(name.text[i]))
            return false;
    return name.length > 0 && name.length <= LONGEST_NAME;
}

static struct fbs_word word_of(const char *text)
{
    return (struct fbs_word){text, strlen(text)};
}

static void find_nearest(struct fbs_suggestion *nearest)
{
    for (size_t i = 0; i < FBS_COUNT(usual_keys); i++)
        fbs_suggest(nearest, usual_keys[i]);
    for (size_t i = 0; i < FBS_COUNT(foreign_names); i++)
        if (fbs_words_equal(nearest->wrong, word_of(foreign_names[i][0])))
            *nearest = (struct fbs_suggestion){nearest->wrong, word_of(foreign_names[i][1]), 0};
}

enum fbs_status fbs_check_key_name(const char *name, struct fbs_suggestion *nearest)
{
    struct fbs_word word = word_of(name);

    *nearest = (struct fbs_suggestion){.wrong = word};
    find_nearest(nearest);
    if (is_well_formed(word) &&
        (!nearest->best.length || nearest->distance > 0 || fbs_words_equal(nearest->best, word)))
        return FBS_OK;
    fbs_set_error("xkb has no key called '%.64s'", name);
    fbs_escape_error();
    return FBS_ERROR_ARGUMENT;
}

static const char *resolve_alias(const char *name)
{
    for (size_t i = 0; i < FBS_COUNT(aliases); i++)
        if (strcmp(name, aliases[i][0]) == 0)
            return aliases[i][1];
    return name;
}

bool fbs_is_same_key(const char *a, const char *b)
{
    return strcmp(resolve_alias(a), resolve_alias(b)) == 0;
}
