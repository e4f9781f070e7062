/* TrueType and OpenType: HarfBuzz picks and places the glyphs, FreeType reads their shapes. */
#include "base/library.h"
#include "text/font.h"

#ifdef HAVE_FREETYPE

#include <errno.h>
#include <ft2build.h>
#include <hb.h>
#include FT_FREETYPE_H
#include FT_OUTLINE_H
#include FT_TRUETYPE_TABLES_H

#include "base/in_file.h"
#include "base/memory.h"
#include "base/signature.h"
#include "base/system.h"
#include "text/sfnt.h"

#define FT_Done_FreeType FBS_IMPORT(FREETYPE, FT_Done_FreeType)
#define FT_Init_FreeType FBS_IMPORT(FREETYPE, FT_Init_FreeType)
#define FT_Load_Glyph FBS_IMPORT(FREETYPE, FT_Load_Glyph)
#define FT_Load_Sfnt_Table FBS_IMPORT(FREETYPE, FT_Load_Sfnt_Table)
#define FT_New_Memory_Face FBS_IMPORT(FREETYPE, FT_New_Memory_Face)
#define FT_Outline_Decompose FBS_IMPORT(FREETYPE, FT_Outline_Decompose)
#define FT_Set_Pixel_Sizes FBS_IMPORT(FREETYPE, FT_Set_Pixel_Sizes)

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
#define hb_font_create FBS_IMPORT(HARFBUZZ, hb_font_create)
#define hb_font_destroy FBS_IMPORT(HARFBUZZ, hb_font_destroy)
#define hb_font_get_empty FBS_IMPORT(HARFBUZZ, hb_font_get_empty)
#define hb_font_get_face FBS_IMPORT(HARFBUZZ, hb_font_get_face)
#define hb_font_get_nominal_glyph FBS_IMPORT(HARFBUZZ, hb_font_get_nominal_glyph)
#define hb_set_allocation_successful FBS_IMPORT(HARFBUZZ, hb_set_allocation_successful)
#define hb_set_create FBS_IMPORT(HARFBUZZ, hb_set_create)
#define hb_set_destroy FBS_IMPORT(HARFBUZZ, hb_set_destroy)
#define hb_set_is_empty FBS_IMPORT(HARFBUZZ, hb_set_is_empty)
#define hb_shape_full FBS_IMPORT(HARFBUZZ, hb_shape_full)
#define hb_unicode_funcs_get_default FBS_IMPORT(HARFBUZZ, hb_unicode_funcs_get_default)
#define hb_unicode_script FBS_IMPORT(HARFBUZZ, hb_unicode_script)

#define LARGEST_FILE ((off_t)128 * 1024 * 1024)

struct outline_font {
    struct fbs_font font;
    char *file; /* a copy: a mapped file that was cut short would raise SIGBUS */
    size_t file_size;
    FT_Library library;
    FT_Face face;
    hb_font_t *shaper;
    hb_buffer_t *buffer;
};

/*
 * The face is sized at a pixel to a font unit, and outlines come in 64ths of that. FT_LOAD_NO_SCALE
 * would jumble the "tricky" fonts, whose glyphs are put together by their hinting programs.
 */
static struct fbs_point point_of(const FT_Vector *vector)
{
    return (struct fbs_point){(double)vector->x / 64, -(double)vector->y / 64};
}

/*
 * Both libraries report some failed allocations as faults of the font, and only errno tells. It is
 * cleared before they are called.
 */
static enum fbs_status refuse(const char *cause)
{
    return errno == ENOMEM ? fbs_out_of_memory() : fbs_fail(FBS_ERROR_SYNTAX, "%s", cause);
}

static void close_contour(struct fbs_path_builder *builder)
{
    if (builder->verb_count > 0)
        fbs_path_close(builder);
}

static int on_move(const FT_Vector *to, void *builder)
{
    close_contour(builder);
    fbs_path_move(builder, point_of(to));
    return 0;
}

static int on_line(const FT_Vector *to, void *builder)
{
    fbs_path_line(builder, point_of(to));
    return 0;
}

