/* Picks and places the glyphs of a TrueType or OpenType font, through HarfBuzz. */
#include "text/freetype_font.h"

#ifdef HAVE_FREETYPE

#include <string.h>

#define hb_blob_create FBS_IMPORT(HARFBUZZ, hb_blob_create)
#define hb_blob_destroy FBS_IMPORT(HARFBUZZ, hb_blob_destroy)
#define hb_buffer_add_utf32 FBS_IMPORT(HARFBUZZ, hb_buffer_add_utf32)
#define hb_buffer_allocation_successful FBS_IMPORT(HARFBUZZ, hb_buffer_allocation_successful)
#define hb_buffer_clear_contents FBS_IMPORT(HARFBUZZ, hb_buffer_clear_contents)
#define hb_buffer_create FBS_IMPORT(HARFBUZZ, hb_buffer_create)
#define hb_buffer_destroy FBS_IMPORT(HARFBUZZ, hb_buffer_destroy)
#define hb_buffer_get_glyph_infos FBS_IMPORT(HARFBUZZ, hb_buffer_get_glyph_infos)
#define hb_buffer_get_glyph_positions FBS_IMPORT(HARFBUZZ, hb_buffer_get_glyph_positions)
#define hb_buffer_set_direction FBS_IMPORT(HARFBUZZ, hb_buffer_set_direction)
#define hb_buffer_set_script FBS_IMPORT(HARFBUZZ, hb_buffer_set_script)
#define hb_face_collect_unicodes FBS_IMPORT(HARFBUZZ, hb_face_collect_unicodes)
#define hb_face_create FBS_IMPORT(HARFBUZZ, hb_face_create)
#define hb_face_destroy FBS_IMPORT(HARFBUZZ, hb_face_destroy)
#define hb_face_get_glyph_count FBS_IMPORT(HARFBUZZ, hb_face_get_glyph_count)
#define hb_face_get_upem FBS_IMPORT(HARFBUZZ, hb_face_get_upem)
#define hb_feature_from_string FBS_IMPORT(HARFBUZZ, hb_feature_from_string)
#define hb_font_create FBS_IMPORT(HARFBUZZ, hb_font_create)
#define hb_font_destroy FBS_IMPORT(HARFBUZZ, hb_font_destroy)
#define hb_font_get_empty FBS_IMPORT(HARFBUZZ, hb_font_get_empty)
#define hb_font_get_face FBS_IMPORT(HARFBUZZ, hb_font_get_face)
#define hb_font_get_glyph_h_advance FBS_IMPORT(HARFBUZZ, hb_font_get_glyph_h_advance)
#define hb_font_get_nominal_glyph FBS_IMPORT(HARFBUZZ, hb_font_get_nominal_glyph)
#define hb_font_set_var_coords_design FBS_IMPORT(HARFBUZZ, hb_font_set_var_coords_design)
#define hb_set_allocation_successful FBS_IMPORT(HARFBUZZ, hb_set_allocation_successful)
#define hb_set_create FBS_IMPORT(HARFBUZZ, hb_set_create)
#define hb_set_destroy FBS_IMPORT(HARFBUZZ, hb_set_destroy)
#define hb_set_is_empty FBS_IMPORT(HARFBUZZ, hb_set_is_empty)
#define hb_shape_full FBS_IMPORT(HARFBUZZ, hb_shape_full)
#define hb_unicode_funcs_get_default FBS_IMPORT(HARFBUZZ, hb_unicode_funcs_get_default)
#define hb_unicode_general_category FBS_IMPORT(HARFBUZZ, hb_unicode_general_category)
#define hb_unicode_script FBS_IMPORT(HARFBUZZ, hb_unicode_script)

#define MOST_FEATURES 64

struct features {
    hb_feature_t at[MOST_FEATURES];
    unsigned count;
};

