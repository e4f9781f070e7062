/* Opens a font with FreeType, and sets its size and style. */
#include "text/freetype_font.h"

#ifdef HAVE_FREETYPE

#include <string.h>
#include FT_TRUETYPE_TABLES_H

#include "text/bitmap.h"
#include "text/sfnt.h"

#define FT_Done_Face FBS_IMPORT(FREETYPE, FT_Done_Face)
#define FT_Done_FreeType FBS_IMPORT(FREETYPE, FT_Done_FreeType)
#define FT_Done_MM_Var FBS_IMPORT(FREETYPE, FT_Done_MM_Var)
#define FT_Get_Char_Index FBS_IMPORT(FREETYPE, FT_Get_Char_Index)
#define FT_Get_MM_Var FBS_IMPORT(FREETYPE, FT_Get_MM_Var)
#define FT_Init_FreeType FBS_IMPORT(FREETYPE, FT_Init_FreeType)
#define FT_Load_Sfnt_Table FBS_IMPORT(FREETYPE, FT_Load_Sfnt_Table)
#define FT_New_Memory_Face FBS_IMPORT(FREETYPE, FT_New_Memory_Face)
#define FT_Select_Size FBS_IMPORT(FREETYPE, FT_Select_Size)
#define FT_Set_Pixel_Sizes FBS_IMPORT(FREETYPE, FT_Set_Pixel_Sizes)
#define FT_Set_Var_Design_Coordinates FBS_IMPORT(FREETYPE, FT_Set_Var_Design_Coordinates)

#define ONE 65536 /* as an FT_Fixed */
#define LARGEST_UNPACKED ((uint32_t)128 * 1024 * 1024)
#define WOFF_SIZE_AT 16

static enum fbs_status damaged(void)
{
    return fbs_refuse_font("the font is damaged");
}

static FT_Fixed value_of_axis(const struct fbs_font *font, const FT_Var_Axis *axis)
{
    double weight =
        font->setting.weight == 0 && font->is_installed ? FBS_NORMAL_WEIGHT : font->setting.weight;
    FT_Fixed value = axis->def;

    if (axis->tag == FT_MAKE_TAG('w', 'g', 'h', 't') && weight > 0)
        value = (FT_Fixed)(weight * ONE);
    else if (axis->tag == FT_MAKE_TAG('i', 't', 'a', 'l') && font->setting.italic)
        value = ONE;
    else if (axis->tag == FT_MAKE_TAG('s', 'l', 'n', 't') && font->setting.italic)
        value = -14L * ONE; /* degrees, as for CSS's oblique */
    return value < axis->minimum ? axis->minimum : value > axis->maximum ? axis->maximum : value;
}

static enum fbs_status set_axes(struct fbs_freetype_font *font)
{
    FT_UInt count = font->axes->num_axis;
    FT_Fixed *values = fbs_allocate(count, sizeof *values);
    bool is_default = true;

    if (!values)
        return FBS_ERROR_MEMORY;
    for (FT_UInt i = 0; i < count; i++) {
        values[i] = value_of_axis(&font->font, &font->axes->axis[i]);
        is_default &= values[i] == font->axes->axis[i].def;
    }

    enum fbs_status status = FBS_OK;

    if (!is_default || font->is_varied)
        status = FT_Set_Var_Design_Coordinates(font->face, count, values)
                     ? damaged()
                     : fbs_shaper_vary(font, values);
    font->is_varied = !is_default || status != FBS_OK;
    free(values);
    return status;
}

static void set_design_metrics(struct fbs_font *font, FT_Face face)
{
    /* Some fonts state no height, and their lines would lie on top of each other. */
    bool stated = face->height > 0;

    font->em = face->units_per_EM;
    font->ascent = (double)(stated ? face->ascender : face->bbox.yMax);
    font->descent = -(double)(stated ? face->descender : face->bbox.yMin);
    font->line_height = stated ? face->height : font->ascent + font->descent;
}

