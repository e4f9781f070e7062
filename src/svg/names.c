#include "svg/names.h"

#include <string.h>

#define TEXT(id, text) text,

static const char *const tags[] = {SVG_TAGS(TEXT)};
static const char *const names[] = {SVG_INHERITED_PROPERTIES(TEXT) SVG_OTHER_PROPERTIES(TEXT)
                                        SVG_ATTRIBUTES(TEXT)};

static int search(const char *const *list, int low, int high, const char *text, int otherwise)
{
    while (low < high) {
        int middle = (low + high) / 2, order = *text - *list[middle];

        if (order == 0 && (order = strcmp(text, list[middle])) == 0)
            return middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return otherwise;
}

enum fbs_svg_tag fbs_svg_find_tag(const char *text)
{
    return search(tags, 0, TAG_UNKNOWN, text, TAG_UNKNOWN);
}

enum fbs_svg_name fbs_svg_find_property(const char *text)
{
    enum fbs_svg_name name = search(names, 0, SVG_INHERITED_COUNT, text, SVG_UNKNOWN);

    return name != SVG_UNKNOWN ? name
                               : (enum fbs_svg_name)search(names, SVG_INHERITED_COUNT,
                                                           SVG_PROPERTY_COUNT, text, SVG_UNKNOWN);
}

enum fbs_svg_name fbs_svg_find_attribute(const char *text)
{
    enum fbs_svg_name name = search(names, SVG_PROPERTY_COUNT, SVG_UNKNOWN, text, SVG_UNKNOWN);

    return name != SVG_UNKNOWN ? name : fbs_svg_find_property(text);
}

const char *fbs_svg_spell(enum fbs_svg_name name)
{
    return names[name];
}
