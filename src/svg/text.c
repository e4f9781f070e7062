#include "svg/text.h"

#include "base/utf8.h"
#include "geometry/path.h"
#include "svg/nodes.h"
#include "svg/shapes.h"
#include "text/bidi.h"
#include "text/font.h"

/* Shaping and tracing a byte of text costs about so many steps. */
#define STEPS_PER_BYTE 500

/* A run is cut after so many bytes. */
#define LONGEST_RUN 1024

enum position { X, Y, DX, DY, POSITIONS };

/* An open <text> or <tspan>, with what is left of its lists of positions. */
struct span {
    const struct fbs_svg_style *style;
    const char *lists[POSITIONS];
    double rise; /* of its baseline */
    bool keeps_blanks;
    struct span *outer;
};

/* Characters of one style, that follow one another with no position of their own. */
struct run {
    const struct fbs_svg_style *style;
    const char *text;
    struct fbs_point at;
    struct fbs_path *path;
    struct run *next;
};

struct writer {
    struct fbs_svg_importer *importer;
    struct fbs_point pen;
    struct run *first, *last;
    struct run *chunk;  /* the first run since the last absolute position, or NULL */
    struct span *blank; /* the span of a blank that is written only if more follows */
    bool started;
    bool is_backwards; /* it has right-to-left letters, which separate runs would reverse */

    /* The run that is being gathered. There is room for one more character, and a mark. */
    const struct fbs_svg_style *style;
    double rise;
    char bytes[LONGEST_RUN + 8];
    size_t size;
};

static bool load_font(struct fbs_svg_importer *importer)
{
    enum fbs_status status =
        importer->font ? FBS_OK : fbs_font_load(FBS_DEFAULT_FONT, &importer->font);

    if (status != FBS_OK && status != FBS_ERROR_MEMORY)
        status = fbs_font_load(NULL, &importer->font);
    return fbs_svg_check(importer, status);
}

/* NULL if it is out of range. The caller releases it. */
static struct fbs_path *lay_out(struct fbs_svg_importer *importer,
                                const struct fbs_svg_style *style, const char *text,
                                struct fbs_point at)
{
    static const enum fbs_valign baselines[] = {
        FBS_VALIGN_BASELINE, FBS_VALIGN_BASELINE, FBS_VALIGN_MIDDLE, FBS_VALIGN_MIDDLE,
        FBS_VALIGN_TOP,      FBS_VALIGN_TOP,      FBS_VALIGN_BOTTOM};
    struct fbs_text_layout layout = {at, fbs_svg_number(style, SVG_FONT_SIZE),
                                     .valign = baselines[style->of[SVG_DOMINANT_BASELINE].keyword]};
    struct fbs_path *path = NULL;
    enum fbs_status status =
        layout.size > 0 && fbs_svg_spend(importer, strlen(text) * STEPS_PER_BYTE)
            ? fbs_font_lay_out(importer->font, text, &layout, &path)
            : FBS_OK;

    if (status != FBS_ERROR_RANGE && status != FBS_ERROR_ARGUMENT)
        fbs_svg_check(importer, status);
    return path;
}

static double find_right_side(struct writer *writer, const char *text)
{
    struct fbs_path *path =
        lay_out(writer->importer, writer->style, text, (struct fbs_point){0, 0});
    double side = path ? path->bounds.x1 : 0;

    fbs_path_release(path);
    return side;
}

static void end_run(struct writer *writer)
{
    struct run *run = writer->size ? fbs_svg_scratch(writer->importer, sizeof *run) : NULL;
    size_t size = writer->size;

    writer->size = 0;
    if (!run || !(run->text = fbs_svg_scratch_text(writer->importer, writer->bytes, size)))
        return;
    run->style = writer->style;
    run->at = (struct fbs_point){writer->pen.x, writer->pen.y - writer->rise};
    *(writer->last ? &writer->last->next : &writer->first) = run;
    writer->last = run;
    writer->chunk = writer->chunk ? writer->chunk : run;
    /* The advance is how far the run pushes a mark that follows it, so blanks count too. */
    memcpy(writer->bytes + size, "|", 2);
    writer->pen.x += find_right_side(writer, writer->bytes) - find_right_side(writer, "|");
}