static void set_pixel_metrics(struct fbs_freetype_font *font)
{
    const FT_Size_Metrics *metrics = &font->face->size->metrics;
    struct fbs_font *base = &font->font;
    bool stated = metrics->ascender > metrics->descender;

    base->ascent =
        (stated ? ceil((double)metrics->ascender / 64) : metrics->y_ppem) * font->multiple;
    base->descent = ceil(-(double)metrics->descender / 64) * font->multiple;
    base->line_height = metrics->height > 0
                            ? floor((double)metrics->height / 64 + 0.5) * font->multiple
                            : base->ascent + base->descent;
}

static double strike_height(FT_Face face, int index)
{
    const FT_Bitmap_Size *size = &face->available_sizes[index];

    return fbs_fmax(size->y_ppem > 0 ? floor((double)size->y_ppem / 64 + 0.5) : size->height, 1);
}

/* The one whose multiple comes nearest under `pixels`, and then the largest; else the smallest. */
static int choose_strike(FT_Face face, double pixels)
{
    int best = 0;

    for (int i = 1; i < face->num_fixed_sizes; i++) {
        double height = strike_height(face, i), best_height = strike_height(face, best);
        double reach = fbs_strike_multiple(height, pixels) * height;
        double best_reach = fbs_strike_multiple(best_height, pixels) * best_height;

        if (reach != best_reach ? reach > best_reach : (reach > 0) == (height > best_height))
            best = i;
    }
    return best;
}

/* A colour font's images are scaled, so it uses its largest. */
static enum fbs_status select_strike(struct fbs_freetype_font *font)
{
    struct fbs_font *base = &font->font;
    int index = base->is_bitmap ? choose_strike(font->face, base->setting.pixels) : 0;

    for (int i = 1; !base->is_bitmap && i < font->face->num_fixed_sizes; i++)
        if (strike_height(font->face, i) > strike_height(font->face, index))
            index = i;
    if (FT_Select_Size(font->face, index))
        return damaged();

    double height = strike_height(font->face, index);

    base->on_pixels = base->is_bitmap;
    base->em = !base->is_bitmap           ? font->design_em
               : base->setting.pixels > 0 ? base->setting.pixels
                                          : height;
    font->multiple =
        base->is_bitmap ? fbs_fmax(fbs_strike_multiple(height, base->em), 1) : base->em / height;
    set_pixel_metrics(font);
    return FBS_OK;
}

static enum fbs_status adjust(struct fbs_font *base)
{
    struct fbs_freetype_font *font = (struct fbs_freetype_font *)base;
    FT_Face face = font->face;

    errno = 0;
    if (!font->has_outlines)
        return select_strike(font);
    if (font->axes)
        FBS_TRY(set_axes(font));
    /* The layers of a colour glyph would not stay together if each were hinted. */
    base->on_pixels = base->setting.hinted && !FT_HAS_COLOR(face);
    font->multiple = 1;
    if (FT_Set_Pixel_Sizes(
            face, 0, base->on_pixels ? (FT_UInt)(base->setting.pixels + 0.5) : face->units_per_EM))
        return damaged();
    set_design_metrics(base, face);
    if (base->on_pixels) {
        base->em = base->setting.pixels;
        set_pixel_metrics(font);
    }
    return FBS_OK;
}

static bool find_bitmap(struct fbs_font *font, uint32_t code, uint32_t *id)
{
    *id = FT_Get_Char_Index(((struct fbs_freetype_font *)font)->face, code);
    return *id != 0;
}

