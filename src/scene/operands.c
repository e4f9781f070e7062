/* Literals, names and calls. */
#include <string.h>

#include "base/number.h"
#include "scene/colors.h"
#include "scene/parser.h"

#define MOST_ARGUMENTS 4

/* Indexed by slot. */
static const char built_ins[FBS_BUILT_IN_SLOTS][8] = {
    "", "W", "H", "t", "year", "month", "day", "weekday", "hour", "minute", "second"};

/* A function that makes a colour takes its alpha as a fourth argument. */
static const struct function_syntax {
    char name[6];
    uint8_t least, most; /* arguments; no most means any number, taken in pairs */
    enum fbs_function function;
} functions[] = {
    {"sin", 1, 1, FBS_FN_SIN},     {"cos", 1, 1, FBS_FN_COS},     {"tan", 1, 1, FBS_FN_TAN},
    {"asin", 1, 1, FBS_FN_ASIN},   {"acos", 1, 1, FBS_FN_ACOS},   {"atan", 1, 1, FBS_FN_ATAN},
    {"atan2", 2, 2, FBS_FN_ATAN2}, {"min", 2, 0, FBS_FN_MIN},     {"max", 2, 0, FBS_FN_MAX},
    {"clamp", 3, 3, FBS_FN_CLAMP}, {"abs", 1, 1, FBS_FN_ABS},     {"floor", 1, 1, FBS_FN_FLOOR},
    {"ceil", 1, 1, FBS_FN_CEIL},   {"round", 1, 1, FBS_FN_ROUND}, {"sqrt", 1, 1, FBS_FN_SQRT},
    {"pow", 2, 2, FBS_FN_POW},     {"mix", 3, 3, FBS_FN_MIX},     {"ease", 1, 1, FBS_FN_EASE},
    {"rgb", 3, 3, FBS_FN_RGB},     {"rgba", 4, 4, FBS_FN_RGB},    {"hsl", 3, 4, FBS_FN_HSL},
    {"age", 1, 1, FBS_FN_COPY},
};

static enum fbs_status read_hex_color(struct fbs_parser *parser, struct fbs_value *value)
{
    struct fbs_word digits = fbs_word_at(parser->at + 1);

    if (!fbs_color_from_hex(digits, &value->constant))
        return fbs_reject(parser, parser->at,
                          "'#%.*s' is not a colour, which has 3, 4, 6 or 8 hexadecimal digits; "
                          "nor a comment, which needs a blank on each side of its '#'",
                          FBS_WORD(digits));
    value->type = FBS_TYPE_COLOR;
    parser->at += 1 + digits.length;
    return FBS_OK;
}

static enum fbs_status read_number(struct fbs_parser *parser, struct fbs_value *value)
{
    const char *end = fbs_scan_number(parser->at, &value->constant);

    if (!end && *parser->at != '\0' && strchr("+-*/%<>=!?", *parser->at) &&
        parser->expression_depth == 0 && parser->at[1] != '/')
        return fbs_reject(parser, parser->at, "an expression must be in parentheses");
    if (!end && *parser->at == '!')
        return fbs_reject(parser, parser->at, "'!' is not an operator; write 'not'");
    if (!end)
        return fbs_expected(parser, "a value");
    if (!isfinite(value->constant))
        return fbs_reject(parser, parser->at, "this number is out of range: it is not finite");

    struct fbs_word unit = fbs_word_at(end);
    struct fbs_word number = {parser->at, (size_t)(end - parser->at)};

    if (*end == '%' && parser->expression_depth == 0 && !fbs_word_at(end + 1).length)
        unit.length = 1;
    else if (end[0] == '\xc2' && end[1] == '\xb0')
        unit.length = 2; /* the degree sign */
    if (strncmp(parser->at, "0x", 2) == 0)
        return fbs_reject(parser, parser->at, "numbers are decimal, and a colour starts with '#'");
    if (unit.length)
        return fbs_reject(parser, parser->at, "'%.*s%.*s' has a unit, but numbers take none",
                          FBS_WORD(number), FBS_WORD(unit));
    parser->at = end;
    return FBS_OK;
}

