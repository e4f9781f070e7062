#include "text/layout.h"

#include <string.h>

#include "base/memory.h"
#include "text/lines.h"

/* 32 MiB of them: about 40,000 Latin letters. */
#define MOST_POINTS 2000000

/* What colour glyphs count as against that limit, by the memory that they take. */
#define POINTS_PER_PART 16
#define PIXELS_PER_POINT 64

/* Adds a whole glyph at once, which is several times quicker than a call for each verb. */
static void add_outline(struct fbs_path_builder *builder, const struct fbs_path *outline,
                        const struct fbs_matrix *restrict matrix)
{
    /* A last move draws nothing. The built-in font uses it to set the glyph's width. */
    bool ends_in_move =
        outline->verb_count > 0 && outline->verbs[outline->verb_count - 1] == FBS_PATH_MOVE;
    size_t verbs = outline->verb_count - ends_in_move, points = outline->point_count - ends_in_move;
    struct fbs_point_list *list = &builder->points;

    if (verbs == 0 || builder->status != FBS_OK)
        return;
    builder->status =
        FBS_RESERVE(builder->verbs, builder->verb_capacity, builder->verb_count + verbs);
    if (builder->status == FBS_OK)
        builder->status = FBS_RESERVE(list->at, list->capacity, list->count + points);
    if (builder->status != FBS_OK)
        return;

    struct fbs_point first = fbs_map_point(matrix, outline->points[0]);
    struct fbs_bounds bounds = list->count ? builder->bounds : fbs_bounds_between(first, first);

    for (size_t i = 0; i < points; i++) {
        struct fbs_point point = fbs_map_point(matrix, outline->points[i]);

        if (!fbs_point_is_within(point, FBS_MAX_COORDINATE)) {
            fbs_path_move(builder, point); /* which records the error */
            return;
        }
        list->at[list->count++] = point;
        bounds = fbs_bounds_include(bounds, point);
    }
    builder->bounds = bounds;
    memcpy(builder->verbs + builder->verb_count, outline->verbs, verbs);
    builder->verb_count += verbs;
}

struct typesetter {
    const struct fbs_text_style *style;
    struct fbs_lines lines;
    struct fbs_laid_out_text *layout;
    struct fbs_path_builder filled, stroked;
    double pen_width;
    size_t other_points; /* those of colour glyphs */
    double scale;        /* user units to one of the first font's */
    double pixel;        /* in the first font's units; 0 if the text is not on the pixel grid */
};

/* It takes the part's path, even if it fails. */
static enum fbs_status add_part(struct fbs_laid_out_text *layout, struct fbs_text_part part)
{
    enum fbs_status status = FBS_RESERVE(layout->parts, layout->capacity, layout->count + 1);

    if (status == FBS_OK)
        layout->parts[layout->count++] = part;
    else
        fbs_path_release(part.path);
    return status;
}

static enum fbs_status add_image(struct typesetter *setter, const struct fbs_glyph_shape *glyph,
                                 const struct fbs_matrix *matrix)
{
    const struct fbs_bounds *box = &glyph->path->bounds;
    struct fbs_point corner = fbs_map_point(matrix, (struct fbs_point){box->x0, box->y0});
    int width, height;

    FBS_TRY(add_part(
        setter->layout,
        (struct fbs_text_part){.image = glyph->image,
                               .place = {corner.x, corner.y, (box->x1 - box->x0) * matrix->a,
                                         (box->y1 - box->y0) * matrix->d, 0}}));
    fbs_object_retain((struct fbs_object *)glyph->image);
    fbs_image_size(glyph->image, &width, &height);
    setter->layout->bytes += (size_t)width * height * sizeof(fbs_color);
    setter->other_points += (size_t)width * height / PIXELS_PER_POINT + POINTS_PER_PART;
    return FBS_OK;
}

static enum fbs_status add_layer(struct typesetter *setter, struct fbs_font *font,
                                 struct fbs_glyph_layer layer, const struct fbs_matrix *matrix)
{
    struct fbs_text_part part = {
        .is_layer = true, .has_color = layer.has_color, .color = layer.color};
    struct fbs_path_builder builder = {0};
    const struct fbs_glyph_shape *shape;

    FBS_TRY(fbs_font_glyph(font, layer.id, &shape));
    add_outline(&builder, shape->path, matrix);
    setter->other_points += builder.points.count + POINTS_PER_PART;
    FBS_TRY(fbs_path_finish(&builder, &part.path));
    return add_part(setter->layout, part);
}

