#include "codec/bmp.h"

#include <string.h>

#include "base/color.h"

#define FILE_HEADER_SIZE 14

/* The sizes of the second header. OS/2's later one may stop anywhere from 16 to 64 bytes. */
enum { CORE_HEADER = 12, INFO_HEADER = 40, V2_HEADER = 52, V3_HEADER = 56, V5_HEADER = 124 };
#define LONGEST_OS2_HEADER 64

enum { PLAIN, RLE8, RLE4, BIT_FIELDS, EMBEDDED_JPEG, EMBEDDED_PNG, ALPHA_BIT_FIELDS };

/* What may follow a count of 0 in run-length data. Any other value counts literal pixels. */
enum { END_OF_ROW, END_OF_PICTURE, MOVE };

#define ALPHA 3

struct reader {
    struct fbs_input input;
    struct fbs_decoding *decoding;
    uint8_t header[V5_HEADER]; /* zero past its size */
    uint32_t header_size, depth, compression;
    int64_t width, height, pixel_offset;
    bool top_down;
    struct field {
        uint32_t largest; /* 0 if there is no such field */
        int shift;
    } fields[4]; /* red, green, blue, alpha */
    fbs_color palette[256];
};

static uint32_t header_number(const struct reader *reader, size_t offset, int size)
{
    return fbs_little_endian(reader->header + offset, size);
}

static enum fbs_status check_encoding(const struct reader *reader)
{
    uint32_t depth = reader->depth, size = reader->header_size;
    bool is_os2 =
        size <= LONGEST_OS2_HEADER && size != INFO_HEADER && size != V2_HEADER && size != V3_HEADER;
    bool suits;

    if (reader->compression == PLAIN)
        suits = depth == 24 || (depth > 0 && 32 % depth == 0);
    else if (reader->compression <= RLE4)
        suits = depth == (reader->compression == RLE8 ? 8 : 4);
    else if (!is_os2 &&
             (reader->compression == BIT_FIELDS || reader->compression == ALPHA_BIT_FIELDS))
        suits = depth == 16 || depth == 32;
    else
        return fbs_fail(FBS_ERROR_SYNTAX, "the BMP has compression %u, which cannot be read",
                        reader->compression);
    return suits ? FBS_OK
                 : fbs_fail(FBS_ERROR_SYNTAX,
                            "the BMP has %u bits a pixel with compression %u, which cannot be read",
                            depth, reader->compression);
}

static enum fbs_status read_headers(struct reader *reader)
{
    uint8_t start[FILE_HEADER_SIZE + 4];

    FBS_TRY(fbs_input_read(&reader->input, start, sizeof start));
    reader->pixel_offset = fbs_little_endian(start + 10, 4);
    reader->header_size = fbs_little_endian(start + FILE_HEADER_SIZE, 4);
    if (reader->header_size != CORE_HEADER &&
        (reader->header_size < 16 || reader->header_size > V5_HEADER))
        return fbs_input_damaged(&reader->input, "its header is of no known size");
    FBS_TRY(fbs_input_read(&reader->input, reader->header + 4, reader->header_size - 4));

    int size = reader->header_size == CORE_HEADER ? 2 : 4;
    int64_t height = (int32_t)header_number(reader, 4 + size, size);

    reader->width = (int32_t)header_number(reader, 4, size);
    reader->top_down = height < 0;
    reader->height = reader->top_down ? -height : height;
    reader->depth = header_number(reader, 6 + 2 * size, 2);
    reader->compression = header_number(reader, 16, 4);
    if (reader->width <= 0 || reader->height == 0)
        return fbs_input_damaged(&reader->input, "it has no pixels");
    if (reader->pixel_offset < FILE_HEADER_SIZE + reader->header_size)
        return fbs_input_damaged(&reader->input, "its pixels start inside its header");
    return check_encoding(reader);
}

/* A colour that the palette lacks is black. */
static enum fbs_status read_palette(struct reader *reader)
{
    size_t entry_size = reader->header_size == CORE_HEADER ? 3 : 4;
    int64_t room = reader->pixel_offset - FILE_HEADER_SIZE - reader->header_size;
    uint32_t stated = header_number(reader, 32, 4);

