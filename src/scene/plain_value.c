#include "scene/plain_value.h"

#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "scene/colors.h"
#include "scene/decode.h"

static bool read_value(char *text, enum fbs_type type, double *value)
{
    size_t length = fbs_normalize_punctuation(text);

    while (length > 0 && strchr(" \t\r\n", text[length - 1]))
        text[--length] = '\0';
    text += strspn(text, " \t");
    if (type == FBS_TYPE_COLOR)
        return *text == '#'
                   ? fbs_color_from_hex((struct fbs_word){text + 1, strlen(text + 1)}, value)
                   : fbs_color_from_name((struct fbs_word){text, strlen(text)}, value);

    const char *end = fbs_scan_number(text, value);

    return end && *end == '\0' && isfinite(*value);
}

enum fbs_status fbs_read_plain_value(const char *text, enum fbs_type type, double *value)
{
    char *copy = fbs_repair_utf8(text);

    if (!copy)
        return FBS_ERROR_MEMORY;

    bool valid = read_value(copy, type, value);

    free(copy);
    return valid ? FBS_OK : FBS_ERROR_ARGUMENT;
}
