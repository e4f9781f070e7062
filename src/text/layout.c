/* Places the lines of a string, and joins their glyphs into one path. */
#include <string.h>

#include "text/lines.h"

/* 32 MiB of them: about 40,000 Latin letters. */
#define MOST_POINTS 2000000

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

/* `pen` is the left end of the baseline, in font units from the anchor. */
static enum fbs_status add_line(struct fbs_path_builder *builder, const struct fbs_lines *lines,
                                const struct fbs_text_layout *layout, struct fbs_point pen)
{
    double scale = layout->size / lines->font->em;

    for (size_t i = 0; i < lines->glyphs.count; i++) {
        const struct fbs_glyph *glyph = &lines->glyphs.at[i];
        struct fbs_point origin = fbs_add(pen, glyph->offset);
        const struct fbs_path *outline;

        FBS_TRY(fbs_font_outline(lines->font, glyph->id, &outline));
        add_outline(builder, outline,
                    &(struct fbs_matrix){scale, 0, 0, scale, layout->anchor.x + origin.x * scale,
                                         layout->anchor.y + origin.y * scale});
        if (builder->points.count > MOST_POINTS)
            return fbs_fail(FBS_ERROR_LIMIT, "the text is over the limit of 2 million points");
        pen.x += glyph->advance;
    }
    return FBS_OK;
}

static double first_baseline(const struct fbs_lines *lines, enum fbs_valign valign)
{
    const struct fbs_font *font = lines->font;
    double below = (double)(lines->count - 1) * font->line_height + font->descent;

    if (valign == FBS_VALIGN_MIDDLE)
        return (font->ascent - below) / 2;
    return valign == FBS_VALIGN_TOP ? font->ascent : valign == FBS_VALIGN_BOTTOM ? -below : 0;
}

static double limit_in_font_units(const struct fbs_font *font, double limit, double size)
{
    return limit > 0 ? limit * font->em / size : INFINITY;
}

static enum fbs_status add_text(struct fbs_path_builder *builder, struct fbs_lines *lines,
                                const char *text, const struct fbs_text_layout *layout)
{
    const struct fbs_font *font = lines->font;
    double max_width = limit_in_font_units(font, layout->max_width, layout->size);

    FBS_TRY(fbs_lines_break(lines, text, strlen(text),
                            limit_in_font_units(font, layout->wrap, layout->size)));

    double y = first_baseline(lines, layout->valign);

    for (size_t i = 0; i < lines->count; i++) {
        FBS_TRY(fbs_lines_shape(lines, i, max_width));
        FBS_TRY(add_line(builder, lines, layout,
                         (struct fbs_point){-lines->width * (int)layout->align / 2, y}));
        y += font->line_height;
    }
    return FBS_OK;
}

enum fbs_status fbs_font_lay_out(struct fbs_font *font, const char *text,
                                 const struct fbs_text_layout *layout, struct fbs_path **path)
{
    struct fbs_path_builder builder = {0};
    struct fbs_lines lines = {.font = font};

    *path = NULL;
    if (!(layout->size > 0 && layout->wrap >= 0 && layout->max_width >= 0) ||
        (unsigned)layout->align > FBS_ALIGN_RIGHT || (unsigned)layout->valign > FBS_VALIGN_BOTTOM)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a size, width or alignment of the text is not valid");
    if (strlen(text) > FBS_MAX_TEXT_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "the text is over the limit of 64 KiB");

    enum fbs_status status = add_text(&builder, &lines, text, layout);

    fbs_lines_finish(&lines);
    if (status == FBS_OK)
        return fbs_path_finish(&builder, path);
    fbs_path_abandon(&builder);
    return status;
}
