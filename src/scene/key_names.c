#include "scene/key_names.h"

#include <string.h>

#include "base/memory.h"
#include "input/keysym.h"
#include "scene/source.h"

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
    return name.length > 0 && name.length < FBS_KEY_NAME_SIZE;
}

static void find_nearest(struct fbs_suggestion *nearest)
{
    for (size_t i = 0; i < FBS_COUNT(usual_keys); i++)
        fbs_suggest(nearest, usual_keys[i]);
    for (size_t i = 0; i < FBS_COUNT(foreign_names); i++)
        if (fbs_words_equal(nearest->wrong, fbs_word_of(foreign_names[i][0])))
            *nearest = (struct fbs_suggestion){nearest->wrong, fbs_word_of(foreign_names[i][1]), 0};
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

static enum fbs_status reject(const char *name, const char *reported)
{
    if (*reported)
        fbs_set_error("a keyboard gives the key '%.64s' as '%s', so write that", name, reported);
    else
        fbs_set_error("xkb has no key called '%.64s'%s", name,
                      strlen(name) == 1 ? "; a sign goes by its name, as in exclam or comma" : "");
    fbs_escape_error();
    return FBS_ERROR_ARGUMENT;
}

enum fbs_status fbs_check_key_name(const char *name, struct fbs_suggestion *nearest)
{
    struct fbs_word word = fbs_word_of(name);
    char reported[FBS_KEY_NAME_SIZE];

    *nearest = (struct fbs_suggestion){.wrong = word};
    find_nearest(nearest);
    /* The second is a usual key in the wrong case, or by another's name for it. */
    if (!is_well_formed(word) ||
        (nearest->best.length && nearest->distance == 0 && !fbs_words_equal(nearest->best, word)))
        return reject(name, "");
    if (strncmp(name, "KEY_", 4) == 0 || strncmp(name, "BTN_", 4) == 0)
        return FBS_OK;

    enum fbs_status status = fbs_find_keysym(name, reported);

    if (status != FBS_OK)
        return status == FBS_ERROR_UNSUPPORTED ? FBS_OK : status;
    return fbs_is_same_key(name, reported) ? FBS_OK : reject(name, reported);
}