static void end_chunk(struct writer *writer)
{
    end_run(writer);
    if (!writer->chunk)
        return;

    double shift = (writer->pen.x - writer->chunk->at.x) *
                   writer->chunk->style->of[SVG_TEXT_ANCHOR].keyword / 2;

    for (struct run *run = writer->chunk; run; run = run->next)
        run->at.x -= shift;
    writer->chunk = NULL;
}

/* A character uses up an item of each open span's list, and the innermost counts. */
static bool take_position(struct writer *writer, struct span *span, enum position which,
                          double *value)
{
    struct fbs_svg_length length;
    bool found = false;

    for (; span && fbs_svg_spend(writer->importer, 1); span = span->outer) {
        if (!span->lists[which] || !fbs_svg_take_length(&span->lists[which], &length))
            continue;
        fbs_svg_take_separator(&span->lists[which]);
        if (!found)
            *value = fbs_svg_resolve(fbs_svg_scale_of(writer->importer, span->style), length,
                                     which == X || which == DX ? AXIS_X : AXIS_Y);
        found = true;
    }
    return found;
}

static void write_character(struct writer *writer, struct span *span, const char *bytes,
                            size_t size)
{
    double values[POSITIONS] = {0};
    bool has[POSITIONS];
    double spacing = fbs_svg_number(span->style, SVG_LETTER_SPACING) +
                     (*bytes == ' ' ? fbs_svg_number(span->style, SVG_WORD_SPACING) : 0);

    for (enum position i = X; i < POSITIONS; i++)
        has[i] = take_position(writer, span, i, &values[i]);
    if (has[X] || has[Y])
        end_chunk(writer);
    if (has[DX] || has[DY] || writer->style != span->style || writer->size >= LONGEST_RUN)
        end_run(writer);
    writer->pen.x = (has[X] ? values[X] : writer->pen.x) + values[DX];
    writer->pen.y = (has[Y] ? values[Y] : writer->pen.y) + values[DY];
    writer->style = span->style;
    writer->rise = span->rise;
    writer->started = true;
    memcpy(writer->bytes + writer->size, bytes, size);
    writer->size += size;
    if (spacing != 0 && writer->is_backwards) {
        fbs_svg_skip(writer->importer, "the spacing of right-to-left text");
    } else if (spacing != 0) {
        end_run(writer);
        writer->pen.x += spacing;
    }
}

static void write_characters(struct writer *writer, struct span *span, const char *text)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
    struct fbs_font *font = writer->importer->font;

    while (at < end && fbs_svg_spend(writer->importer, 1)) {
        const char *start = (const char *)at;
        bool blank = fbs_svg_is_blank(*start);
        uint32_t code = fbs_next_utf8(&at, end), glyph;

        if (!blank && !fbs_is_invisible(code) && !font->find(font, code, &glyph))
            fbs_svg_skip(writer->importer, "letters that the default font lacks");
        writer->is_backwards |= fbs_may_run_backwards(code);
        if (blank && !span->keeps_blanks) {
            writer->blank = writer->blank || !writer->started ? writer->blank : span;
            continue;
        }
        if (writer->blank)
            write_character(writer, writer->blank, " ", 1);
        writer->blank = NULL;
        write_character(writer, span, blank ? " " : start, (size_t)((const char *)at - start));
    }
}

static double find_rise(const struct fbs_svg_style *style)
{
    static const double keywords[] = {0, -0.2, 0.4};
    const struct fbs_svg_value *shift = &style->of[SVG_BASELINE_SHIFT];
    double em = fbs_svg_number(style, SVG_FONT_SIZE);

    return keywords[shift->keyword] * em +
           fbs_svg_resolve((struct fbs_svg_scale){{em, em}, em}, shift->length, AXIS_Y);
}

