/* The named pixel formats, and the layout of each. */
#ifndef FBS_PIXEL_FORMAT_H
#define FBS_PIXEL_FORMAT_H

#include <fbscene/surface.h>

#include "kernels/layout.h"

#define FBS_FORMAT_COUNT (FBS_FORMAT_GRAY4 + 1)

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

/* The 8-bit value that a level of a field shows. */
static inline uint32_t fbs_level_value(uint32_t level, uint32_t largest)
{
    return largest ? (level * 255 + largest / 2) / largest : 0;
}

/* Packs the low 1, 2, 4 or 8 bits of each value into bytes. `out` may start where `values` does. */
void fbs_pack_bits(uint8_t *out, const uint32_t *values, int count, int bits, bool high_first);

/* What a display shows for pixel `x` of a row. */
fbs_color fbs_layout_read(const struct fbs_layout *layout, const uint8_t *row, int x);

#endif
