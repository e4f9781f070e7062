#include "scene/compile/attributes.h"

#include <string.h>

#include "base/feature.h"
#include "scene/compile/arguments.h"
#include "scene/compile/emit.h"
#include "scene/compile/expression.h"
#include "scene/compile/font_list.h"
#include "scene/compile/lexer.h"
#include "scene/compile/plot_attributes.h"
#include "scene/compile/target_names.h"
#include "scene/compile/template.h"
#include "scene/compile/types.h"

enum attribute_id {
    STROKE,
    FILL,
    AA,
    WIDTH,
    RULE,
    CAP,
    JOIN,
    MITER_LIMIT,
    DASH,
    DASH_OFFSET,
    OPACITY,
    MODE,
    TAP,
    FILTER,
    PLAY,
    FIRST_TEXT,
    SIZE = FIRST_TEXT + FBS_TEXT_SIZE,
    WRAP = FIRST_TEXT + FBS_TEXT_WRAP,
    MAX_WIDTH = FIRST_TEXT + FBS_TEXT_MAX_WIDTH,
    ALIGN = FIRST_TEXT + FBS_TEXT_ALIGN,
    VALIGN = FIRST_TEXT + FBS_TEXT_VALIGN,
    LEADING = FIRST_TEXT + FBS_TEXT_LEADING,
    SPACING = FIRST_TEXT + FBS_TEXT_SPACING,
    LINES = FIRST_TEXT + FBS_TEXT_LINES,
    WEIGHT = FIRST_TEXT + FBS_TEXT_WEIGHT,
    ITALIC = FIRST_TEXT + FBS_TEXT_ITALIC,
    FALLBACK = FIRST_TEXT + FBS_TEXT_FALLBACK,
    HINTING = FIRST_TEXT + FBS_TEXT_HINTING,
    FEATURES = FIRST_TEXT + FBS_TEXT_FEATURES,
    FAMILY = FIRST_TEXT + FBS_TEXT_FAMILY,
    FONT = FIRST_TEXT + FBS_TEXT_FONT,
    FIRST_POSITIONAL, /* from here on, each replaces some of the statement's values */
    RADIUS = FIRST_POSITIONAL,
    ANGLE,
    CONNECT,
    BOUNDARY,
    TRANSLATE,
    ROTATE,
    SCALE,
    MATRIX,
    BLUR,
    SHADOW,
    SHADOW_COLOR,
    WINDOW,
    FIT,
    TINT,
    RANGE,
    KIND,
    SLOTS,
    BASE,
    ATTRIBUTE_COUNT,
};

/* In the order of the enums that they stand for. */
#define WORDS(...)                                                                                 \
    .words = (const char *const[])                                                                 \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