static enum fbs_status add_features(struct features *features, const char *list)
{
    while (list && *(list += strspn(list, ", "))) {
        int length = (int)strcspn(list, ",");

        if (features->count == MOST_FEATURES)
            return fbs_fail(FBS_ERROR_ARGUMENT, "the text is over the limit of %d features",
                            MOST_FEATURES);
        if (!hb_feature_from_string(list, length, &features->at[features->count++]))
            return fbs_fail(FBS_ERROR_ARGUMENT, "'%.*s' is not a feature such as tnum or -liga",
                            length, list);
        list += length;
    }
    return FBS_OK;
}

/* A symbol that would leave no mark has its picture in a table that is not read. */
static enum fbs_status check_visible(struct fbs_glyph *glyph, uint32_t code)
{
    const struct fbs_glyph_shape *shape;

    if (glyph->advance == 0 || hb_unicode_general_category(hb_unicode_funcs_get_default(), code) ==
                                   HB_UNICODE_GENERAL_CATEGORY_SPACE_SEPARATOR)
        return FBS_OK;
    FBS_TRY(fbs_font_glyph(glyph->font, glyph->id, &shape));
    glyph->missing |= shape->path->verb_count == 0 && shape->layer_count == 0;
    return FBS_OK;
}

/* The advance becomes the hinted one, plus any kerning in whole pixels. */
static enum fbs_status fit_to_pixels(struct fbs_freetype_font *font, struct fbs_glyph *glyph)
{
    double scale = font->face->size->metrics.x_ppem / font->design_em;
    double kerning = glyph->advance - hb_font_get_glyph_h_advance(font->shaper, glyph->id);
    const struct fbs_glyph_shape *shape;

    FBS_TRY(fbs_font_glyph(&font->font, glyph->id, &shape));
    if (glyph->advance != 0)
        glyph->advance = shape->advance + floor(kerning * scale + 0.5);
    glyph->offset = (struct fbs_point){floor(glyph->offset.x * scale + 0.5),
                                       floor(glyph->offset.y * scale + 0.5)};
    return FBS_OK;
}

static enum fbs_status shape_script(struct fbs_freetype_font *font, const struct fbs_text_run *run,
                                    hb_script_t script, const struct features *features,
                                    struct fbs_glyphs *glyphs)
{
    /* Left to itself, HarfBuzz picks by how it was built, and by HB_SHAPER_LIST. */
    static const char *const shapers[] = {"ot", NULL};
    hb_buffer_t *buffer = font->buffer;
    unsigned count;

    /* No language is set: the default would be the locale's, and change the picture with it. */
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_utf32(buffer, run->line, (int)run->line_length, (unsigned)run->start,
                        (int)(run->end - run->start));
    hb_buffer_set_direction(buffer, run->right_to_left ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, script);
    if (!hb_shape_full(font->shaper, buffer, features->at, features->count, shapers) ||
        !hb_buffer_allocation_successful(buffer))
        return fbs_out_of_memory();

    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);

    FBS_TRY(FBS_RESERVE(glyphs->at, glyphs->capacity, glyphs->count + count));
    for (unsigned i = 0; i < count; i++) {
        struct fbs_glyph *glyph = &glyphs->at[glyphs->count++];

        *glyph = (struct fbs_glyph){.id = infos[i].codepoint,
                                    .cluster = infos[i].cluster,
                                    .advance = places[i].x_advance,
                                    .offset = {places[i].x_offset, -(double)places[i].y_offset},
                                    .font = &font->font,
                                    .missing = infos[i].codepoint == 0};
        if (font->may_hide_glyphs)
            FBS_TRY(check_visible(glyph, run->line[glyph->cluster]));
        if (font->font.on_pixels)
            FBS_TRY(fit_to_pixels(font, glyph));
    }
    return FBS_OK;
}

