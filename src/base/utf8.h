/* Reading and writing UTF-8. */
#ifndef FBS_BASE_UTF8_H
#define FBS_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FBS_NOT_UTF8 UINT32_MAX
#define FBS_REPLACEMENT_CHARACTER 0xfffd

static inline bool fbs_is_scalar(uint32_t code)
{
    return code < 0xd800 || (code >= 0xe000 && code <= 0x10ffff);
}

/* Passes one character, or else one byte and gives FBS_NOT_UTF8. `*at` is before `end`. */
static inline uint32_t fbs_next_utf8(const uint8_t **at, const uint8_t *end)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = *(*at)++;

    if (code < 0x80)
        return code;

    int more = code >= 0xf0 ? 3 : code >= 0xe0 ? 2 : 1;

    if (code < 0xc0 || code >= 0xf8 || end - *at < more)
        return FBS_NOT_UTF8;
    code &= 0x3fu >> more;
    for (int i = 0; i < more; i++) {
        if (((*at)[i] & 0xc0) != 0x80)
            return FBS_NOT_UTF8;
        code = code << 6 | ((*at)[i] & 0x3f);
    }
    if (code < smallest[more] || !fbs_is_scalar(code))
        return FBS_NOT_UTF8;
    *at += more;
    return code;
}

/* Writes one to four bytes, and returns their count. */
static inline size_t fbs_put_utf8(char *out, uint32_t code)
{
    size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

    out[0] = (char)(more ? 0xff80u >> more | code >> 6 * more : code);
    for (size_t i = 1; i <= more; i++)
        out[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3f));
    return more + 1;
}

#endif
