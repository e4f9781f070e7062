#include "pixel/format.h"

#include <stdio.h>
#include <strings.h>

#include "base/color.h"
#include "base/memory.h"

#define FIELDS(red_at, red_bits, green_at, green_bits, blue_at, blue_bits)                         \
    .red = {red_at, red_bits}, .green = {green_at, green_bits}, .blue = {blue_at, blue_bits}
#define GRAY(length) FIELDS(0, length, 0, length, 0, length), .gray = true

static const struct {
    const char *name;
    struct fbs_layout layout;
} formats[FBS_FORMAT_COUNT] = {
    [FBS_FORMAT_XRGB8888] = {"xrgb8888", {32, FIELDS(16, 8, 8, 8, 0, 8)}},
    [FBS_FORMAT_ARGB8888] = {"argb8888", {32, FIELDS(16, 8, 8, 8, 0, 8), .has_alpha = true}},
    [FBS_FORMAT_XBGR8888] = {"xbgr8888", {32, FIELDS(0, 8, 8, 8, 16, 8)}},
    [FBS_FORMAT_RGBX8888] = {"rgbx8888", {32, FIELDS(24, 8, 16, 8, 8, 8)}},
    [FBS_FORMAT_BGRX8888] = {"bgrx8888", {32, FIELDS(8, 8, 16, 8, 24, 8)}},
    [FBS_FORMAT_XRGB2101010] = {"xrgb2101010", {32, FIELDS(20, 10, 10, 10, 0, 10)}},
    [FBS_FORMAT_RGB888] = {"rgb888", {24, FIELDS(16, 8, 8, 8, 0, 8)}},
    [FBS_FORMAT_BGR888] = {"bgr888", {24, FIELDS(0, 8, 8, 8, 16, 8)}},
    [FBS_FORMAT_RGB565] = {"rgb565", {16, FIELDS(11, 5, 5, 6, 0, 5)}},
    [FBS_FORMAT_BGR565] = {"bgr565", {16, FIELDS(0, 5, 5, 6, 11, 5)}},
    [FBS_FORMAT_XRGB1555] = {"xrgb1555", {16, FIELDS(10, 5, 5, 5, 0, 5)}},
    [FBS_FORMAT_XBGR1555] = {"xbgr1555", {16, FIELDS(0, 5, 5, 5, 10, 5)}},
    [FBS_FORMAT_RGB332] = {"rgb332", {8, FIELDS(5, 3, 2, 3, 0, 2)}},
    [FBS_FORMAT_GRAY8] = {"gray8", {8, GRAY(8)}},
    [FBS_FORMAT_MONO10] = {"mono10", {1, GRAY(1)}},
    [FBS_FORMAT_MONO01] = {"mono01", {1, GRAY(1), .inverted = true}},
    [FBS_FORMAT_GRAY2] = {"gray2", {2, GRAY(2), .high_first = true}},
    [FBS_FORMAT_GRAY4] = {"gray4", {4, GRAY(4), .high_first = true}},
};

const struct fbs_layout *fbs_format_layout(enum fbs_format format)
{
    return (size_t)format < FBS_COUNT(formats) ? &formats[format].layout : NULL;
}

const char *fbs_format_name(enum fbs_format format)
{
    return (size_t)format < FBS_COUNT(formats) ? formats[format].name : NULL;
}

enum fbs_status fbs_format_from_name(const char *name, enum fbs_format *format)
{
    char names[FBS_COUNT(formats) * 16];
    size_t length = 0;

    for (size_t i = 0; i < FBS_COUNT(formats); i++) {
        if (strcasecmp(name, formats[i].name) == 0) {
            *format = (enum fbs_format)i;
            return FBS_OK;
        }
        length += snprintf(names + length, sizeof names - length, " %s", formats[i].name);
    }
    return fbs_fail(FBS_ERROR_ARGUMENT, "unknown pixel format; the formats are%s", names);
}

static bool same_field(struct fbs_field a, struct fbs_field b)
{
    return a.offset == b.offset && a.length == b.length;
}

const char *fbs_layout_name(const struct fbs_layout *layout)
{
    for (size_t i = 0; i < FBS_COUNT(formats); i++) {
        const struct fbs_layout *known = &formats[i].layout;

        if (known->bits == layout->bits && same_field(known->red, layout->red) &&
            same_field(known->green, layout->green) && same_field(known->blue, layout->blue) &&
            known->gray == layout->gray && known->inverted == layout->inverted &&
            known->high_first == layout->high_first && known->has_alpha == layout->has_alpha)
            return formats[i].name;
    }
    return NULL;
}

/* Where the lowest bit of pixel `x` lies in its byte. */
static int shift_in_byte(int x, int bits, bool high_first)
{
    int before = x * bits & 7;

    return high_first ? 8 - bits - before : before;
}

void fbs_pack_bits(uint8_t *out, const uint32_t *values, int count, int bits, bool high_first)
{
    uint32_t mask = (1u << bits) - 1;
    int per_byte = 8 / bits;

    for (int x = 0; x < count; x += per_byte) {
        uint32_t byte = 0;

        for (int i = 0; i < per_byte && x + i < count; i++)
            byte |= (values[x + i] & mask) << shift_in_byte(i, bits, high_first);
        *out++ = (uint8_t)byte;
    }
}

static uint32_t read_value(const struct fbs_layout *layout, const uint8_t *row, int x)
{
    int bytes = layout->bits / 8;
    uint32_t value = 0;

    if (layout->bits < 8)
        return row[x * layout->bits / 8] >> shift_in_byte(x, layout->bits, layout->high_first);
    for (int i = 0; i < bytes; i++) {
        int place = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? i : bytes - 1 - i;

        value |= (uint32_t)row[x * bytes + i] << 8 * place;
    }
    return value;
}

static uint32_t read_channel(uint32_t value, struct fbs_field field)
{
    uint32_t largest = (1u << field.length) - 1;

    return fbs_level_value(value >> field.offset & largest, largest);
}

fbs_color fbs_layout_read(const struct fbs_layout *layout, const uint8_t *row, int x)
{
    uint32_t value = read_value(layout, row, x);

    if (layout->has_alpha)
        return fbs_unpremultiply(value);
    if (layout->inverted)
        value = ~value;
    return FBS_OPAQUE | read_channel(value, layout->red) << 16 |
           read_channel(value, layout->green) << 8 | read_channel(value, layout->blue);
}
