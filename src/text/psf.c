/* Reads the Linux console's fonts: PC Screen Font, versions 1 and 2. */
#include <string.h>

#include "base/utf8.h"
#include "text/cell_font.h"

#define MOST_GLYPHS 65536
#define MOST_CHARACTERS 0x110000

struct header {
    int version;
    uint32_t size, count, glyph_size, width, height;
    bool has_table;
};

static uint32_t word_at(const uint8_t *bytes)
{
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static enum fbs_status refuse(const char *cause)
{
    return fbs_fail(FBS_ERROR_SYNTAX, "the font is %s", cause);
}

static enum fbs_status read_header(const uint8_t *file, size_t size, struct header *header)
{
    if (size >= 4 && file[0] == 0x36)
        *header = (struct header){.version = 1,
                                  .size = 4,
                                  .count = file[2] & 1 ? 512 : 256,
                                  .has_table = file[2] & 6,
                                  .glyph_size = file[3],
                                  .height = file[3],
                                  .width = 8};
    else if (size >= 32)
        *header = (struct header){.version = 2,
                                  .size = word_at(file + 8),
                                  .has_table = file[12] & 1,
                                  .count = word_at(file + 16),
                                  .glyph_size = word_at(file + 20),
                                  .height = word_at(file + 24),
                                  .width = word_at(file + 28)};
    else
        return refuse("cut short");
    if (header->width > FBS_MAX_GLYPH_SIDE || header->height > FBS_MAX_GLYPH_SIDE ||
        header->count > MOST_GLYPHS)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "the font is over the limit of %d glyphs, or of %d pixels a side for one",
                        MOST_GLYPHS, FBS_MAX_GLYPH_SIDE);
    if (header->glyph_size == 0 || header->count == 0 ||
        (header->version == 2 && header->size < 32) ||
        header->glyph_size != (header->width + 7) / 8 * header->height)
        return refuse("damaged");
    return header->size + (uint64_t)header->count * header->glyph_size > size ? refuse("cut short")
                                                                              : FBS_OK;
}

/* Each glyph's entry is its characters, then any sequences of them, which are passed over. */
static enum fbs_status read_table(struct fbs_cell_font *font, const struct header *header,
                                  const uint8_t *at, const uint8_t *end)
{
    enum { START_OF_SEQUENCE = 0xfffe, END_OF_ENTRY };
    bool in_sequence = false;

    for (uint32_t id = 0, code; id < header->count;) {
        if (end - at < (header->version == 1 ? 2 : 1))
            return refuse("cut short");
        if (header->version == 1) {
            code = at[0] | at[1] << 8;
            at += 2;
        } else {
            code = *at >= 0xfe ? 0xff00u | *at++ : fbs_next_utf8(&at, end);
        }
        if (code == FBS_NOT_UTF8 || font->character_count == MOST_CHARACTERS)
            return refuse("damaged");
        if (code == START_OF_SEQUENCE || code == END_OF_ENTRY)
            in_sequence = code == START_OF_SEQUENCE;
        else if (!in_sequence)
            FBS_TRY(fbs_cell_font_map(font, code, id));
        id += code == END_OF_ENTRY;
    }
    return FBS_OK;
}

enum fbs_status fbs_psf_font_create(const uint8_t *file, size_t size, struct fbs_font **font)
{
    struct header header;

    FBS_TRY(read_header(file, size, &header));
    FBS_TRY(fbs_cell_font_create((int)header.width, (int)header.height, header.count, font));

    struct fbs_cell_font *cells = (struct fbs_cell_font *)*font;
    size_t bytes = (size_t)header.count * header.glyph_size;

    memcpy(cells->cells, file + header.size, bytes);
    if (header.has_table)
        FBS_TRY(read_table(cells, &header, file + header.size + bytes, file + size));
    /* Without a table its code page is unknown, but all of them agree on ASCII. */
    for (uint32_t code = ' '; !header.has_table && code < 0x7f && code < header.count; code++)
        FBS_TRY(fbs_cell_font_map(cells, code, code));
    if (cells->character_count == 0)
        return fbs_fail(FBS_ERROR_SYNTAX, "the font has no Unicode character map");
    fbs_cell_font_complete(cells);
    return FBS_OK;
}