static const struct attribute {
    const char *name;
    unsigned sets;
    struct fbs_signature signature;
    size_t first_value; /* of the statement's, which it replaces */
    const char *const *words;
} attributes[ATTRIBUTE_COUNT] = {
    [STROKE] = {"stroke", FBS_TAKES_STYLE, .signature = {"p", NULL, "one paint"}},
    [FILL] = {"fill", FBS_TAKES_STYLE, .signature = {"p", NULL, "one paint"}},
    [AA] = {"aa", FBS_TAKES_STYLE | FBS_TAKES_AA, WORDS("on", "off")},
    [WIDTH] = {"width", FBS_TAKES_STYLE, .signature = {"s", NULL, "one number, or hairline"}},
    [RULE] = {"rule", FBS_TAKES_STYLE | FBS_TAKES_RULE, WORDS("nonzero", "evenodd")},
    [CAP] = {"cap", FBS_TAKES_STYLE, WORDS("butt", "round", "square")},
    [JOIN] = {"join", FBS_TAKES_STYLE, WORDS("miter", "round", "bevel")},
    [MITER_LIMIT] = {"miterlimit", FBS_TAKES_STYLE, .signature = {"n", NULL, "one number"}},
    [DASH] = {"dash", FBS_TAKES_STYLE, .signature = {"s", "s", "lengths, or none"}},
    [DASH_OFFSET] = {"dashoffset", FBS_TAKES_STYLE, .signature = {"n", NULL, "one number"}},
    [OPACITY] = {"opacity", FBS_TAKES_STYLE, .signature = {"f", NULL, "one number"}},
    [MODE] = {"mode", FBS_TAKES_STYLE, WORDS("over", "copy", "xor")},
    [TAP] = {"tap", FBS_TAKES_STYLE, .signature = {"q", NULL, "one string"}},
    [FILTER] = {"filter", FBS_TAKES_FILTER, WORDS("on", "fast", "off")},
    [PLAY] = {"play", FBS_TAKES_FILTER, WORDS("on", "off")},
    [SIZE] = {"size", FBS_TAKES_TEXT, .signature = {"s", NULL, "one number"}},
    [WRAP] = {"wrap", FBS_TAKES_TEXT, .signature = {"s", NULL, "one number"}},
    [MAX_WIDTH] = {"maxwidth", FBS_TAKES_TEXT, .signature = {"s", NULL, "one number"}},
    [ALIGN] = {"align", FBS_TAKES_TEXT, WORDS("left", "center", "right")},
    [VALIGN] = {"valign", FBS_TAKES_TEXT, WORDS("baseline", "top", "middle", "bottom")},
    [LEADING] = {"leading", FBS_TAKES_TEXT, .signature = {"s", NULL, "one number"}},
    [SPACING] = {"spacing", FBS_TAKES_TEXT, .signature = {"n", NULL, "one number"}},
    [LINES] = {"lines", FBS_TAKES_TEXT, .signature = {"s", NULL, "one number"}},
    [WEIGHT] = {"weight", FBS_TAKES_TEXT, .signature = {"n", NULL, "one number"}},
    [ITALIC] = {"italic", FBS_TAKES_TEXT, WORDS("off", "on")},
    [FALLBACK] = {"fallback", FBS_TAKES_TEXT, WORDS("off", "on")},
    [HINTING] = {"hinting", FBS_TAKES_TEXT, WORDS("auto", "on", "off")},
    [FEATURES] = {"features", FBS_TAKES_TEXT, .signature = {"q", NULL, "one string"}},
    [FAMILY] = {"family", FBS_TAKES_TEXT, .signature = {"q", NULL, "one string"}},
    [FONT] = {"font", .sets = FBS_TAKES_TEXT},
    [RADIUS] = {"radius", FBS_TAKES_RADIUS, {"s", NULL, "one number"}, .first_value = 4},
    [ANGLE] = {"angle", FBS_TAKES_ANGLE, {"n", NULL, "one number"}, .first_value = 4},
    [CONNECT] = {"connect", FBS_TAKES_FLOOD, .first_value = 2, WORDS("4", "8")},
    [BOUNDARY] = {"boundary", FBS_TAKES_FLOOD, {"c", NULL, "one colour"}, .first_value = 3},
    [TRANSLATE] = {"translate",
                   FBS_TAKES_GROUP,
                   {"nn", NULL, "X,Y"},
                   .first_value = FBS_GROUP_TRANSLATE},
    [ROTATE] = {"rotate",
                FBS_TAKES_GROUP,
                {"n", NULL, "one number"},
                .first_value = FBS_GROUP_ROTATE},
    [SCALE] = {"scale",
               FBS_TAKES_GROUP,
               {"nn", NULL, "SX or SX,SY"},
               .first_value = FBS_GROUP_SCALE},
    [MATRIX] = {"matrix",
                FBS_TAKES_GROUP,
                {"nnnnnn", NULL, "A,B,C,D,E,F"},
                .first_value = FBS_GROUP_MATRIX},
    [BLUR] = {"blur", FBS_TAKES_LAYER, {"s", NULL, "one number"}, .first_value = FBS_LAYER_BLUR},
    [SHADOW] = {"shadow",
                FBS_TAKES_LAYER,
                {"nns", NULL, "DX,DY,SIGMA"},
                .first_value = FBS_LAYER_SHADOW},
    [SHADOW_COLOR] = {"shadowcolor",
                      FBS_TAKES_LAYER,
                      {"c", NULL, "one colour"},
                      .first_value = FBS_LAYER_SHADOW_COLOR},
    [WINDOW] = {"window", FBS_TAKES_WINDOW, {"nnnn", NULL, "X0,Y0,X1,Y1"}, .first_value = 4},
    [FIT] = {"fit", FBS_TAKES_FIT, .first_value = 2, WORDS("contain", "cover", "stretch", "none")},
    [TINT] = {"tint", FBS_TAKES_TINT, {"c", NULL, "one colour"}, .first_value = FBS_IMAGE_TINT},
    [RANGE] = {"range", FBS_TAKES_PLOT, .first_value = FBS_PLOT_LOW},
    [KIND] = {"kind", FBS_TAKES_PLOT, .first_value = FBS_PLOT_KIND},
    [SLOTS] = {"slots", FBS_TAKES_PLOT, .first_value = FBS_PLOT_SLOTS},
    [BASE] = {"base", FBS_TAKES_PLOT, .first_value = FBS_PLOT_BASE},
};