/* Blanks, digits and marks have no script of their own, and go with that of their neighbours. */
static bool joins_script(uint32_t code, hb_script_t *script)
{
    hb_script_t own = hb_unicode_script(hb_unicode_funcs_get_default(), code);

    if (own == HB_SCRIPT_COMMON || own == HB_SCRIPT_INHERITED || own == HB_SCRIPT_UNKNOWN)
        return true;
    if (*script == HB_SCRIPT_COMMON)
        *script = own;
    return own == *script;
}

static enum fbs_status shape(struct fbs_font *font, const struct fbs_text_run *run,
                             struct fbs_glyphs *glyphs)
{
    size_t first_of_run = glyphs->count;
    struct features features;

    features.count = 0;
    FBS_TRY(add_features(&features, run->spaced ? "-liga,-clig" : NULL));
    FBS_TRY(add_features(&features, run->features));
    for (struct fbs_text_run part = *run; part.start < run->end; part.start = part.end) {
        hb_script_t script = HB_SCRIPT_COMMON;
        size_t first_of_part = glyphs->count;

        part.end = part.start;
        while (part.end < run->end && joins_script(run->line[part.end], &script))
            part.end++;
        FBS_TRY(shape_script((struct fbs_freetype_font *)font, &part, script, &features, glyphs));
        /* Reversing each part and then the whole puts later parts to the left. */
        if (run->right_to_left)
            fbs_glyphs_reverse(glyphs, first_of_part);
    }
    if (run->right_to_left)
        fbs_glyphs_reverse(glyphs, first_of_run);
    return FBS_OK;
}

static bool find(struct fbs_font *font, uint32_t code, uint32_t *id)
{
    return hb_font_get_nominal_glyph(((struct fbs_freetype_font *)font)->shaper, code, id);
}

/* Without a map that HarfBuzz can read, every character would be drawn as the missing glyph. */
static enum fbs_status check_characters(hb_face_t *face)
{
    hb_set_t *characters = hb_set_create();

    hb_face_collect_unicodes(face, characters);

    bool complete = hb_set_allocation_successful(characters), empty = hb_set_is_empty(characters);

    hb_set_destroy(characters);
    if (!complete)
        return fbs_out_of_memory();
    return empty ? fbs_refuse_font("the font has no Unicode character map") : FBS_OK;
}

enum fbs_status fbs_shaper_open(struct fbs_freetype_font *font, int member)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_HARFBUZZ));
    errno = 0;

    hb_blob_t *blob = hb_blob_create((const char *)font->file, (unsigned)font->file_size,
                                     HB_MEMORY_MODE_READONLY, NULL, NULL);
    hb_face_t *face = hb_face_create(blob, (unsigned)member);

    font->shaper = hb_font_create(face);
    font->buffer = hb_buffer_create();
    hb_face_destroy(face);
    hb_blob_destroy(blob);
    if (font->shaper == hb_font_get_empty() || !hb_buffer_allocation_successful(font->buffer))
        return fbs_out_of_memory();
    face = hb_font_get_face(font->shaper);
    font->font.shape = shape;
    font->font.find = find;
    font->design_em = hb_face_get_upem(face);
    if (hb_face_get_glyph_count(face) == 0 ||
        (font->has_outlines && font->design_em != font->face->units_per_EM))
        return fbs_refuse_font("the font is damaged");
    return check_characters(face);
}

void fbs_shaper_close(struct fbs_freetype_font *font)
{
    if (!font->shaper)
        return;
    hb_buffer_destroy(font->buffer);
    hb_font_destroy(font->shaper);
}

enum fbs_status fbs_shaper_vary(struct fbs_freetype_font *font, const FT_Fixed *values)
{
    unsigned count = font->axes->num_axis;
    float *coordinates = fbs_allocate(count, sizeof *coordinates);

    if (!coordinates)
        return FBS_ERROR_MEMORY;
    for (unsigned i = 0; i < count; i++)
        coordinates[i] = (float)values[i] / 65536;
    hb_font_set_var_coords_design(font->shaper, coordinates, count);
    free(coordinates);
    return FBS_OK;
}

#endif
