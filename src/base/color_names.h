/* Colours as CSS spells them, for scenes and SVG files alike. The texts need no NUL. */
#ifndef FBS_BASE_COLOR_NAMES_H
#define FBS_BASE_COLOR_NAMES_H

#include <fbscene/base.h>

/* -1 if it is none. */
static inline int fbs_hex_digit(char c)
{
    unsigned byte = (uint8_t)c;

    /* In ASCII only letters have bit 6. A branch on that would be mispredicted often. */
    return ((byte - '0' < 10) | ((byte | 0x20) - 'a' < 6)) ? (int)((byte & 15) + 9 * (byte >> 6))
                                                           : -1;
}

/* The value of `count` hexadecimal digits, at most 7; or -1. It reads no further than a NUL. */
static inline long fbs_scan_hex(const char *digits, size_t count)
{
    long value = 0;

    for (size_t i = 0; i < count; i++) {
        int digit = fbs_hex_digit(digits[i]);

        if (digit < 0)
            return -1;
        value = value << 4 | digit;
    }
    return value;
}

/* The 3, 4, 6 or 8 digits after a `#`. */
bool fbs_parse_hex_color(const char *digits, size_t length, fbs_color *color);

/* In any case. `transparent` is a name too. */
bool fbs_find_named_color(const char *name, size_t length, fbs_color *color);

/* The names of the opaque colours in turn, and then NULL. */
const char *fbs_color_name(size_t index);

#endif
