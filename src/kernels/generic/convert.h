/* From finished pixels to the bytes of a surface. */

/* (value largest + bias) / 255, for a field of up to 8 bits. */
FBS_INLINE words quantize_field(words value, struct fbs_field field, words bias)
{
    words scaled = (value << field.length) - value + bias;

    return (scaled + 1 + (scaled >> 8)) >> 8 << field.offset;
}

FBS_INLINE uint32_t field_bits(struct fbs_field field)
{
    return ((1u << field.length) - 1) << field.offset;
}

static void quantize(uint32_t *pixels, int count, const struct fbs_layout *from,
                     const uint32_t *bias)
{
    struct fbs_layout layout = *from;
    uint32_t used = field_bits(layout.red) | field_bits(layout.green) | field_bits(layout.blue);
    uint32_t flipped = layout.inverted ? UINT32_MAX : ~used;

    for (int i = 0; i < count; i += LANES) {
        words pixel = load(pixels + i), dither = load(bias + i % 8), value;
        words red = pixel >> 16 & 255, green = pixel >> 8 & 255, blue = pixel & 255;

        if (layout.gray) /* BT.601 luma */
            value = quantize_field((red * 77 + green * 150 + blue * 29 + 128) >> 8, layout.green,
                                   dither);
        else
            value = quantize_field(red, layout.red, dither) |
                    quantize_field(green, layout.green, dither) |
                    quantize_field(blue, layout.blue, dither);
        store(pixels + i, value ^ flipped);
    }
}

static void reverse(uint32_t *out, const uint32_t *in, int count)
{
    for (; count >= LANES; count -= LANES, out += LANES)
        store(out, reversed(load(in + count - LANES)));
    while (count > 0)
        *out++ = in[--count];
}

static void transpose(uint32_t *out, const uint32_t *in, ptrdiff_t stride, int rows)
{
    int row = 0;

    for (; row + 4 <= rows; row += 4)
        for (ptrdiff_t column = 0; column < FBS_ROW_PADDING; column += 4)
            transpose_square(out + column * FBS_MAX_BAND_ROWS + row, in + row * stride + column,
                             stride);
    for (; row < rows; row++)
        for (ptrdiff_t column = 0; column < FBS_ROW_PADDING; column++)
            out[column * FBS_MAX_BAND_ROWS + row] = in[row * stride + column];
}

static void store32(uint8_t *out, const uint32_t *values, int count, uint32_t set_bits)
{
#pragma GCC unroll 4
    for (; count >= LANES; count -= LANES, values += LANES, out += sizeof(words))
        store(out, load(values) | set_bits);
    for (; count > 0; count--, out += sizeof(uint32_t))
        memcpy(out, &(uint32_t){*values++ | set_bits}, sizeof(uint32_t));
}

static void store32_and_fill(uint8_t *out, uint32_t *values, int count, uint32_t set_bits,
                             uint32_t color)
{
    int whole = count & -LANES;

#pragma GCC unroll 4
    for (ptrdiff_t i = 0; i < whole; i += LANES) {
        store(out + i * sizeof *values, load(values + i) | set_bits);
        store(values + i, all_words(color));
    }
    store32(out + whole * sizeof *values, values + whole, count - whole, set_bits);
    fill(values + whole, count - whole, color);
}

static void store16(uint8_t *out, const uint32_t *values, int count)
{
    for (; count >= LANES; count -= LANES, values += LANES, out += sizeof(words) / 2)
        store_halves(out, load(values));
    for (; count > 0; count--, out += sizeof(uint16_t))
        memcpy(out, &(uint16_t){(uint16_t)*values++}, sizeof(uint16_t));
}