static void finish(struct fbs_font *base)
{
    struct fbs_freetype_font *font = (struct fbs_freetype_font *)base;

    fbs_shaper_close(font);
    if (font->axes)
        FT_Done_MM_Var(font->library, font->axes);
    if (font->library)
        FT_Done_FreeType(font->library);
    free(font->file);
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

/* Replaces a WOFF file with the TrueType or OpenType one inside it, which HarfBuzz can read. */
static enum fbs_status unpack(struct fbs_freetype_font *font)
{
    FT_ULong size = 0;
    FT_Face face;

    if (font->file_size < WOFF_SIZE_AT + 4)
        return fbs_fail(FBS_ERROR_SYNTAX, "the font is cut short");
    for (int i = 0; i < 4; i++)
        size = size << 8 | font->file[WOFF_SIZE_AT + i];
    if (size > LARGEST_UNPACKED)
        return fbs_fail(FBS_ERROR_LIMIT, "it is over a font's limit of 128 MiB");
    if (FT_New_Memory_Face(font->library, font->file, (FT_Long)font->file_size, 0, &face))
        return fbs_refuse_font("the font is damaged, or this FreeType does not read its type");
    size = 0;
    if (FT_Load_Sfnt_Table(face, 0, 0, NULL, &size) || size == 0)
        return damaged();

    uint8_t *unpacked = fbs_allocate_to_fill(size);

    if (!unpacked)
        return FBS_ERROR_MEMORY;

    FT_Error error = FT_Load_Sfnt_Table(face, 0, 0, unpacked, &size);

    FT_Done_Face(face);
    free(font->file);
    font->file = unpacked;
    font->file_size = size;
    return error ? damaged() : FBS_OK;
}

static bool starts_with(const struct fbs_freetype_font *font, const char *start)
{
    return font->file_size >= strlen(start) && memcmp(font->file, start, strlen(start)) == 0;
}

static enum fbs_status open_face(struct fbs_freetype_font *font, int member)
{
    errno = 0;
    if (FT_Init_FreeType(&font->library))
        return damaged();
    if (starts_with(font, "wOF"))
        FBS_TRY(unpack(font));
    if (!starts_with(font, "STARTFONT") && !starts_with(font, "\1fcp"))
        FBS_TRY(fbs_sfnt_check(font->file, font->file_size));
    if (FT_New_Memory_Face(font->library, font->file, (FT_Long)font->file_size, member,
                           &font->face))
        return damaged();
    font->has_outlines = has_outlines(font->face);
    font->may_hide_glyphs = has_table(font->face, "COLR") || has_table(font->face, "SVG ") ||
                            has_table(font->face, "sbix") || has_table(font->face, "CBDT");
    if (font->has_outlines && FT_HAS_MULTIPLE_MASTERS(font->face) &&
        FT_Get_MM_Var(font->face, &font->axes) && errno == ENOMEM)
        return fbs_out_of_memory();
    return FBS_OK;
}

enum fbs_status fbs_freetype_font_create(uint8_t *file, size_t size, int member,
                                         bool needs_outlines, struct fbs_font **font)
{
    struct fbs_freetype_font *made = fbs_allocate(1, sizeof *made);
    uint32_t unused;

    if (!made) {
        free(file);
        return FBS_ERROR_MEMORY;
    }

    struct fbs_font *base = *font = &made->font;

    made->file = file;
    made->file_size = size;
    base->shape = fbs_font_shape_simply;
    base->find = find_bitmap;
    base->trace = fbs_freetype_trace;
    base->adjust = adjust;
    base->finish = finish;
    FBS_TRY(fbs_library_load(FBS_LIBRARY_FREETYPE));
    FBS_TRY(open_face(made, member));
    if (!made->has_outlines && (needs_outlines || !FT_HAS_FIXED_SIZES(made->face)))
        return fbs_refuse_font("the font has no outlines");
    base->is_bitmap = !made->has_outlines && !FT_HAS_COLOR(made->face);
    if (!base->is_bitmap)
        FBS_TRY(fbs_shaper_open(made, member));
    else if (!made->face->charmap)
        return fbs_refuse_font("the font has no Unicode character map");
    base->family = made->face->family_name;
    base->has_ellipsis = base->find(base, FBS_ELLIPSIS, &unused);
    return FBS_OK;
}

#else

enum fbs_status fbs_freetype_font_create(uint8_t *file, size_t size, int member,
                                         bool needs_outlines, struct fbs_font **font)
{
    (void)size;
    (void)member;
    (void)needs_outlines;
    (void)font;
    free(file);
    return fbs_library_load(FBS_LIBRARY_FREETYPE);
}

#endif
