#include "scene/compile/shapes.h"

#include <string.h>

#include "base/color.h"
#include "canvas/canvas.h"
#include "geometry/path.h"
#include "scene/compile/attributes.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"

static const struct fbs_shape_syntax shapes[] = {
    {"line", FBS_LINE, 0, {"nnnn", NULL, "X0 Y0 X1 Y1"}},
    {"rect", FBS_RECT, FBS_TAKES_RADIUS, {"nnss", NULL, "X Y W H"}},
    {"circle", FBS_CIRCLE, 0, {"nns", NULL, "CX CY R"}},
    {"point", FBS_POINT, 0, {"nn", NULL, "X Y"}},
    {"polygon", FBS_POLYGON, 0, {"nnnnnn", "nn", "three or more pairs X Y"}},
    {"polyline", FBS_POLYLINE, 0, {"nnnn", "nn", "two or more pairs X Y"}},
    {"ellipse", FBS_ELLIPSE, FBS_TAKES_ANGLE, {"nnss", NULL, "CX CY RX RY"}},
    {"arc", FBS_ARC, 0, {"nnsnn", NULL, "CX CY R START SWEEP"}},
    {"path", FBS_PATH, 0, {NULL, NULL, NULL}},
};

const struct fbs_shape_syntax *fbs_find_shape(struct fbs_word word)
{
    for (size_t i = 0; i < FBS_COUNT(shapes); i++)
        if (fbs_word_is(word, shapes[i].name))
            return &shapes[i];
    return NULL;
}

void fbs_suggest_shapes(struct fbs_suggestion *suggestion)
{
    for (size_t i = 0; i < FBS_COUNT(shapes); i++)
        fbs_suggest(suggestion, shapes[i].name);
}

/* A path's one number is its index. */
static enum fbs_status read_path(struct fbs_parser *parser)
{
    struct fbs_program *program = parser->program;
    size_t offset = 0;

    fbs_skip_separators(parser);

    const char *quote = parser->at;

    FBS_TRY(fbs_read_string(parser, "path data in quotes"));
    FBS_TRY(FBS_RESERVE(program->paths, program->capacity.paths, program->used.paths + 1));
    fbs_normalize_punctuation(parser->string);

    enum fbs_status status =
        fbs_path_parse_at(parser->string, &offset, &program->paths[program->used.paths]);

    if (status != FBS_OK) {
        /* After an escape or a continued line, the offset no longer matches what is written. */
        parser->error_at = strncmp(quote + 1, parser->string, offset) ? quote : quote + 1 + offset;
        return status;
    }

    size_t index = program->used.paths++;

    FBS_TRY(fbs_count_data(parser, fbs_path_bytes(program->paths[index])));
    return fbs_push_number(parser, (double)index);
}

enum fbs_status fbs_read_geometry(struct fbs_parser *parser, const struct fbs_shape_syntax *shape,
                                  unsigned takes, struct fbs_defaults *defaults)
{
    if (shape->kind == FBS_PATH)
        FBS_TRY(read_path(parser));
    else
        FBS_TRY(fbs_read_signature(parser, shape->name, &shape->signature));
    if (shape->takes)
        FBS_TRY(fbs_push_number(parser, 0));
    return fbs_read_attributes(parser, takes | shape->takes, defaults);
}

static bool is_plain(const struct fbs_compiled_style *compiled)
{
    const struct fbs_style_slots *slots = &compiled->slots;

    return !(slots->fill | slots->stroke | slots->width | slots->miter_limit | slots->dash_offset |
             slots->opacity | slots->tap | compiled->base.pen.dash_count);
}

enum fbs_status fbs_emit_drawing(struct fbs_parser *parser, enum fbs_op op,
                                 enum fbs_shape_kind kind, struct fbs_defaults *defaults)
{
    struct fbs_style *style = &defaults->style.base;
    struct fbs_instruction *statement;

    if (++parser->program->used.shapes > FBS_MAX_SHAPES)
        return fbs_fail(FBS_ERROR_LIMIT, "the scene is over the limit of %d million shapes",
                        FBS_MAX_SHAPES / 1000000);
    FBS_TRY(fbs_emit_statement(parser, op, 0, &statement));
    statement->kind = (uint8_t)kind;
    statement->computed |= defaults->computed;
    statement->draw.fill = style->fill.color;
    statement->draw.stroke = style->stroke.color;
    style->fill.color = style->stroke.color = 0;
    return fbs_add_style(parser, &defaults->style, &statement->draw.style);
}

enum fbs_status fbs_read_shape(struct fbs_parser *parser, const struct fbs_shape_syntax *shape)
{
    struct fbs_defaults defaults = parser->scope->defaults;
    struct fbs_compiled_style *compiled = &defaults.style;

    FBS_TRY(fbs_read_geometry(parser, shape, FBS_TAKES_STYLE, &defaults));
    if (shape->kind <= FBS_POLYLINE) {
        defaults.fill_named = false;
        compiled->base.fill.kind = FBS_PAINT_NONE;
        compiled->slots.fill = 0;
    }
    if (!defaults.fill_named && !defaults.stroke_named) {
        compiled->base.stroke = fbs_solid(FBS_WHITE);
        compiled->hit_inside = compiled->slots.tap != 0;
    }
    return fbs_emit_drawing(parser, is_plain(compiled) ? FBS_OP_DRAW_PLAIN : FBS_OP_DRAW,
                            shape->kind, &defaults);
}

enum fbs_status fbs_read_triangle(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nncnncnnc", NULL, "X Y COLOUR three times"};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_signature(parser, "triangle", &signature));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE, &defaults));
    return fbs_emit_drawing(parser, FBS_OP_TRIANGLE, FBS_POLYGON, &defaults);
}

enum fbs_status fbs_read_flood(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nn", NULL, "X Y"};
    struct fbs_defaults defaults = parser->scope->defaults;

    FBS_TRY(fbs_read_signature(parser, "flood", &signature));
    FBS_TRY(fbs_push_number(parser, 4));
    FBS_TRY(fbs_push_number(parser, FBS_NO_COLOR));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_FLOOD, &defaults));
    if (!defaults.fill_named)
        return fbs_reject(parser, parser->keyword.text, "flood needs fill=");
    return fbs_emit_drawing(parser, FBS_OP_FLOOD, FBS_POINT, &defaults);
}