enum fbs_status fbs_read_literal(struct fbs_parser *parser, struct fbs_value *value)
{
    *value = (struct fbs_value){.at = parser->at, .type = FBS_TYPE_NUMBER, .literal = true};
    if (*parser->at == '#')
        return read_hex_color(parser, value);
    if (*parser->at != '"')
        return read_number(parser, value);
    FBS_TRY(fbs_read_string(parser, "a string"));
    return fbs_add_string(parser, value);
}

static enum fbs_status use_built_in(struct fbs_parser *parser, uint32_t slot,
                                    struct fbs_value *value)
{
    const struct fbs_scene *scene = parser->scene;

    if (slot < FBS_SLOT_TIME && scene->width > 0) {
        value->constant = slot == FBS_SLOT_WIDTH ? scene->width : scene->height;
        return FBS_OK;
    }
    value->slot = slot;
    if (slot < FBS_SLOT_TIME)
        return FBS_OK;
    return fbs_emit_flow(parser, slot == FBS_SLOT_TIME ? FBS_OP_USE_TIME : FBS_OP_USE_CLOCK, 0,
                         NULL);
}

static const char *hint_at_name(const struct fbs_parser *parser, struct fbs_word name)
{
    if (fbs_word_is(name, "true") || fbs_word_is(name, "false"))
        return "; write 1 for true and 0 for false";
    if (fbs_word_is(name, "pi"))
        return "; angles are in degrees";
    if (name.text[name.length] == '.' || fbs_word_is(parser->keyword, "var"))
        return "; a string needs double quotes";
    return "";
}

static enum fbs_status reject_name(struct fbs_parser *parser, struct fbs_word name)
{
    parser->suggestion = (struct fbs_suggestion){.wrong = name};
    fbs_names_suggest(&parser->scene->names, &parser->suggestion);
    for (int slot = 1; slot < FBS_BUILT_IN_SLOTS; slot++)
        fbs_suggest(&parser->suggestion, built_ins[slot]);
    fbs_suggest_colors(&parser->suggestion);
    return fbs_reject(parser, name.text, "unknown name or colour '%.*s'%s", FBS_WORD(name),
                      hint_at_name(parser, name));
}

static enum fbs_status look_up(struct fbs_parser *parser, struct fbs_word name,
                               struct fbs_value *value)
{
    const struct fbs_value *declared = fbs_names_find(&parser->scene->names, name);

    *value = declared ? *declared : (struct fbs_value){.type = FBS_TYPE_NUMBER};
    value->at = name.text;
    value->literal = false;
    if (declared) {
        parser->already_reported = declared->type == FBS_TYPE_BROKEN;
        return parser->already_reported ? FBS_ERROR_SYNTAX : FBS_OK;
    }
    for (uint32_t slot = 1; slot < FBS_BUILT_IN_SLOTS; slot++)
        if (strncmp(built_ins[slot], name.text, name.length) == 0 && !built_ins[slot][name.length])
            return use_built_in(parser, slot, value);
    if (!fbs_color_from_name(name, &value->constant))
        return reject_name(parser, name);
    value->type = FBS_TYPE_COLOR;
    value->literal = true;
    return FBS_OK;
}

static enum fbs_status apply_age(struct fbs_parser *parser, struct fbs_value *arguments)
{
    if (!arguments[0].variable)
        return fbs_reject(parser, arguments[0].at, "age takes the name of a var");
    arguments[1] = (struct fbs_value){.slot = arguments[0].slot + FBS_VARIABLE_SET_AT};
    FBS_TRY(use_built_in(parser, FBS_SLOT_TIME, &arguments[0]));
    return fbs_emit_function(parser, FBS_OP_COMPUTE, FBS_FN_SUBTRACT, arguments, 2);
}

