#include "scene/strings.h"

#include <string.h>

#include <fbscene/media.h>

#include "scene/letter_case.h"

_Static_assert(sizeof(struct fbs_number_format) == sizeof(uint32_t), "a double must hold it");

double fbs_pack_format(struct fbs_number_format format)
{
    uint32_t bits;

    memcpy(&bits, &format, sizeof bits);
    return bits;
}

static struct fbs_number_format unpack_format(double packed)
{
    struct fbs_number_format format;

    memcpy(&format, &(uint32_t){(uint32_t)packed}, sizeof format);
    return format;
}

enum fbs_status fbs_check_string_size(size_t bytes)
{
    if (bytes <= FBS_MAX_TEXT_BYTES)
        return FBS_OK;
    return fbs_fail(FBS_ERROR_LIMIT, "the string is over the limit of %d KiB",
                    FBS_MAX_TEXT_BYTES / 1024);
}

enum fbs_status fbs_compute_string(enum fbs_string_function function, char *const *strings,
                                   double a, double b, struct fbs_buffer *out)
{
    char text[FBS_FORMATTED_SIZE] = "";

    if (function == FBS_STRING_OF_NUMBER)
        fbs_format_number(text, a, unpack_format(b));
    else if (function == FBS_STRING_OF_COLOR)
        fbs_format_color(text, a);
    out->size = 0;
    FBS_TRY(fbs_buffer_add_text(out, text));
    if (function == FBS_STRING_JOIN) {
        FBS_TRY(fbs_buffer_add_text(out, strings[(size_t)a]));
        FBS_TRY(fbs_buffer_add_text(out, strings[(size_t)b]));
    } else if (function == FBS_STRING_UPPER || function == FBS_STRING_LOWER) {
        FBS_TRY(fbs_add_in_case(out, strings[(size_t)a], function == FBS_STRING_UPPER));
    }
    return fbs_check_string_size(out->size);
}
