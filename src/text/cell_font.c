#include "text/cell_font.h"

#include "base/memory.h"
#include "base/utf8.h"
#include "text/bitmap.h"

static int compare_codes(const void *first, const void *second)
{
    const struct fbs_cell_character *a = first, *b = second;

    return (a->code > b->code) - (a->code < b->code);
}

/* Of two glyphs for one character, every C library must find the same. */
static int compare_characters(const void *first, const void *second)
{
    const struct fbs_cell_character *a = first, *b = second;

    return a->code != b->code ? compare_codes(a, b) : (a->id > b->id) - (a->id < b->id);
}

static bool look_up(const struct fbs_cell_font *font, uint32_t code, uint32_t *id)
{
    const struct fbs_cell_character *found =
        bsearch(&(struct fbs_cell_character){code, 0}, font->characters, font->character_count,
                sizeof *found, compare_codes);

    if (found)
        *id = found->id;
    return found != NULL;
}

static bool find(struct fbs_font *base, uint32_t code, uint32_t *id)
{
    const struct fbs_cell_font *font = (struct fbs_cell_font *)base;

    if (look_up(font, code, id) || (code == 0xa0 && look_up(font, ' ', id)))
        return true;
    if (!look_up(font, FBS_REPLACEMENT_CHARACTER, id) && !look_up(font, '?', id))
        *id = 0;
    return false;
}

static enum fbs_status trace(struct fbs_font *base, struct fbs_glyph_shape *glyph)
{
    const struct fbs_cell_font *font = (struct fbs_cell_font *)base;
    struct fbs_bitmap bitmap = {.rows = fbs_cell_font_cell(font, glyph->id),
                                .pitch = font->pitch,
                                .width = font->width,
                                .height = font->height,
                                .depth = 1,
                                .top = -font->baseline};

    glyph->advance = font->width * font->multiple;
    return fbs_bitmap_trace(&bitmap, font->multiple, &glyph->path);
}

static enum fbs_status adjust(struct fbs_font *base)
{
    struct fbs_cell_font *font = (struct fbs_cell_font *)base;

    base->em = base->setting.pixels > 0 ? base->setting.pixels : font->height;
    font->multiple = fbs_fmax(fbs_strike_multiple(font->height, base->em), 1);
    base->ascent = font->baseline * font->multiple;
    base->line_height = font->height * font->multiple;
    base->descent = base->line_height - base->ascent;
    return FBS_OK;
}

static void finish(struct fbs_font *base)
{
    struct fbs_cell_font *font = (struct fbs_cell_font *)base;

    free(font->cells);
    free(font->characters);
}

enum fbs_status fbs_cell_font_create(int width, int height, size_t count, struct fbs_font **font)
{
    struct fbs_cell_font *made = fbs_allocate(1, sizeof *made);

    if (!made)
        return FBS_ERROR_MEMORY;
    *font = &made->font;
    made->font.shape = fbs_font_shape_simply;
    made->font.find = find;
    made->font.trace = trace;
    made->font.adjust = adjust;
    made->font.finish = finish;
    made->font.is_bitmap = made->font.on_pixels = true;
    made->width = width;
    made->height = height;
    made->pitch = (width + 7) / 8;
    made->cells = fbs_allocate(count, (size_t)made->pitch * height);
    return made->cells ? FBS_OK : FBS_ERROR_MEMORY;
}

enum fbs_status fbs_cell_font_map(struct fbs_cell_font *font, uint32_t code, uint32_t id)
{
    FBS_TRY(FBS_RESERVE(font->characters, font->character_capacity, font->character_count + 1));
    font->characters[font->character_count++] = (struct fbs_cell_character){code, id};
    return FBS_OK;
}

void fbs_cell_font_complete(struct fbs_cell_font *font)
{
    size_t kept = 1;
    uint32_t id;

    qsort(font->characters, font->character_count, sizeof *font->characters, compare_characters);
    for (size_t i = 1; i < font->character_count; i++)
        if (font->characters[i].code != font->characters[kept - 1].code)
            font->characters[kept++] = font->characters[i];
    font->character_count = kept;
    font->font.has_ellipsis = look_up(font, FBS_ELLIPSIS, &id);

    /* No baseline is stated, but an H stands on it. */
    font->baseline = font->height - font->height / 4;
    if (look_up(font, 'H', &id))
        for (int i = 0; i < font->pitch * font->height; i++)
            if (fbs_cell_font_cell(font, id)[i])
                font->baseline = i / font->pitch + 1;
}
