#include "codec/bmp_writer.h"

#include <string.h>

#include "base/system.h"

#define FILE_HEADER_SIZE 14
#define INFO_HEADER_SIZE 40
#define PIXELS_PER_METRE 2835 /* 72 to an inch */

static uint8_t *put_number(uint8_t *out, uint32_t value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        *out++ = (uint8_t)(value >> 8 * i);
    return out;
}

/* `grays` is the length of the colour table. */
static enum fbs_status write_header(const struct fbs_surface *surface, int bits, uint32_t grays,
                                    uint32_t row_size, FILE *stream)
{
    uint32_t start = FILE_HEADER_SIZE + INFO_HEADER_SIZE + 4 * grays;
    uint32_t size = row_size * surface->height;
    uint8_t header[FILE_HEADER_SIZE + INFO_HEADER_SIZE + 4 * 256] = {'B', 'M'}, *out = header + 2;

    out = put_number(out, start + size, 4);
    out = put_number(out, 0, 4); /* reserved */
    out = put_number(out, start, 4);
    out = put_number(out, INFO_HEADER_SIZE, 4);
    out = put_number(out, surface->width, 4);
    out = put_number(out, surface->height, 4);
    out = put_number(out, 1, 2); /* planes */
    out = put_number(out, bits, 2);
    out = put_number(out, 0, 4); /* no compression */
    out = put_number(out, size, 4);
    out = put_number(out, PIXELS_PER_METRE, 4);
    out = put_number(out, PIXELS_PER_METRE, 4);
    out = put_number(out, grays, 4);
    out = put_number(out, 0, 4); /* all colours matter */
    for (uint32_t level = 0; grays > 1 && level < grays; level++)
        out = put_number(out, fbs_level_value(level, grays - 1) * 0x010101, 4);
    return fwrite(header, 1, start, stream) == start ? FBS_OK : fbs_system_failure();
}

enum fbs_status fbs_bmp_write(const struct fbs_surface *surface, fbs_color *row, FILE *stream)
{
    const struct fbs_layout *layout = &surface->layout;
    uint32_t grays = layout->gray ? 1u << layout->bits : 0;
    /* Few programs read 2 bits a pixel. */
    int bits = !layout->gray ? 24 : layout->bits == 2 ? 4 : layout->bits;
    uint32_t used = (uint32_t)(surface->width * bits + 7) / 8, row_size = (used + 3) & ~3u;
    uint8_t *bytes = (uint8_t *)row;

    FBS_TRY(write_header(surface, bits, grays, row_size, stream));
    for (int y = surface->height - 1; y >= 0; y--) {
        fbs_surface_read_row(surface, y, row);
        for (int x = 0; x < surface->width; x++) {
            if (layout->gray)
                row[x] = (row[x] & 255) >> (8 - layout->bits);
            else
                put_number(bytes + 3 * (size_t)x, row[x], 3);
        }
        if (layout->gray)
            fbs_pack_bits(bytes, row, surface->width, bits, true);
        memset(bytes + used, 0, row_size - used);
        if (fwrite(bytes, 1, row_size, stream) != row_size)
            return fbs_system_failure();
    }
    return FBS_OK;
}