static int on_quadratic(const FT_Vector *control, const FT_Vector *to, void *builder)
{
    fbs_path_quadratic(builder, point_of(control), point_of(to));
    return 0;
}

static int on_cubic(const FT_Vector *first, const FT_Vector *second, const FT_Vector *to,
                    void *builder)
{
    fbs_path_cubic(builder, point_of(first), point_of(second), point_of(to));
    return 0;
}

static enum fbs_status trace(struct fbs_font *font, uint32_t id, struct fbs_path **outline)
{
    static const FT_Outline_Funcs steps = {on_move, on_line, on_quadratic, on_cubic, 0, 0};
    FT_Face face = ((struct outline_font *)font)->face;
    struct fbs_path_builder builder = {0};

    errno = 0;

    FT_Error error = FT_Load_Glyph(face, id, FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP);

    if (!error)
        error = FT_Outline_Decompose(&face->glyph->outline, &steps, &builder);
    if (error) {
        fbs_path_abandon(&builder);
        return refuse("a glyph of the font is damaged");
    }
    close_contour(&builder);
    return fbs_path_finish(&builder, outline);
}

static enum fbs_status shape_script(struct outline_font *font, const struct fbs_text_run *run,
                                    hb_script_t script, struct fbs_glyphs *glyphs)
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
    if (!hb_shape_full(font->shaper, buffer, NULL, 0, shapers) ||
        !hb_buffer_allocation_successful(buffer))
        return fbs_out_of_memory();

    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *places = hb_buffer_get_glyph_positions(buffer, NULL);

    FBS_TRY(FBS_RESERVE(glyphs->at, glyphs->capacity, glyphs->count + count));
    for (unsigned i = 0; i < count; i++)
        glyphs->at[glyphs->count++] =
            (struct fbs_glyph){.id = infos[i].codepoint,
                               .cluster = infos[i].cluster,
                               .advance = places[i].x_advance,
                               .offset = {places[i].x_offset, -(double)places[i].y_offset}};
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

static void reverse(struct fbs_glyphs *glyphs, size_t first)
{
    for (size_t last = glyphs->count; first + 1 < last; first++, last--) {
        struct fbs_glyph glyph = glyphs->at[first];

        glyphs->at[first] = glyphs->at[last - 1];
        glyphs->at[last - 1] = glyph;
    }
}

static enum fbs_status shape(struct fbs_font *font, const struct fbs_text_run *run,
                             struct fbs_glyphs *glyphs)
{
    size_t first_of_run = glyphs->count;

    for (struct fbs_text_run part = *run; part.start < run->end; part.start = part.end) {
        hb_script_t script = HB_SCRIPT_COMMON;
        size_t first_of_part = glyphs->count;

        part.end = part.start;
        while (part.end < run->end && joins_script(run->line[part.end], &script))
            part.end++;
        FBS_TRY(shape_script((struct outline_font *)font, &part, script, glyphs));
        /* Reversing each part and then the whole puts later parts to the left. */
        if (run->right_to_left)
            reverse(glyphs, first_of_part);
    }
    if (run->right_to_left)
        reverse(glyphs, first_of_run);
    return FBS_OK;
}

static void finish(struct fbs_font *base)
{
    struct outline_font *font = (struct outline_font *)base;

    hb_buffer_destroy(font->buffer);
    hb_font_destroy(font->shaper);
    if (font->library)
        FT_Done_FreeType(font->library);
    free(font->file);
}

static enum fbs_status read_file(struct outline_font *font, FILE *stream)
{
    struct fbs_identity found;

    /* FreeType would open many other types, which HarfBuzz cannot read. */
    FBS_TRY(fbs_identify(stream, &found));
    if (found.content != FBS_CONTENT_FONT)
        return fbs_refuse_content(found, "a TrueType or OpenType font");

    off_t size = fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : -1;

