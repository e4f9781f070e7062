#include "scene/letter_case.h"

#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"

#define SHARP_S 0xdf
#define CAPITAL_SIGMA 0x3a3
#define FINAL_SIGMA 0x3c2

/* The capitals from `first` to `last`, at every `step`, and how far on their small letters are. */
static const struct range {
    uint16_t first, last, step;
    int16_t offset;
} ranges[] = {
    {'A', 'Z', 1, 32},     {0xc0, 0xd6, 1, 32},    {0xd8, 0xde, 1, 32},    {0x100, 0x12e, 2, 1},
    {0x132, 0x136, 2, 1},  {0x139, 0x147, 2, 1},   {0x14a, 0x176, 2, 1},   {0x178, 0x178, 1, -121},
    {0x179, 0x17d, 2, 1},  {0x18f, 0x18f, 1, 202}, {0x1a0, 0x1a4, 2, 1},   {0x1af, 0x1af, 1, 1},
    {0x1cd, 0x1db, 2, 1},  {0x1de, 0x1ee, 2, 1},   {0x1f8, 0x21e, 2, 1},   {0x386, 0x386, 1, 38},
    {0x388, 0x38a, 1, 37}, {0x38c, 0x38c, 1, 64},  {0x38e, 0x38f, 1, 63},  {0x391, 0x3a1, 1, 32},
    {0x3a3, 0x3ab, 1, 32}, {0x400, 0x40f, 1, 80},  {0x410, 0x42f, 1, 32},  {0x460, 0x480, 2, 1},
    {0x48a, 0x4be, 2, 1},  {0x4c0, 0x4c0, 1, 15},  {0x4c1, 0x4cd, 2, 1},   {0x4d0, 0x52e, 2, 1},
    {0x531, 0x556, 1, 48}, {0x1e00, 0x1e94, 2, 1}, {0x1ea0, 0x1efe, 2, 1},
};

static uint32_t convert(uint32_t code, bool upper)
{
    /* These do not map back: dotless i and final sigma, and dotted I and capital sharp s. */
    if (upper && (code == 0x131 || code == FINAL_SIGMA))
        return code == FINAL_SIGMA ? CAPITAL_SIGMA : 'I';
    if (!upper && (code == 0x130 || code == 0x1e9e))
        return code == 0x130 ? 'i' : SHARP_S;
    for (size_t i = 0; i < (code < 0x80 ? 1 : FBS_COUNT(ranges)); i++) {
        const struct range *range = &ranges[i];
        uint32_t capital = upper ? code - range->offset : code;

        if (capital >= range->first && capital <= range->last &&
            (capital - range->first) % range->step == 0)
            return upper ? capital : capital + range->offset;
    }
    return code;
}

static bool has_case(uint32_t code)
{
    return convert(code, true) != convert(code, false);
}

static uint32_t peek(const uint8_t *at, const uint8_t *end)
{
    return at < end ? fbs_next_utf8(&at, end) : 0;
}

enum fbs_status fbs_add_in_case(struct fbs_buffer *out, const char *text, bool upper)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);

    for (uint32_t before = 0, code; at < end; before = code) {
        char bytes[4];

        if ((code = fbs_next_utf8(&at, end)) == FBS_NOT_UTF8)
            code = FBS_REPLACEMENT_CHARACTER;
        if (upper && code == SHARP_S) {
            FBS_TRY(fbs_buffer_add_text(out, "SS"));
            continue;
        }

        bool is_final =
            !upper && code == CAPITAL_SIGMA && has_case(before) && !has_case(peek(at, end));
        size_t size = fbs_put_utf8(bytes, is_final ? FINAL_SIGMA : convert(code, upper));

        FBS_TRY(fbs_buffer_add(out, bytes, size));
    }
    return FBS_OK;
}