    if (room < (int64_t)entry_size)
        return fbs_input_damaged(&reader->input, "it has no palette");
    for (uint32_t i = 0; i < 1u << reader->depth; i++, room -= (int64_t)entry_size) {
        uint8_t entry[4] = {0};

        if (room >= (int64_t)entry_size && (stated == 0 || i < stated))
            FBS_TRY(fbs_input_read(&reader->input, entry, entry_size));
        reader->palette[i] = FBS_OPAQUE | fbs_little_endian(entry, 3);
    }
    return FBS_OK;
}

static enum fbs_status read_fields(struct reader *reader)
{
    static const uint32_t usual[2][3] = {{0x7c00, 0x3e0, 0x1f}, {0xff0000, 0xff00, 0xff}};
    bool is_plain = reader->compression == PLAIN;

    /* The masks follow this header, just where the later headers hold them. */
    if (!is_plain && reader->header_size == INFO_HEADER)
        FBS_TRY(fbs_input_read(&reader->input, reader->header + INFO_HEADER,
                               reader->compression == BIT_FIELDS ? 12 : 16));
    for (size_t i = 0; i < 4; i++) {
        uint32_t mask = header_number(reader, INFO_HEADER + 4 * i, 4);

        if (is_plain && i != ALPHA)
            mask = usual[reader->depth > 16][i];
        else if (is_plain && (reader->depth != 32 || mask != FBS_OPAQUE))
            mask = 0;

        int shift = mask ? __builtin_ctz(mask) : 0;

        reader->fields[i] = (struct field){mask >> shift, shift};
        if (mask >> shift & ((mask >> shift) + 1))
            return fbs_input_damaged(&reader->input, "a bit field has a gap");
    }
    if (!reader->fields[0].largest && !reader->fields[1].largest && !reader->fields[2].largest)
        return fbs_input_damaged(&reader->input, "its bit fields are empty");
    return FBS_OK;
}

static uint32_t level_of(struct field field, uint32_t pixel)
{
    uint64_t value = pixel >> field.shift & field.largest;

    if (field.largest == 255 || value == 0)
        return (uint32_t)value;
    return (uint32_t)((value * 255 + field.largest / 2) / field.largest);
}

static fbs_color color_at(const struct reader *reader, const uint8_t *bytes, size_t x)
{
    const struct field *fields = reader->fields;
    uint32_t depth = reader->depth;
    uint64_t bit = (uint64_t)x * depth;

    if (depth <= 8)
        return reader->palette[bytes[bit / 8] >> (8 - depth - bit % 8) & ((1u << depth) - 1)];
    if (depth == 24)
        return FBS_OPAQUE | fbs_little_endian(bytes + 3 * x, 3);

    uint32_t pixel = fbs_little_endian(bytes + bit / 8, (int)depth / 8);

    return (fields[ALPHA].largest ? level_of(fields[ALPHA], pixel) << 24 : FBS_OPAQUE) |
           level_of(fields[0], pixel) << 16 | level_of(fields[1], pixel) << 8 |
           level_of(fields[2], pixel);
}

static size_t row_bytes(const struct reader *reader)
{
    return (size_t)((reader->width * reader->depth + 7) / 8);
}

/* Rows are padded to four bytes, though some writers leave that off the last. */
static enum fbs_status read_row(const struct reader *reader, int64_t y, fbs_color *row)
{
    size_t size = row_bytes(reader);

    FBS_TRY(y == 0 ? fbs_input_seek(&reader->input, reader->pixel_offset)
                   : fbs_input_read(&reader->input, row, -size % 4));
    FBS_TRY(fbs_input_read(&reader->input, row, size));
    /* From the end, so that no byte is overwritten before it is read. */
    for (size_t x = (size_t)reader->width; x-- > 0;)
        row[x] = color_at(reader, (const uint8_t *)row, x);
    return FBS_OK;
}

/* Some writers declare alpha and leave it all zero. Browsers show such a file as opaque. */
static enum fbs_status drop_unused_alpha(struct reader *reader)
{
    fbs_color *row = fbs_decoding_row(reader->decoding);