static enum fbs_status find_attribute(struct fbs_parser *parser, struct fbs_word name,
                                      unsigned takes, enum attribute_id *id)
{
    for (*id = 0; *id < ATTRIBUTE_COUNT; ++*id) {
        if (!fbs_word_is(name, attributes[*id].name))
            continue;
        if (attributes[*id].sets & takes)
            return FBS_OK;
        return fbs_reject(parser, name.text, "%.*s does not take the attribute '%s'%s",
                          FBS_WORD(parser->keyword), attributes[*id].name,
                          attributes[*id].sets == FBS_TAKES_GROUP   ? "; a group does"
                          : attributes[*id].sets == FBS_TAKES_LAYER ? "; a layer does"
                                                                    : "");
    }
    parser->suggestion = (struct fbs_suggestion){.wrong = name};
    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++)
        if (attributes[i].sets & takes)
            fbs_suggest(&parser->suggestion, attributes[i].name);
    return fbs_reject(parser, name.text, "unknown attribute '%.*s'", FBS_WORD(name));
}

static void set_text_attribute(enum attribute_id id, const struct fbs_value *value,
                               struct fbs_defaults *defaults)
{
    defaults->text[id - FIRST_TEXT] = (struct fbs_text_attribute){
        value->constant, value->slot, .named = true, .computed = !value->literal};
}

static enum fbs_status read_word(struct fbs_parser *parser, enum attribute_id id,
                                 struct fbs_defaults *defaults)
{
    struct fbs_style *style = &defaults->style.base;
    int choice;

    FBS_TRY(fbs_read_choice(parser, attributes[id].name, attributes[id].words, &choice));
    if (id == AA)
        style->crisp = choice;
    else if (id == RULE)
        style->rule = choice;
    else if (id == CAP)
        style->pen.cap = choice;
    else if (id == JOIN)
        style->pen.join = choice;
    else if (id == MODE)
        style->mode = choice;
    else if (id == FILTER)
        defaults->filter = choice;
    else if (id == PLAY)
        defaults->plays = choice == 0;
    else if (id >= FIRST_TEXT && id < FIRST_POSITIONAL)
        set_text_attribute(id, &(struct fbs_value){.constant = choice, .literal = true}, defaults);
    else
        parser->values[attributes[id].first_value].constant = id == CONNECT ? 4 << choice : choice;
    return FBS_OK;
}

static enum fbs_status set_paint(struct fbs_parser *parser, const struct fbs_value *value,
                                 struct fbs_paint *paint, uint32_t *slot)
{
    bool ready = !value->slot && value->constant >= FBS_NO_COLOR;

    paint->kind = ready && value->constant >= 0 ? FBS_PAINT_COLOR : FBS_PAINT_NONE;
    paint->color = ready ? fbs_color_of(value->constant) : 0;
    *slot = 0;
    return ready ? FBS_OK : fbs_slot_of(parser, value, slot);
}

/* A constant above `low` goes into the style as it is. Any other value gets a slot. */
static enum fbs_status set_number(struct fbs_parser *parser, const struct fbs_value *value,
                                  double low, double *number, uint32_t *slot)
{
    bool ready = !value->slot && value->constant > low && value->constant <= FBS_MAX_COORDINATE;

    *number = ready ? value->constant : 0;
    *slot = 0;
    return ready ? FBS_OK : fbs_slot_of(parser, value, slot);
}

static enum fbs_status set_dashes(struct fbs_parser *parser, size_t first,
                                  struct fbs_compiled_style *compiled)
{
    struct fbs_instruction *dashes;

    FBS_TRY(fbs_emit_statement(parser, FBS_OP_DASHES, first, &dashes));
    compiled->first_dash = dashes->first_dash = (uint32_t)parser->program->used.dashes;
    parser->program->used.dashes += dashes->count;
    compiled->base.pen.dash_count = dashes->count;
    return FBS_OK;
}

static enum fbs_status set_style(struct fbs_parser *parser, enum attribute_id id, size_t first,
                                 struct fbs_defaults *defaults)
{
    const struct fbs_value *value = &parser->values[first];
    struct fbs_compiled_style *compiled = &defaults->style;
    struct fbs_pen *pen = &compiled->base.pen;

