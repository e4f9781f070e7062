#include "text/sfnt.h"

#include <string.h>

#define FIRST_FONT_AT 12 /* in a collection */
#define TABLE_COUNT_AT 4
#define HEADER_SIZE 12
#define ENTRY_SIZE 16
#define OFFSET_AT 8
#define LENGTH_AT 12

static uint64_t number_at(const uint8_t *bytes, int size)
{
    uint64_t number = 0;

    for (int i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

static bool is_whole(const uint8_t *file, size_t size)
{
    if (size < FIRST_FONT_AT + 4)
        return false;

    uint64_t font = memcmp(file, "ttcf", 4) == 0 ? number_at(file + FIRST_FONT_AT, 4) : 0;
    uint64_t entry = font + HEADER_SIZE;

    if (entry > size)
        return false;
    for (uint64_t left = number_at(file + font + TABLE_COUNT_AT, 2); left > 0; left--) {
        if (entry + ENTRY_SIZE > size ||
            number_at(file + entry + OFFSET_AT, 4) + number_at(file + entry + LENGTH_AT, 4) > size)
            return false;
        entry += ENTRY_SIZE;
    }
    return true;
}

enum fbs_status fbs_sfnt_check(const uint8_t *file, size_t size)
{
    return is_whole(file, size) ? FBS_OK : fbs_fail(FBS_ERROR_SYNTAX, "the font is cut short");
}