static enum fbs_status check_points(const struct typesetter *setter)
{
    if (setter->filled.points.count + setter->stroked.points.count + setter->other_points >
        MOST_POINTS)
        return fbs_fail(FBS_ERROR_LIMIT, "the text is over the limit of 2 million points");
    return FBS_OK;
}

static enum fbs_status add_glyph(struct typesetter *setter, const struct fbs_glyph *glyph,
                                 const struct fbs_matrix *matrix)
{
    struct fbs_font *font = glyph->font;
    const struct fbs_glyph_shape *shape;

    FBS_TRY(fbs_font_glyph(font, glyph->id, &shape));
    if (shape->image)
        FBS_TRY(add_image(setter, shape, matrix));
    else if (shape->layer_count == 0 || setter->style->outlines_only)
        add_outline(font->pen_width > 0 ? &setter->stroked : &setter->filled, shape->path, matrix);
    if (font->pen_width > 0)
        setter->pen_width = fbs_font_pen_width(font) * setter->style->layout.size;
    for (size_t i = 0; i < shape->layer_count && !setter->style->outlines_only; i++) {
        FBS_TRY(add_layer(setter, font, shape->layers[i], matrix));
        FBS_TRY(check_points(setter));
        /* The layer may have taken its place in the cache. */
        FBS_TRY(fbs_font_glyph(font, glyph->id, &shape));
    }
    return check_points(setter);
}

static double snap(const struct typesetter *setter, double length)
{
    return setter->pixel > 0 ? floor(length / setter->pixel + 0.5) * setter->pixel : length;
}

/* `pen` is the left end of the baseline, in the first font's units from the anchor. */
static enum fbs_status add_line(struct typesetter *setter, struct fbs_point pen)
{
    const struct fbs_text_layout *layout = &setter->style->layout;

    for (size_t i = 0; i < setter->lines.glyphs.count; i++) {
        const struct fbs_glyph *glyph = &setter->lines.glyphs.at[i];
        struct fbs_point origin = fbs_add(pen, glyph->offset);
        double scale = layout->size / glyph->font->em;

        if (glyph->font->on_pixels)
            origin = (struct fbs_point){snap(setter, origin.x), snap(setter, origin.y)};
        FBS_TRY(add_glyph(setter, glyph,
                          &(struct fbs_matrix){scale, 0, 0, scale,
                                               layout->anchor.x + origin.x * setter->scale,
                                               layout->anchor.y + origin.y * setter->scale}));
        pen.x += glyph->advance;
    }
    return FBS_OK;
}

/* `below` is the distance from the first baseline to the bottom. */
static double first_baseline(const struct fbs_font *font, double below, enum fbs_valign valign)
{
    if (valign == FBS_VALIGN_MIDDLE)
        return (font->ascent - below) / 2;
    return valign == FBS_VALIGN_TOP ? font->ascent : valign == FBS_VALIGN_BOTTOM ? -below : 0;
}

/* Whole pixels often fill a width exactly, which a rounding error must not undo. */
static double limit_in_font_units(const struct typesetter *setter, double limit)
{
    double em = setter->lines.fonts->fonts[0]->em;

    return limit > 0 ? limit * em / setter->style->layout.size + setter->pixel * 1e-6 : INFINITY;
}

static enum fbs_status add_text(struct typesetter *setter, const char *text)
{
    const struct fbs_text_style *style = setter->style;
    struct fbs_lines *lines = &setter->lines;
    struct fbs_font *font = lines->fonts->fonts[0];

    FBS_TRY(fbs_font_adjust(font, &lines->fonts->setting));
    setter->scale = style->layout.size / font->em;
    setter->pixel = font->setting.pixels > 0 ? font->em / font->setting.pixels : 0;
    lines->spacing = style->spacing == 0 ? 0 : snap(setter, style->spacing / setter->scale);

    double max_width = limit_in_font_units(setter, style->layout.max_width);
    double wrap = limit_in_font_units(setter, style->layout.wrap);

    FBS_TRY(fbs_lines_break(lines, text, strlen(text), wrap));

    bool cut = style->most_lines > 0 && lines->count > style->most_lines;
    size_t count = cut ? style->most_lines : lines->count;
    double step = snap(setter, font->line_height * style->leading);
    double below = (double)(count - 1) * step + font->descent;
    double y = snap(setter, first_baseline(font, below, style->layout.valign));

