#include "pixel/output.h"

#include "base/color.h"
#include "pixel/dither.h"

#define REVERSED_AT_ONCE 512 /* a multiple of 8, to keep to whole bytes below 8 bits */

/* Whether the band's own pixels are already the surface's values. */
static bool is_native(const struct fbs_layout *layout)
{
    return layout->bits >= 24 && layout->red.offset == 16 && layout->green.offset == 8 &&
           layout->blue.offset == 0 && layout->red.length == 8 && layout->green.length == 8 &&
           layout->blue.length == 8;
}

/* Whether pixels of one colour may be stored differently. */
static bool has_pattern(const struct fbs_surface *surface)
{
    return surface->dither != FBS_DITHER_OFF &&
           (surface->layout.bits < 24 || fbs_surface_dithers_first(surface));
}

static uint32_t widen_field(uint32_t value, struct fbs_field field, uint32_t *used)
{
    uint32_t largest = (1u << field.length) - 1;

    *used |= largest << field.offset;
    return ((value & 255) * largest + 127) / 255 << field.offset;
}

/* Fields of more than 8 bits are too rare for a kernel. */
static void widen_row(uint32_t *pixels, int count, const struct fbs_layout *layout)
{
    for (int i = 0; i < count; i++) {
        uint32_t used = 0, value = widen_field(pixels[i] >> 16, layout->red, &used);

        value |= widen_field(pixels[i] >> 8, layout->green, &used);
        value |= widen_field(pixels[i], layout->blue, &used);
        pixels[i] = value | ~used;
    }
}

/* The dither goes by upright position, so that rotation only moves finished pixels. */
static void pack_row(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                     uint32_t *pixels, struct fbs_box box, int y)
{
    const struct fbs_layout *layout = &surface->layout;
    bool ordered = has_pattern(surface) && !fbs_surface_dithers_first(surface);
    uint32_t bias[FBS_BAYER_SIDE + FBS_ROW_PADDING];

    if (layout->red.length > 8 || layout->green.length > 8 || layout->blue.length > 8) {
        widen_row(pixels, box.x1 - box.x0, layout);
        return;
    }
    for (int i = 0; i < FBS_BAYER_SIDE; i++)
        bias[i] = ordered ? fbs_bayer_threshold(box.x0 + i, y) : FBS_ROUNDING_THRESHOLD;
    for (int i = FBS_BAYER_SIDE; i < FBS_BAYER_SIDE + FBS_ROW_PADDING; i++)
        bias[i] = bias[i - FBS_BAYER_SIDE];
    kernels->quantize(pixels, box.x1 - box.x0, layout, bias);
}

static void store24(uint8_t *out, const uint32_t *values, int count)
{
    const int low = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? 0 : 2;

    for (int x = 0; x < count; x++, out += 3) {
        uint32_t value = values[x];

        out[low] = (uint8_t)value;
        out[1] = (uint8_t)(value >> 8);
        out[2 - low] = (uint8_t)(value >> 16);
    }
}

/* Writes `count` values from (x, y) of the stored picture on. */
static void store_row(const struct fbs_surface *surface, const struct fbs_kernels *kernels, int x,
                      int y, const uint32_t *values, int count)
{
    const struct fbs_layout *layout = &surface->layout;
    uint8_t *out = surface->pixels + (y - surface->top) * surface->stride +
                   fbs_layout_row_bytes(layout, x - surface->left);

    switch (layout->bits) {
    case 32:
        kernels->store32(out, values, count, is_native(layout) ? fbs_surface_set_bits(surface) : 0);
        break;
    case 24:
        store24(out, values, count);
        break;
    case 16:
        kernels->store16(out, values, count);
        break;
    case 8:
        for (int i = 0; i < count; i++)
            out[i] = (uint8_t)values[i];
        break;
    default:
        fbs_pack_bits(out, values, count, layout->bits, layout->high_first);
    }
}

static void store_upside_down(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                              struct fbs_box stored, const uint32_t *values, ptrdiff_t stride)
{
    uint32_t reversed[REVERSED_AT_ONCE];

    for (int y = stored.y1 - 1; y >= stored.y0; y--, values += stride) {
        for (int x = stored.x0; x < stored.x1; x += REVERSED_AT_ONCE) {
            int count = fbs_min(stored.x1 - x, REVERSED_AT_ONCE);

            kernels->reverse(reversed, values + (stored.x1 - x - count), count);
            store_row(surface, kernels, x, y, reversed, count);
        }
    }
}

/* Each upright column becomes a stored row: read upwards if clockwise, else downwards. */
static void store_sideways(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                           struct fbs_box stored, const uint32_t *values, ptrdiff_t stride)
{
    uint32_t turned[FBS_ROW_PADDING][FBS_MAX_BAND_ROWS];
    bool clockwise = surface->rotation == 90;
    int rows = stored.x1 - stored.x0, columns = stored.y1 - stored.y0;

    if (clockwise) {
        values += (rows - 1) * stride;
        stride = -stride;
    }
    for (int column = 0; column < columns; column++) {
        if (column % FBS_ROW_PADDING == 0)
            kernels->transpose((uint32_t *)turned, values + column, stride, rows);
        store_row(surface, kernels, stored.x0,
                  clockwise ? stored.y0 + column : stored.y1 - 1 - column,
                  turned[column % FBS_ROW_PADDING], rows);
    }
}

/* A stride of 0 repeats one row. */
void fbs_write_out_pixels(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                          struct fbs_box box, uint32_t *pixels, ptrdiff_t stride)
{
    struct fbs_box stored = fbs_surface_stored_box(surface, box);
    int distinct_rows = stride ? box.y1 - box.y0 : 1;

    if (fbs_surface_dithers_first(surface))
        fbs_dither_box(surface, (struct fbs_box){box.x0, box.y0, box.x1, box.y0 + distinct_rows},
                       pixels, stride);
    if (!is_native(&surface->layout))
        for (int row = 0; row < distinct_rows; row++)
            pack_row(surface, kernels, pixels + row * stride, box, box.y0 + row);

    if (surface->rotation == 180)
        store_upside_down(surface, kernels, stored, pixels, stride);
    else if (surface->rotation != 0)
        store_sideways(surface, kernels, stored, pixels, stride);
    else
        for (int y = box.y0; y < box.y1; y++, pixels += stride)
            store_row(surface, kernels, box.x0, y, pixels, box.x1 - box.x0);
}

void fbs_write_out_color(const struct fbs_surface *surface, const struct fbs_kernels *kernels,
                         struct fbs_box box, uint32_t color, uint32_t *pixels, ptrdiff_t stride)
{
    int distinct_rows = has_pattern(surface) ? box.y1 - box.y0 : 1;

    for (int row = 0; row < distinct_rows; row++)
        kernels->fill(pixels + row * stride, box.x1 - box.x0, color);
    fbs_write_out_pixels(surface, kernels, box, pixels, has_pattern(surface) ? stride : 0);
}

bool fbs_surface_takes_pixels(const struct fbs_surface *surface)
{
    return is_native(&surface->layout) && surface->layout.bits == 32 && surface->rotation == 0 &&
           !fbs_surface_dithers_first(surface) &&
           ((uintptr_t)surface->pixels | surface->stride) % sizeof(uint32_t) == 0;
}
