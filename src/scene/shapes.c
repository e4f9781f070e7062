/* The statements that draw. */
#include <string.h>

#include "base/color.h"
#include "canvas/canvas.h"
#include "geometry/path.h"
#include "scene/parser.h"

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

static enum fbs_status too_many_shapes(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "the scene is over the limit of %d million shapes",
                    FBS_MAX_SHAPES / 1000000);
}

static bool has_more_lines(const char *text, size_t than)
{
    for (; than > 0 && (text = strchr(text, '\n')); than--)
        text++;
    return text != NULL;
}

enum fbs_status fbs_foresee_shapes(struct fbs_parser *parser)
{
    size_t room = FBS_MAX_SHAPES - parser->scene->used.shapes;

    if (!has_more_lines(parser->at, room))
        return FBS_OK;
    for (const char *at = parser->at; *at; at = fbs_next_statement(at)) {
        while (fbs_is_blank(*at))
            at++;
        if (fbs_find_shape(fbs_word_at(at)) && room-- == 0) {
            parser->error_at = at;
            return too_many_shapes();
        }
    }
    return FBS_OK;
}

/* A path's one number is its index. */
static enum fbs_status read_path(struct fbs_parser *parser)
{
    struct fbs_scene *scene = parser->scene;
    size_t offset = 0;

    fbs_skip_separators(parser);

    const char *quote = parser->at;

    FBS_TRY(fbs_read_string(parser, "path data in quotes"));
    FBS_TRY(FBS_RESERVE(scene->paths, scene->capacity.paths, scene->used.paths + 1));
    fbs_plain_punctuation(parser->string);

    enum fbs_status status =
        fbs_path_parse_at(parser->string, &offset, &scene->paths[scene->used.paths]);

    if (status != FBS_OK) {
        /* After an escape or a continued line, the offset no longer matches what is written. */
        parser->error_at = strncmp(quote + 1, parser->string, offset) ? quote : quote + 1 + offset;
        return status;
    }

    size_t index = scene->used.paths++;

    FBS_TRY(fbs_count_data(parser, fbs_path_bytes(scene->paths[index])));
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

static bool is_plain(const struct fbs_look *look)
{
    const struct fbs_look_slots *slots = &look->slots;

    return !(slots->fill | slots->stroke | slots->width | slots->miter_limit | slots->dash_offset |
             slots->opacity | look->dashes);
}

enum fbs_status fbs_emit_drawing(struct fbs_parser *parser, enum fbs_op op,
                                 enum fbs_shape_kind kind, struct fbs_defaults *defaults)
{
    struct fbs_style *style = &defaults->look.style;
    struct fbs_instruction *statement;

    if (++parser->scene->used.shapes > FBS_MAX_SHAPES)
        return too_many_shapes();
    FBS_TRY(fbs_emit_statement(parser, op, 0, &statement));
    statement->kind = (uint8_t)kind;
    statement->computed |= defaults->computed;
    statement->draw.fill = style->fill.color;
    statement->draw.stroke = style->stroke.color;
    style->fill.color = style->stroke.color = 0;
    return fbs_add_look(parser, &defaults->look, &statement->draw.look);
}

enum fbs_status fbs_read_shape(struct fbs_parser *parser, const struct fbs_shape_syntax *shape)
{
    struct fbs_defaults defaults = parser->scene->defaults;
    struct fbs_look *look = &defaults.look;

    FBS_TRY(fbs_read_geometry(parser, shape, FBS_TAKES_STYLE, &defaults));
    if (shape->kind <= FBS_POLYLINE) {
        defaults.fill_named = false;
        look->style.fill.kind = FBS_PAINT_NONE;
        look->slots.fill = 0;
    }
    if (!defaults.fill_named && !defaults.stroke_named)
        look->style.stroke = fbs_solid(FBS_WHITE);
    return fbs_emit_drawing(parser, is_plain(look) ? FBS_OP_DRAW_PLAIN : FBS_OP_DRAW, shape->kind,
                            &defaults);
}

enum fbs_status fbs_read_triangle(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nncnncnnc", NULL, "X Y COLOUR three times"};
    struct fbs_defaults defaults = parser->scene->defaults;

    FBS_TRY(fbs_read_signature(parser, "triangle", &signature));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE, &defaults));
    return fbs_emit_drawing(parser, FBS_OP_TRIANGLE, FBS_POLYGON, &defaults);
}

enum fbs_status fbs_read_flood(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nn", NULL, "X Y"};
    struct fbs_defaults defaults = parser->scene->defaults;

    FBS_TRY(fbs_read_signature(parser, "flood", &signature));
    FBS_TRY(fbs_push_number(parser, 4));
    FBS_TRY(fbs_push_number(parser, FBS_NO_COLOR));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_FLOOD, &defaults));
    if (!defaults.fill_named)
        return fbs_reject(parser, parser->keyword.text, "flood needs fill=");
    return fbs_emit_drawing(parser, FBS_OP_FLOOD, FBS_POINT, &defaults);
}