    if (size < 0 || fseeko(stream, 0, SEEK_SET) != 0)
        return fbs_system_failure();
    if (size > LARGEST_FILE)
        return fbs_fail(FBS_ERROR_LIMIT, "it is over a font's limit of 128 MiB");
    font->file_size = (size_t)size;
    font->file = fbs_allocate_to_fill(font->file_size);
    if (!font->file)
        return FBS_ERROR_MEMORY;
    if (fread(font->file, 1, font->file_size, stream) != font->file_size)
        return fbs_in_file_failure(stream, "font");
    return fbs_sfnt_check((const uint8_t *)font->file, font->file_size);
}

static bool has_table(FT_Face face, const char *tag)
{
    FT_ULong size = 0;

    return !FT_Load_Sfnt_Table(face, FT_MAKE_TAG(tag[0], tag[1], tag[2], tag[3]), 0, NULL, &size);
}

/* FreeType also calls a font scalable if it has neither outlines nor bitmaps. */
static bool has_outlines(FT_Face face)
{
    return FT_IS_SCALABLE(face) &&
           (has_table(face, "glyf") || has_table(face, "CFF ") || has_table(face, "CFF2"));
}

static enum fbs_status open_face(struct outline_font *font)
{
    FT_Error error = FT_Init_FreeType(&font->library);

    if (!error)
        error = FT_New_Memory_Face(font->library, (const FT_Byte *)font->file,
                                   (FT_Long)font->file_size, 0, &font->face);
    if (!error && !has_outlines(font->face))
        return refuse("the font has no outlines, and bitmaps are not drawn");
    if (!error)
        error = FT_Set_Pixel_Sizes(font->face, 0, font->face->units_per_EM);
    return error ? refuse("the font is damaged") : FBS_OK;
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
    return empty ? refuse("the font has no Unicode character map") : FBS_OK;
}

static enum fbs_status open_shaper(struct outline_font *font)
{
    hb_blob_t *blob =
        hb_blob_create(font->file, (unsigned)font->file_size, HB_MEMORY_MODE_READONLY, NULL, NULL);
    hb_face_t *face = hb_face_create(blob, 0);

    font->shaper = hb_font_create(face);
    font->buffer = hb_buffer_create();
    hb_face_destroy(face);
    hb_blob_destroy(blob);
    if (font->shaper == hb_font_get_empty() || !hb_buffer_allocation_successful(font->buffer))
        return fbs_out_of_memory();
    face = hb_font_get_face(font->shaper);
    if (hb_face_get_glyph_count(face) == 0 || hb_face_get_upem(face) != font->face->units_per_EM)
        return refuse("the font is damaged");
    return check_characters(face);
}

static void set_metrics(struct fbs_font *font, FT_Face face)
{
    /* Some fonts state no height, and their lines would lie on top of each other. */
    bool stated = face->height > 0;

    font->em = face->units_per_EM;
    font->ascent = (double)(stated ? face->ascender : face->bbox.yMax);
    font->descent = -(double)(stated ? face->descender : face->bbox.yMin);
    font->line_height = stated ? face->height : font->ascent + font->descent;
}

enum fbs_status fbs_outline_font_load(const char *path, struct fbs_font **loaded)
{
    FBS_TRY(fbs_library_load(FBS_LIBRARY_FREETYPE));
    FBS_TRY(fbs_library_load(FBS_LIBRARY_HARFBUZZ));

    struct outline_font *font = fbs_allocate(1, sizeof *font);
    hb_codepoint_t unused;
    FILE *stream;

    if (!font)
        return FBS_ERROR_MEMORY;
    *loaded = &font->font;
    font->font.shape = shape;
    font->font.trace = trace;
    font->font.finish = finish;
    FBS_TRY(fbs_in_file_open(path, &stream));

    enum fbs_status status = read_file(font, stream);

    fclose(stream);
    FBS_TRY(status);
    errno = 0;
    FBS_TRY(open_face(font));
    FBS_TRY(open_shaper(font));
    set_metrics(&font->font, font->face);
    font->font.has_ellipsis = hb_font_get_nominal_glyph(font->shaper, FBS_ELLIPSIS, &unused);
    return FBS_OK;
}

#else

enum fbs_status fbs_outline_font_load(const char *path, struct fbs_font **loaded)
{
    (void)path;
    (void)loaded;
    return fbs_library_load(FBS_LIBRARY_FREETYPE);
}

#endif
