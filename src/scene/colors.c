#include "scene/colors.h"

#include "base/color_names.h"
#include "scene/value.h"

bool fbs_color_from_hex(struct fbs_word digits, double *color)
{
    fbs_color found;

    if (!fbs_parse_hex_color(digits.text, digits.length, &found))
        return false;
    *color = found;
    return true;
}

bool fbs_color_from_name(struct fbs_word name, double *color)
{
    fbs_color found;

    if (fbs_find_named_color(name.text, name.length, &found))
        *color = found;
    else if (fbs_word_is(name, "none"))
        *color = FBS_NO_COLOR;
    else
        return false;
    return true;
}

void fbs_suggest_colors(struct fbs_suggestion *suggestion)
{
    for (size_t i = 0; fbs_color_name(i); i++)
        fbs_suggest(suggestion, fbs_color_name(i));
    fbs_suggest(suggestion, "none");
    fbs_suggest(suggestion, "transparent");
}
