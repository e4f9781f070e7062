#include "scene/compile/operands.h"

#include <string.h>

#include "base/feature.h"
#include "base/number.h"
#include "scene/colors.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"

/* Indexed by slot. */
static const char built_ins[FBS_BUILT_IN_SLOTS][8] = {
    "", "W", "H", "t", "year", "month", "day", "weekday", "hour", "minute", "second", "now"};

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
    return fbs_add_string(parser, parser->string, value);
}

enum fbs_status fbs_use_built_in(struct fbs_parser *parser, uint32_t slot, struct fbs_value *value)
{
    const struct fbs_program *program = parser->program;

    if (slot < FBS_SLOT_TIME && program->width > 0) {
        value->constant = slot == FBS_SLOT_WIDTH ? program->width : program->height;
        return FBS_OK;
    }
    value->slot = slot;
    if (slot < FBS_SLOT_TIME)
        return FBS_OK;
    if (slot != FBS_SLOT_TIME)
        FBS_NEEDS(CLOCK);
    return fbs_emit_flow(parser, slot == FBS_SLOT_TIME ? FBS_OP_USE_TIME : FBS_OP_USE_CLOCK, slot,
                         NULL);
}

static const char *hint_at_name(const struct fbs_parser *parser, struct fbs_word name)
{
    if (fbs_word_is(name, "true") || fbs_word_is(name, "false"))
        return "; write 1 for true and 0 for false";
    if (fbs_word_is(name, "bold"))
        return "; bold is weight=700";
    if (fbs_word_is(name, "set") && fbs_word_is(parser->keyword, "on"))
        return "; write an 'on' line for each var";
    if (fbs_word_is(name, "pi"))
        return "; angles are in degrees";
    if (name.text[name.length] == '.' || fbs_word_is(parser->keyword, "var"))
        return "; a string needs double quotes";
    return "";
}

static enum fbs_status reject_name(struct fbs_parser *parser, struct fbs_word name)
{
    parser->suggestion = (struct fbs_suggestion){.wrong = name};
    fbs_names_suggest(&parser->scope->names, &parser->suggestion);
    for (int slot = 1; slot < FBS_BUILT_IN_SLOTS; slot++)
        fbs_suggest(&parser->suggestion, built_ins[slot]);
    if (!fbs_word_is(name, "bold"))
        fbs_suggest_colors(&parser->suggestion);
    return fbs_reject(parser, name.text, "unknown name or colour '%.*s'%s", FBS_WORD(name),
                      hint_at_name(parser, name));
}

enum fbs_status fbs_resolve_name(struct fbs_parser *parser, struct fbs_word name,
                                 struct fbs_value *value)
{
    const struct fbs_value *declared = fbs_names_find(&parser->scope->names, name);

    *value = declared ? *declared : (struct fbs_value){.type = FBS_TYPE_NUMBER};
    value->at = name.text;
    value->literal = false;
    if (declared) {
        parser->already_reported = declared->type == FBS_TYPE_BROKEN;
        return parser->already_reported ? FBS_ERROR_SYNTAX : FBS_OK;
    }
    for (uint32_t slot = 1; slot < FBS_BUILT_IN_SLOTS; slot++)
        if (strncmp(built_ins[slot], name.text, name.length) == 0 && !built_ins[slot][name.length])
            return fbs_use_built_in(parser, slot, value);
    if (!fbs_color_from_name(name, &value->constant))
        return reject_name(parser, name);
    value->type = FBS_TYPE_COLOR;
    value->literal = true;
    return FBS_OK;
}