    for (size_t i = first; i < parser->value_count; i++)
        defaults->computed |= !parser->values[i].literal;
    switch (id) {
    case STROKE:
        defaults->stroke_named = true;
        return set_paint(parser, value, &compiled->base.stroke, &compiled->slots.stroke);
    case FILL:
        defaults->fill_named = true;
        return set_paint(parser, value, &compiled->base.fill, &compiled->slots.fill);
    case WIDTH:
        return set_number(parser, value, 0, &pen->width, &compiled->slots.width);
    case MITER_LIMIT:
        FBS_TRY(fbs_require_range(parser, value, "miterlimit", 1, FBS_MAX_COORDINATE));
        return set_number(parser, value, 1, &pen->miter_limit, &compiled->slots.miter_limit);
    case DASH_OFFSET:
        return set_number(parser, value, -FBS_MAX_COORDINATE, &pen->dash_offset,
                          &compiled->slots.dash_offset);
    case DASH:
        return set_dashes(parser, first, compiled);
    default:
        compiled->slots.opacity = 0;
        if (!value->slot && value->constant == 1)
            return FBS_OK;
        return fbs_slot_of(parser, value, &compiled->slots.opacity);
    }
}

static enum fbs_status set_target(struct fbs_parser *parser, unsigned takes, struct fbs_value name,
                                  struct fbs_compiled_style *compiled)
{
    FBS_NEEDS(INPUT);
    if (takes & FBS_TAKES_FLOOD)
        return fbs_reject(parser, name.at, "a flood has no outline, so it cannot be a target");
    FBS_TRY(fbs_insert_values(parser, fbs_read_expression, &name));
    FBS_TRY(fbs_note_target(parser, &name));
    parser->program->used.targets++;
    return fbs_slot_of(parser, &name, &compiled->slots.tap);
}

/* The words that stand in for a number: width=hairline and dash=none. */
static bool accept_reset(struct fbs_parser *parser, enum attribute_id id,
                         struct fbs_compiled_style *compiled)
{
    if (id == WIDTH && fbs_accept_word(parser, "hairline")) {
        compiled->base.pen.width = 0;
        compiled->slots.width = 0;
        return true;
    }
    if (id == DASH && fbs_accept_word(parser, "none")) {
        compiled->base.pen.dash_count = 0;
        compiled->first_dash = 0;
        return true;
    }
    return false;
}

static enum fbs_status read_attribute(struct fbs_parser *parser, enum attribute_id id,
                                      unsigned takes, struct fbs_defaults *defaults)
{
    const struct attribute *attribute = &attributes[id];
    size_t first = parser->value_count;

    if (attribute->sets == FBS_TAKES_PLOT)
        return fbs_read_plot_attribute(parser, attribute->first_value, defaults);
    if (attribute->words)
        return read_word(parser, id, defaults);
    if (id == FONT)
        return fbs_read_fonts(parser, defaults->text);
    if (accept_reset(parser, id, &defaults->style))
        return FBS_OK;

    enum fbs_status status = fbs_read_values(parser);

    if (status != FBS_OK && id == WIDTH && parser->suggestion.wrong.length)
        fbs_suggest(&parser->suggestion, "hairline");
    FBS_TRY(status);
    if (id == SCALE && parser->value_count == first + 1) {
        FBS_TRY(fbs_push_number(parser, 0));
        parser->values[first + 1] = parser->values[first];
    }
    FBS_TRY(fbs_check_values(parser, first, attribute->name, &attribute->signature));
    if (id == WEIGHT)
        FBS_TRY(fbs_require_range(parser, &parser->values[first], "weight", 1, 1000));
    if (id == LINES)
        FBS_TRY(fbs_require_range(parser, &parser->values[first], "lines", 1, FBS_MAX_COORDINATE));
    if (id >= FIRST_POSITIONAL)
        memcpy(&parser->values[attribute->first_value], &parser->values[first],
               (parser->value_count - first) * sizeof *parser->values);
    else if (id >= FIRST_TEXT)
        set_text_attribute(id, &parser->values[first], defaults);
    else if (id == TAP)
        FBS_TRY(set_target(parser, takes, parser->values[first], &defaults->style));
    else if (id == OPACITY && takes & FBS_TAKES_GROUP)
        parser->values[FBS_GROUP_OPACITY] = parser->values[first];
    else
        FBS_TRY(set_style(parser, id, first, defaults));
    parser->value_count = first;
    return FBS_OK;
}

enum fbs_status fbs_read_attributes(struct fbs_parser *parser, unsigned takes,
                                    struct fbs_defaults *defaults)
{
    for (fbs_skip_separators(parser); !fbs_at_end(parser); fbs_skip_separators(parser)) {
        struct fbs_word name = fbs_peek_attribute(parser, &parser->at);
        enum attribute_id id;

        if (name.length == 0)
            return fbs_expected(parser, "an attribute, as name=value");
        FBS_TRY(find_attribute(parser, name, takes, &id));
        FBS_TRY(read_attribute(parser, id, takes, defaults));
    }
    return FBS_OK;
}