    setter->layout->top = (y - font->ascent) * setter->scale;
    setter->layout->height = (font->ascent + below) * setter->scale;
    for (size_t i = 0; i < count; i++) {
        bool goes_on = cut && i + 1 == count;

        FBS_TRY(
            fbs_lines_shape(lines, i, goes_on ? fbs_fmin(wrap, max_width) : max_width, goes_on));
        setter->layout->width = fbs_fmax(setter->layout->width, lines->width * setter->scale);
        FBS_TRY(add_line(
            setter,
            (struct fbs_point){snap(setter, -lines->width * (int)style->layout.align / 2), y}));
        y += step;
    }
    return FBS_OK;
}

static enum fbs_status add_parts(struct typesetter *setter, const char *text)
{
    struct fbs_laid_out_text *layout = setter->layout;
    struct fbs_text_part stroked = {0};

    FBS_TRY(add_part(layout, (struct fbs_text_part){0}));
    FBS_TRY(add_text(setter, text));

    enum fbs_status status = fbs_path_finish(&setter->filled, &layout->parts[0].path);

    setter->filled = (struct fbs_path_builder){0};
    if (status == FBS_OK && setter->pen_width > 0) {
        stroked.pen_width = setter->pen_width;
        status = fbs_path_finish(&setter->stroked, &stroked.path);
        setter->stroked = (struct fbs_path_builder){0};
        if (status == FBS_OK)
            status = add_part(layout, stroked);
    }
    FBS_TRY(status);
    for (size_t i = 0; i < layout->count; i++) {
        const struct fbs_path *path = layout->parts[i].path;

        layout->verbs += path ? path->verb_count : POINTS_PER_PART;
        layout->bytes += sizeof *layout->parts + (path ? fbs_path_bytes(path) : 0);
    }
    return FBS_OK;
}

static void destroy_layout(void *object)
{
    struct fbs_laid_out_text *layout = object;

    for (size_t i = 0; i < layout->count; i++) {
        fbs_path_release(layout->parts[i].path);
        if (layout->parts[i].image)
            fbs_image_release(layout->parts[i].image);
    }
    free(layout->parts);
    free(layout);
}

enum fbs_status fbs_lay_out(const struct fbs_font_list *fonts, const char *text,
                            const struct fbs_text_style *style, struct fbs_laid_out_text **layout)
{
    const struct fbs_text_layout *basics = &style->layout;
    struct typesetter setter = {
        .style = style,
        .lines = {.fonts = fonts, .features = style->features, .from_script = style->from_script}};

    *layout = NULL;
    if (!(basics->size > 0 && basics->wrap >= 0 && basics->max_width >= 0) ||
        (unsigned)basics->align > FBS_ALIGN_RIGHT || (unsigned)basics->valign > FBS_VALIGN_BOTTOM)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a size, width or alignment of the text is not valid");
    if (isinf(basics->size))
        return fbs_fail(FBS_ERROR_RANGE, "the size of the text is not finite");
    if (strlen(text) > FBS_MAX_TEXT_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "the text is over the limit of 64 KiB");
    setter.layout = fbs_allocate(1, sizeof *setter.layout);
    if (!setter.layout)
        return FBS_ERROR_MEMORY;
    setter.layout->object = (struct fbs_object){.references = 1, .destroy = destroy_layout};

    enum fbs_status status = add_parts(&setter, text);

    fbs_lines_finish(&setter.lines);
    fbs_path_abandon(&setter.filled);
    fbs_path_abandon(&setter.stroked);
    if (status == FBS_OK)
        *layout = setter.layout;
    else
        destroy_layout(setter.layout);
    return status;
}

enum fbs_status fbs_font_lay_out(struct fbs_font *font, const char *text,
                                 const struct fbs_text_layout *layout, struct fbs_path **path)
{
    struct fbs_font_list fonts = {.fonts = {font}, .count = 1};
    struct fbs_text_style style = {.layout = *layout, .leading = 1, .outlines_only = true};
    struct fbs_laid_out_text *whole;

    *path = NULL;
    FBS_TRY(fbs_lay_out(&fonts, text, &style, &whole));
    /* The built-in font's strokes come after the empty path of filled glyphs. */
    *path = whole->parts[whole->count - 1].path;
    fbs_object_retain(&(*path)->object);
    fbs_object_release(&whole->object);
    return FBS_OK;
}