static void write_span(struct writer *writer, const struct fbs_svg_element *element,
                       const struct fbs_svg_style *style, struct span *outer)
{
    struct fbs_svg_importer *importer = writer->importer;
    struct span *span = fbs_svg_scratch(importer, sizeof *span);
    const char *space = fbs_svg_attribute(element, SVG_SPACE);

    for (const struct fbs_svg_element *e = element->parent; e && !space; e = e->parent)
        space = fbs_svg_attribute(e, SVG_SPACE);
    if (!span)
        return;
    *span = (struct span){style,
                          {fbs_svg_attribute(element, SVG_X), fbs_svg_attribute(element, SVG_Y),
                           fbs_svg_attribute(element, SVG_DX), fbs_svg_attribute(element, SVG_DY)},
                          outer ? outer->rise + find_rise(style) : 0,
                          space && strcmp(space, "preserve") == 0,
                          outer};
    if (fbs_svg_attribute(element, SVG_ROTATE))
        fbs_svg_skip(importer, "a text's rotate");
    if (fbs_svg_attribute(element, SVG_TEXT_LENGTH))
        fbs_svg_skip(importer, "textLength");
    for (const struct fbs_svg_element *e = element->first; e && fbs_svg_spend(importer, e->steps);
         e = e->next) {
        struct fbs_svg_style *inner = e->tag == TAG_TSPAN || e->tag == TAG_A
                                          ? fbs_svg_scratch(importer, sizeof *inner)
                                          : NULL;

        if (e->tag == TAG_CHARACTERS)
            write_characters(writer, span, e->text);
        else if (e->tag == TAG_UNKNOWN)
            fbs_svg_skip(importer, "<%.40s>", e->text);
        else if (inner && fbs_svg_compute_style(importer, e, style, inner) &&
                 fbs_svg_is_displayed(inner))
            write_span(writer, e, inner, span);
    }
}

static struct fbs_svg_node *paint_run(struct fbs_svg_importer *importer, const struct run *run,
                                      struct fbs_bounds bounds)
{
    struct fbs_svg_style style = *run->style;
    double pen_width = fbs_font_pen_width(importer->font) * fbs_svg_number(&style, SVG_FONT_SIZE);

    style.of[SVG_FILL_RULE].keyword = style.of[SVG_CLIP_RULE].keyword = FBS_RULE_NONZERO;
    style.of[SVG_SHAPE_RENDERING].keyword = 0;
    /* The built-in font is made of lines, which are stroked with the fill's paint. */
    if (pen_width > 0)
        style.of[SVG_STROKE] = (struct fbs_svg_value){.keyword = PAINT_NONE};

    struct fbs_svg_node *node = fbs_svg_paint_shape(
        importer, &style, (struct fbs_shape){FBS_PATH, .path = run->path}, bounds, NULL);

    if (pen_width > 0 && node && node->kind == NODE_SHAPE)
        node->pen = fbs_svg_store(
            importer,
            &(struct fbs_pen){.width = pen_width, .cap = FBS_CAP_ROUND, .join = FBS_JOIN_ROUND},
            sizeof *node->pen);
    return node;
}

struct fbs_svg_node *fbs_svg_import_text(struct fbs_svg_importer *importer,
                                         struct fbs_svg_element *element,
                                         const struct fbs_svg_style *style)
{
    struct writer writer = {.importer = importer};
    struct fbs_bounds bounds = FBS_SVG_NO_BOUNDS;

    if (!element->first || !load_font(importer))
        return NULL;
    write_span(&writer, element, style, NULL);
    end_chunk(&writer);
    for (struct run *run = writer.first; run; run = run->next) {
        struct fbs_path *path = lay_out(importer, run->style, run->text, run->at);

        if (path && fbs_svg_keep(importer, &path->object, fbs_path_bytes(path)) &&
            path->verb_count > 0) {
            run->path = path;
            bounds = fbs_svg_join_bounds(bounds, path->bounds);
        }
    }

    struct fbs_svg_node *group = fbs_svg_group(importer, NULL);

    for (const struct run *run = writer.first; run; run = run->next)
        if (run->path)
            fbs_svg_append(importer, group, paint_run(importer, run, bounds));
    return group;
}
