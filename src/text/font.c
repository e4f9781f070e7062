#include "text/font.h"

#include "base/hash.h"
#include "base/memory.h"

#define ZERO_WIDTH_JOINER 0x200d

static void clear_glyph(struct fbs_glyph_shape *glyph)
{
    fbs_path_release(glyph->path);
    if (glyph->image)
        fbs_image_release(glyph->image);
    free(glyph->layers);
    *glyph = (struct fbs_glyph_shape){0};
}

void fbs_font_destroy(struct fbs_font *font)
{
    if (!font)
        return;
    if (font->finish)
        font->finish(font);
    for (size_t i = 0; i < FBS_CACHED_GLYPHS; i++)
        clear_glyph(&font->cache[i]);
    free(font);
}

double fbs_font_pen_width(const struct fbs_font *font)
{
    return font->pen_width / font->em;
}

enum fbs_status fbs_font_adjust(struct fbs_font *font, const struct fbs_font_setting *setting)
{
    double key[] = {setting->pixels, setting->weight,
                    setting->italic + 2 * setting->hinted + 4 * setting->crisp};
    uint64_t hash = fbs_hash_bytes(0, key, sizeof key) | 1;

    if (hash == font->setting_hash)
        return FBS_OK;
    font->setting = *setting;
    font->setting_hash = 0;
    FBS_TRY(font->adjust(font));
    font->setting_hash = hash;
    return FBS_OK;
}

enum fbs_status fbs_font_glyph(struct fbs_font *font, uint32_t id,
                               const struct fbs_glyph_shape **glyph)
{
    struct fbs_glyph_shape *cached = &font->cache[(id + font->setting_hash) % FBS_CACHED_GLYPHS];

    if (!cached->path || cached->id != id || cached->setting != font->setting_hash) {
        clear_glyph(cached);
        cached->id = id;
        cached->setting = font->setting_hash;
        FBS_TRY(font->trace(font, cached));
    }
    *glyph = cached;
    return FBS_OK;
}

void fbs_glyphs_reverse(struct fbs_glyphs *glyphs, size_t first)
{
    for (size_t last = glyphs->count; first + 1 < last; first++, last--) {
        struct fbs_glyph glyph = glyphs->at[first];

        glyphs->at[first] = glyphs->at[last - 1];
        glyphs->at[last - 1] = glyph;
    }
}

bool fbs_is_invisible(uint32_t code)
{
    return code == FBS_SOFT_HYPHEN || (code >= 0x200b && code <= 0x200f) ||
           (code >= 0x202a && code <= 0x202e) || (code >= 0x2060 && code <= 0x2069) ||
           (code >= 0xfe00 && code <= 0xfe0f) || code == 0xfeff ||
           (code >= 0xe0000 && code < 0xe1000);
}

static bool is_accent(uint32_t code)
{
    return code >= 0x300 && code < 0x370;
}

/* Accents, keycaps, skin tones and joined emoji, which must come from the font of their base. */
static bool extends_cluster(uint32_t before, uint32_t code)
{
    return is_accent(code) || code == 0x20e3 || (code >= 0x1f3fb && code <= 0x1f3ff) ||
           (before == ZERO_WIDTH_JOINER && code >= 0x2600);
}

/* In right-to-left text, a bracket is drawn as its partner. */
static uint32_t mirror(uint32_t code)
{
    static const uint_least16_t pairs[] = u"()[]{}<>«»‹›";

    for (size_t i = 0; pairs[i]; i++)
        if (code == pairs[i])
            return pairs[i ^ 1];
    return code;
}

enum fbs_status fbs_font_shape_simply(struct fbs_font *font, const struct fbs_text_run *run,
                                      struct fbs_glyphs *glyphs)
{
    size_t first = glyphs->count;
    /* The other fonts did not in release 0.1.0, whose pictures must stay. */
    bool mirrors = run->right_to_left && font->is_bitmap;

    FBS_TRY(FBS_RESERVE(glyphs->at, glyphs->capacity, glyphs->count + run->end - run->start));
    for (size_t i = run->start; i < run->end; i++) {
        uint32_t code = mirrors ? mirror(run->line[i]) : run->line[i];
        struct fbs_glyph glyph = {.cluster = (uint32_t)i, .offset = font->origin, .font = font};
        const struct fbs_glyph_shape *shape;

        if (fbs_is_invisible(code) || (font->drops_accents && is_accent(code)))
            continue;
        if (glyphs->count > first && extends_cluster(run->line[i - 1], code))
            glyph.cluster = glyphs->at[glyphs->count - 1].cluster;
        glyph.missing = !font->find(font, code, &glyph.id);
        FBS_TRY(fbs_font_glyph(font, glyph.id, &shape));
        glyph.advance = shape->advance;
        glyphs->at[glyphs->count++] = glyph;
    }
    if (run->right_to_left)
        fbs_glyphs_reverse(glyphs, first);
    return FBS_OK;
}
