/* Reads glyphs through FreeType: outlines, bitmaps, colour layers and colour images. */
#include "text/freetype_font.h"

#ifdef HAVE_FREETYPE

#include FT_COLOR_H
#include FT_OUTLINE_H

#include "text/bitmap.h"

#define FT_Get_Color_Glyph_Layer FBS_IMPORT(FREETYPE, FT_Get_Color_Glyph_Layer)
#define FT_Load_Glyph FBS_IMPORT(FREETYPE, FT_Load_Glyph)
#define FT_Outline_Decompose FBS_IMPORT(FREETYPE, FT_Outline_Decompose)
#define FT_Palette_Data_Get FBS_IMPORT(FREETYPE, FT_Palette_Data_Get)
#define FT_Palette_Select FBS_IMPORT(FREETYPE, FT_Palette_Select)
#define FT_Render_Glyph FBS_IMPORT(FREETYPE, FT_Render_Glyph)

#define MOST_LAYERS 1024
#define TEXT_COLOR 0xffff

static enum fbs_status damaged(void)
{
    return fbs_refuse_font("a glyph of the font is damaged");
}

/*
 * Unhinted, the face is sized at a pixel to a font unit, and outlines come in 64ths of that.
 * FT_LOAD_NO_SCALE would jumble the "tricky" fonts, whose glyphs are put together by their hinting
 * programs.
 */
static struct fbs_point point_of(const FT_Vector *vector)
{
    return (struct fbs_point){(double)vector->x / 64, -(double)vector->y / 64};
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

static enum fbs_status trace_outline(FT_Outline *outline, struct fbs_path **path)
{
    static const FT_Outline_Funcs steps = {on_move, on_line, on_quadratic, on_cubic, 0, 0};
    struct fbs_path_builder builder = {0};

    if (FT_Outline_Decompose(outline, &steps, &builder)) {
        fbs_path_abandon(&builder);
        return damaged();
    }
    close_contour(&builder);
    return fbs_path_finish(&builder, path);
}

/* FreeType gives blue, green and red, each multiplied by the alpha that follows them. */
static fbs_color color_at(const uint8_t *pixel)
{
    fbs_color color = pixel[3];

    for (int i = 2; i >= 0; i--)
        color =
            color << 8 |
            (pixel[3] ? (fbs_color)fbs_min((pixel[i] * 255 + pixel[3] / 2) / pixel[3], 255) : 0);
    return color;
}

static enum fbs_status copy_image(const struct fbs_bitmap *bitmap, double multiple,
                                  struct fbs_glyph_shape *glyph)
{
    fbs_color *pixels = fbs_allocate((size_t)bitmap->width * bitmap->height, sizeof *pixels);
    struct fbs_path_builder diagonal = {0};

    if (!pixels)
        return FBS_ERROR_MEMORY;
    for (size_t y = 0; y < (size_t)bitmap->height; y++)
        for (size_t x = 0; x < (size_t)bitmap->width; x++)
            pixels[y * bitmap->width + x] = color_at(bitmap->rows + y * bitmap->pitch + 4 * x);

    enum fbs_status status = fbs_image_create(pixels, bitmap->width, bitmap->height, &glyph->image);

    free(pixels);
    FBS_TRY(status);
    fbs_path_move(&diagonal, (struct fbs_point){bitmap->left * multiple, bitmap->top * multiple});
    fbs_path_line(&diagonal, (struct fbs_point){(bitmap->left + bitmap->width) * multiple,
                                                (bitmap->top + bitmap->height) * multiple});
    return fbs_path_finish(&diagonal, &glyph->path);
}

static enum fbs_status trace_bitmap(FT_GlyphSlot slot, double multiple,
                                    struct fbs_glyph_shape *glyph)
{
    int mode = slot->bitmap.pixel_mode;
    struct fbs_bitmap bitmap = {.rows = slot->bitmap.buffer,
                                .pitch = slot->bitmap.pitch,
                                .width = slot->bitmap.buffer ? (int)slot->bitmap.width : 0,
                                .height = (int)slot->bitmap.rows,
                                .depth = mode == FT_PIXEL_MODE_MONO    ? 1
                                         : mode == FT_PIXEL_MODE_GRAY2 ? 2
                                         : mode == FT_PIXEL_MODE_GRAY4 ? 4
                                         : mode == FT_PIXEL_MODE_BGRA  ? 32
                                                                       : 8,
                                .left = slot->bitmap_left,
                                .top = -slot->bitmap_top};