    for (int64_t y = 0; y < reader->height; y++) {
        FBS_TRY(read_row(reader, y, row));
        for (int64_t x = 0; x < reader->width; x++)
            if (row[x] & FBS_OPAQUE)
                return FBS_OK;
        FBS_TRY(fbs_decoding_note_work(reader->decoding, reader->width));
    }
    reader->fields[ALPHA].largest = 0;
    return FBS_OK;
}

static enum fbs_status read_rows(struct reader *reader)
{
    if (reader->fields[ALPHA].largest)
        FBS_TRY(drop_unused_alpha(reader));
    for (int64_t y = 0; y < reader->height; y++) {
        FBS_TRY(read_row(reader, y, fbs_decoding_row(reader->decoding)));
        FBS_TRY(fbs_decoding_add_row(reader->decoding));
    }
    return FBS_OK;
}

/* Takes the two bytes that start a run or some literal pixels. Those past the row are dropped. */
static enum fbs_status read_run(const struct reader *reader, const uint8_t code[2], int64_t *x)
{
    fbs_color *row = fbs_decoding_row(reader->decoding);
    size_t count = code[0] ? code[0] : code[1];
    uint8_t bytes[256];

    if (code[0])
        memset(bytes, code[1], count);
    else
        FBS_TRY(fbs_input_read(&reader->input, bytes, (count * reader->depth + 15) / 16 * 2));
    for (size_t i = 0; i < count && *x < reader->width; i++)
        row[(*x)++] = color_at(reader, bytes, i);
    return FBS_OK;
}

/* Pixels that the data passes over are transparent. */
static enum fbs_status read_runs(const struct reader *reader)
{
    int64_t x = 0, next_y = 0;

    FBS_TRY(fbs_input_seek(&reader->input, reader->pixel_offset));
    for (int64_t y = 0; y < reader->height; y++) {
        fbs_decoding_clear_row(reader->decoding);
        while (next_y == y && (y < reader->height - 1 || x < reader->width)) {
            uint8_t code[2];

            FBS_TRY(fbs_input_read(&reader->input, code, sizeof code));
            FBS_TRY(fbs_decoding_note_work(reader->decoding, 1));
            if (code[0] > 0 || code[1] > MOVE) {
                FBS_TRY(read_run(reader, code, &x));
            } else if (code[1] == MOVE) {
                FBS_TRY(fbs_input_read(&reader->input, code, sizeof code));
                x += code[0];
                next_y += code[1];
            } else {
                x = 0;
                next_y = code[1] == END_OF_ROW ? y + 1 : reader->height;
            }
        }
        FBS_TRY(fbs_decoding_add_row(reader->decoding));
    }
    return FBS_OK;
}

enum fbs_status fbs_bmp_read(FILE *stream, struct fbs_decoding *decoding)
{
    struct reader reader = {.decoding = decoding};

    FBS_TRY(fbs_input_init(&reader.input, stream, "BMP"));
    FBS_TRY(read_headers(&reader));
    FBS_TRY(reader.depth <= 8 ? read_palette(&reader) : read_fields(&reader));
    FBS_TRY(fbs_decoding_set_size(decoding, reader.width, reader.height,
                                  (struct fbs_orientation){.mirror_y = !reader.top_down}));
    if (decoding->spec.width == 0)
        return FBS_OK;

    bool has_runs = reader.compression == RLE8 || reader.compression == RLE4;

    if (!has_runs)
        FBS_TRY(fbs_input_check(&reader.input, reader.pixel_offset,
                                (int64_t)row_bytes(&reader) * reader.height));
    /* The colour space's name is stored backwards: "MBED" says that a profile is embedded. */
    if (memcmp(reader.header + 56, "DEBM", 4) == 0)
        FBS_TRY(fbs_decoding_read_profile(
            decoding, &reader.input, FILE_HEADER_SIZE + (int64_t)header_number(&reader, 112, 4),
            header_number(&reader, 116, 4)));
    FBS_TRY(fbs_decoding_start_rows(decoding, decoding->width, decoding->height));
    return has_runs ? read_runs(&reader) : read_rows(&reader);
}
