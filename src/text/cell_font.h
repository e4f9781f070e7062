/* A bitmap font whose glyphs all fill cells of one size, as a console's do. */
#ifndef FBS_TEXT_CELL_FONT_H
#define FBS_TEXT_CELL_FONT_H

#include "text/font.h"

/* fbs_font_destroy() frees its arrays. */
struct fbs_cell_font {
    struct fbs_font font;
    int width, height, pitch;
    uint8_t *cells; /* `height` rows of `pitch` bytes for each glyph */
    struct fbs_cell_character {
        uint32_t code, id;
    } * characters;
    size_t character_count, character_capacity;
    int baseline; /* how many rows lie above it */
    double multiple;
};

/* A font of `count` blank cells, and no characters. A failure may leave one to destroy. */
enum fbs_status fbs_cell_font_create(int width, int height, size_t count, struct fbs_font **font);

enum fbs_status fbs_cell_font_map(struct fbs_cell_font *font, uint32_t code, uint32_t id);

/* Call this once the cells are drawn, and at least one character is mapped. */
void fbs_cell_font_complete(struct fbs_cell_font *font);

static inline uint8_t *fbs_cell_font_cell(const struct fbs_cell_font *font, uint32_t id)
{
    return font->cells + (size_t)id * font->pitch * font->height;
}

#endif