    if (bitmap.pitch < (bitmap.width * bitmap.depth + 7) / 8)
        return damaged();
    if (mode == FT_PIXEL_MODE_BGRA && bitmap.width > 0 && bitmap.height > 0)
        return copy_image(&bitmap, multiple, glyph);
    return fbs_bitmap_trace(&bitmap, multiple, &glyph->path);
}

static enum fbs_status read_layers(FT_Face face, struct fbs_glyph_shape *glyph)
{
    FT_LayerIterator iterator = {0};
    FT_Palette_Data palettes;
    FT_Color *palette;
    FT_UInt id, index;
    size_t capacity = 0;

    while (FT_Get_Color_Glyph_Layer(face, glyph->id, &id, &index, &iterator)) {
        struct fbs_glyph_layer layer = {.id = id, .has_color = index != TEXT_COLOR};

        if (glyph->layer_count == MOST_LAYERS)
            return damaged();
        if (layer.has_color) {
            if (FT_Palette_Data_Get(face, &palettes) || index >= palettes.num_palette_entries ||
                FT_Palette_Select(face, 0, &palette) || !palette)
                return damaged();
            layer.color = (fbs_color)palette[index].alpha << 24 | palette[index].red << 16 |
                          palette[index].green << 8 | palette[index].blue;
        }
        FBS_TRY(FBS_RESERVE(glyph->layers, capacity, glyph->layer_count + 1));
        glyph->layers[glyph->layer_count++] = layer;
    }
    return FBS_OK;
}

enum fbs_status fbs_freetype_trace(struct fbs_font *base, struct fbs_glyph_shape *glyph)
{
    const struct fbs_freetype_font *font = (struct fbs_freetype_font *)base;
    FT_GlyphSlot slot = font->face->glyph;
    bool monochrome = base->on_pixels && base->setting.crisp;
    FT_Int32 flags = !font->has_outlines ? FT_LOAD_COLOR
                     : !base->on_pixels  ? FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP
                     : monochrome        ? FT_LOAD_TARGET_MONO
                                         : FT_LOAD_DEFAULT;

    errno = 0;
    if (FT_HAS_COLOR(font->face))
        FBS_TRY(read_layers(font->face, glyph));

    FT_Error error = FT_Load_Glyph(font->face, glyph->id, flags);

    /* A strike need not have every glyph: that for a blank is often left out. */
    if (error && !font->has_outlines && errno != ENOMEM)
        return fbs_path_finish(&(struct fbs_path_builder){0}, &glyph->path);
    if (error)
        return damaged();
    glyph->advance = floor((double)slot->advance.x / 64 + 0.5) * font->multiple;
    if (slot->format == FT_GLYPH_FORMAT_OUTLINE && !monochrome)
        return trace_outline(&slot->outline, &glyph->path);
    /* Loading has set the size that the bitmap will have. */
    if (slot->bitmap.width > FBS_MAX_GLYPH_SIDE || slot->bitmap.rows > FBS_MAX_GLYPH_SIDE)
        return slot->format == FT_GLYPH_FORMAT_OUTLINE ? trace_outline(&slot->outline, &glyph->path)
                                                       : damaged();
    /* FreeType's own rasterizer keeps strokes that pass between the centres of pixels. */
    if (slot->format != FT_GLYPH_FORMAT_BITMAP && FT_Render_Glyph(slot, FT_RENDER_MODE_MONO))
        return damaged();
    return trace_bitmap(slot, font->multiple, glyph);
}

#endif
