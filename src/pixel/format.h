/* How a pixel is laid out in memory: general enough for whatever fbdev reports. */
#ifndef FBS_PIXEL_FORMAT_H
#define FBS_PIXEL_FORMAT_H

#include <fbscene/surface.h>

#define FBS_FORMAT_COUNT (FBS_FORMAT_MONO01 + 1)

struct fbs_field {
    uint8_t offset, length; /* in bits; a length is at most 16 */
};

/* A pixel is one integer in the machine's byte order. Bits outside its fields are written as 1. */
struct fbs_layout {
    int bits; /* 1, 8, 16, 24 or 32 */
    struct fbs_field red, green, blue;
    bool gray;       /* the three fields are one, and hold the luma */
    bool inverted;   /* with `gray`: zero is white */
    bool high_first; /* with 1 bit: the leftmost pixel of a byte is its highest bit */
    bool has_alpha;  /* only FBS_FORMAT_ARGB8888 */
};

/* NULL for a number that is no format, so both serve to list the formats from 0. */
const struct fbs_layout *fbs_format_layout(enum fbs_format format);
const char *fbs_format_name(enum fbs_format format);

/* Ignores case. The error lists the names. */
enum fbs_status fbs_format_from_name(const char *name, enum fbs_format *format);

/* The name of the format with this layout, or NULL if it has none. */
const char *fbs_layout_name(const struct fbs_layout *layout);

static inline size_t fbs_layout_row_bytes(const struct fbs_layout *layout, int width)
{
    return ((size_t)width * (size_t)layout->bits + 7) / 8;
}

/* What a display shows for pixel `x` of a row. */
fbs_color fbs_layout_read(const struct fbs_layout *layout, const uint8_t *row, int x);

#endif
