/* The text statement. A string is laid out when it changes, and is one cached path otherwise. */
#include "base/color.h"
#include "geometry/path.h"
#include "scene/draw.h"
#include "scene/parser.h"

#define DEFAULT_SIZE 16

/* Paid in every frame, cached or not, so that a scene is within the limit or else never is. */
#define STEPS_PER_TEXT 32
#define STEPS_PER_BYTE 16
#define STEPS_PER_VERB 8

/* Where each of the statement's numbers is. */
enum { X, Y, TEMPLATE, LETTERING };

/* A layout's key in the cache is this, then the string. */
struct key {
    struct fbs_point anchor;
    double lettering[FBS_LETTERING_COUNT];
};

static enum fbs_status push_lettering(struct fbs_parser *parser,
                                      const struct fbs_defaults *defaults)
{
    static const double if_absent[FBS_LETTERING_COUNT] = {
        [FBS_LETTERING_SIZE] = DEFAULT_SIZE,
        [FBS_LETTERING_MAX_WIDTH] = FBS_MAX_COORDINATE,
    };

    for (int i = 0; i < FBS_LETTERING_COUNT; i++) {
        const struct fbs_lettering *given = &defaults->lettering[i];

        FBS_TRY(fbs_push_number(parser, given->named ? given->constant : if_absent[i]));
        parser->values[LETTERING + i].slot = given->slot;
        parser->values[LETTERING + i].literal = !given->computed;
    }
    if (defaults->lettering[FBS_LETTERING_FONT].named)
        return FBS_OK;
    return fbs_use_font(parser, FBS_DEFAULT_FONT, NULL,
                        &parser->values[LETTERING + FBS_LETTERING_FONT].constant);
}

enum fbs_status fbs_read_text_statement(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nnq", NULL, "X Y \"STRING\""};
    struct fbs_defaults defaults = parser->scene->defaults;

    FBS_TRY(fbs_read_signature(parser, "text", &signature));
    FBS_TRY(fbs_compile_template(parser, &parser->values[TEMPLATE]));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_LETTERING, &defaults));
    FBS_TRY(push_lettering(parser, &defaults));
    if (!defaults.fill_named && !defaults.stroke_named)
        defaults.look.style.fill = fbs_solid(FBS_WHITE);
    /* Fonts are drawn for this rule, and their contours may overlap. */
    defaults.look.style.rule = FBS_RULE_NONZERO;
    return fbs_emit_drawing(parser, FBS_OP_TEXT, FBS_PATH, &defaults);
}

static enum fbs_status lay_out(struct fbs_scene *scene, struct fbs_font *font,
                               const struct key *key, struct fbs_cached *entry)
{
    const double *lettering = key->lettering;
    struct fbs_text_layout layout = {.anchor = key->anchor,
                                     .size = lettering[FBS_LETTERING_SIZE],
                                     .align = (enum fbs_align)lettering[FBS_LETTERING_ALIGN],
                                     .valign = (enum fbs_valign)lettering[FBS_LETTERING_VALIGN],
                                     .wrap = lettering[FBS_LETTERING_WRAP],
                                     .max_width = lettering[FBS_LETTERING_MAX_WIDTH]};
    struct fbs_path *path;

    FBS_TRY(fbs_font_lay_out(font, entry->key + sizeof *key, &layout, &path));
    fbs_cache_fill(&scene->layout_cache, entry, &path->object, fbs_path_bytes(path));
    return FBS_OK;
}

static enum fbs_status find_layout(struct fbs_scene *scene, struct fbs_font *font,
                                   const struct key *key, size_t template, struct fbs_path **path)
{
    struct fbs_buffer *scratch = &scene->scratch;
    struct fbs_cached *entry;

    scratch->size = 0;
    FBS_TRY(fbs_buffer_add(scratch, key, sizeof *key));
    FBS_TRY(fbs_expand_text(scene, template, scratch));
    FBS_TRY(fbs_cache_get(&scene->layout_cache, scratch->bytes, scratch->size + 1, &entry));
    if (!entry->object)
        FBS_TRY(lay_out(scene, font, key, entry));
    *path = (struct fbs_path *)entry->object;
    return FBS_OK;
}

/* A stroke font's lines take the fill. The stroke goes under them, and shows at their sides. */
static enum fbs_status draw_glyphs(const struct fbs_shape *shape, double pen_width,
                                   const struct fbs_style *style, struct fbs_canvas *canvas)
{
    if (pen_width == 0)
        return fbs_canvas_draw(canvas, shape, style);

    struct fbs_style lines = {
        .stroke = style->stroke,
        .pen = {.width = pen_width, .cap = FBS_CAP_ROUND, .join = FBS_JOIN_ROUND},
        .mode = style->mode,
        .crisp = style->crisp};

    if (style->stroke.kind != FBS_PAINT_NONE) {
        lines.pen.width += style->pen.width > 0 ? style->pen.width : pen_width;
        FBS_TRY(fbs_canvas_draw(canvas, shape, &lines));
    }
    lines.stroke = style->fill;
    lines.pen.width = pen_width;
    return fbs_canvas_draw(canvas, shape, &lines);
}

enum fbs_status fbs_draw_text(struct fbs_scene *scene, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas)
{
    const double *numbers = statement->numbers, *lettering = numbers + LETTERING;
    struct fbs_font *font = scene->fonts[(size_t)lettering[FBS_LETTERING_FONT]].font;
    struct fbs_shape shape = {FBS_PATH, .path = NULL};
    struct key key = {0};

    FBS_TRY(fbs_check_finite(statement));
    if (lettering[FBS_LETTERING_SIZE] <= 0 || lettering[FBS_LETTERING_WRAP] < 0 ||
        lettering[FBS_LETTERING_MAX_WIDTH] <= 0)
        return FBS_OK;
    /* A text that moves keeps its layout, unless moving the canvas would move its paint too. */
    if (style->fill.kind == FBS_PAINT_SHADER || style->stroke.kind == FBS_PAINT_SHADER)
        key.anchor = (struct fbs_point){numbers[X], numbers[Y]};
    memcpy(key.lettering, lettering, sizeof key.lettering);

    enum fbs_status status = find_layout(scene, font, &key, (size_t)numbers[TEMPLATE], &shape.path);
    int64_t bytes = (int64_t)scene->scratch.size - (int64_t)sizeof key;
    int64_t verbs = shape.path ? (int64_t)shape.path->verb_count : FBS_MAX_TEXT_BYTES;

    FBS_TRY(
        fbs_spend_steps(canvas, STEPS_PER_TEXT + STEPS_PER_BYTE * bytes + STEPS_PER_VERB * verbs));
    if (status != FBS_OK || verbs == 0)
        return status;
    FBS_TRY(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas, &(struct fbs_matrix){1, 0, 0, 1, numbers[X] - key.anchor.x,
                                                      numbers[Y] - key.anchor.y});
    status = draw_glyphs(&shape, fbs_font_pen_width(font) * lettering[FBS_LETTERING_SIZE], style,
                         canvas);
    FBS_TRY(fbs_canvas_restore(canvas));
    return status;
}