static enum fbs_status apply_color(struct fbs_parser *parser, enum fbs_function function,
                                   struct fbs_value *arguments, int count)
{
    if (function == FBS_FN_HSL) {
        FBS_TRY(fbs_require_range(parser, &arguments[1], "saturation", 0, 1));
        FBS_TRY(fbs_require_range(parser, &arguments[2], "lightness", 0, 1));
    }
    FBS_TRY(fbs_emit_function(parser, FBS_OP_COMPUTE, function, arguments, 3));
    if (count == 4) {
        FBS_TRY(fbs_require_range(parser, &arguments[3], "alpha", 0, 1));
        arguments[1] = arguments[3];
        FBS_TRY(fbs_emit_function(parser, FBS_OP_COMPUTE, FBS_FN_WITH_ALPHA, arguments, 2));
    }
    arguments[0].type = FBS_TYPE_COLOR;
    return FBS_OK;
}

/* Leaves the result in `arguments[0]`. */
static enum fbs_status apply(struct fbs_parser *parser, enum fbs_function function,
                             struct fbs_value *arguments, int count)
{
    if (function == FBS_FN_COPY)
        return apply_age(parser, arguments);
    if (function == FBS_FN_MIX && arguments[0].type == FBS_TYPE_COLOR)
        function = FBS_FN_MIX_COLORS;
    for (int i = 0; i < count; i++) {
        bool color = function == FBS_FN_MIX_COLORS && i < 2;

        FBS_TRY(fbs_require_type(parser, &arguments[i], color ? FBS_TYPE_COLOR : FBS_TYPE_NUMBER));
    }
    if (function == FBS_FN_RGB || function == FBS_FN_HSL || function == FBS_FN_MIX_COLORS)
        return apply_color(parser, function, arguments, count);
    return fbs_emit_function(parser, FBS_OP_COMPUTE, function, arguments, count);
}

static enum fbs_status reject_count(struct fbs_parser *parser, const struct function_syntax *syntax,
                                    const char *at)
{
    const char *range = !syntax->most ? " or more" : syntax->most > syntax->least ? " or 4" : "";

    return fbs_reject(parser, at, "%s takes %d%s argument%s", syntax->name, syntax->least, range,
                      syntax->most == 1 ? "" : "s");
}

static enum fbs_status read_call(struct fbs_parser *parser, const struct function_syntax *syntax,
                                 const char *start, struct fbs_value *value)
{
    struct fbs_value arguments[MOST_ARGUMENTS] = {0};
    int count = 0;

    do {
        parser->at++;
        if (count == 2 && !syntax->most)
            FBS_TRY(apply(parser, syntax->function, arguments, count--));
        else if (count > 0 && count == syntax->most)
            return reject_count(parser, syntax, start);
        FBS_TRY(fbs_read_expression(parser, &arguments[count++]));
    } while (*parser->at == ',');
    if (*parser->at != ')')
        return fbs_expected(parser, "an operator, ',' or ')'");
    parser->at++;
    if (count < syntax->least)
        return reject_count(parser, syntax, start);
    FBS_TRY(apply(parser, syntax->function, arguments, count));
    *value = arguments[0];
    value->at = start;
    return FBS_OK;
}

enum fbs_status fbs_read_named(struct fbs_parser *parser, struct fbs_value *value)
{
    struct fbs_word name = fbs_word_at(parser->at);

    parser->at += name.length;
    /* Between a statement's values, a blank before `(` starts the next value. */
    if (parser->expression_depth > 0)
        fbs_skip_blanks(parser);
    if (*parser->at != '(')
        return look_up(parser, name, value);
    for (size_t i = 0; i < FBS_COUNT(functions); i++)
        if (fbs_word_is(name, functions[i].name))
            return read_call(parser, &functions[i], name.text, value);

    parser->suggestion = (struct fbs_suggestion){.wrong = name};
    for (size_t i = 0; i < FBS_COUNT(functions); i++)
        fbs_suggest(&parser->suggestion, functions[i].name);
    return fbs_reject(parser, name.text, "unknown function '%.*s'", FBS_WORD(name));
}
