#include "scene/compile/expression.h"

#include <string.h>

#include "scene/compile/calls.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/lists.h"
#include "scene/compile/operands.h"
#include "scene/compile/strings.h"
#include "scene/compile/template.h"
#include "scene/compile/types.h"

enum level { CONDITIONAL, OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN };

/* A symbol comes before any that it starts with. */
static const struct binary_operator {
    char symbol[3];
    enum level level;
    enum fbs_function function;
} operators[] = {
    {"+", SUM, FBS_FN_ADD},
    {"-", SUM, FBS_FN_SUBTRACT},
    {"*", PRODUCT, FBS_FN_MULTIPLY},
    {"/", PRODUCT, FBS_FN_DIVIDE},
    {"%", PRODUCT, FBS_FN_MODULO},
    {"==", COMPARISON, FBS_FN_EQUAL},
    {"!=", COMPARISON, FBS_FN_UNEQUAL},
    {"<=", COMPARISON, FBS_FN_LESS_OR_EQUAL},
    {">=", COMPARISON, FBS_FN_GREATER_OR_EQUAL},
    {"<", COMPARISON, FBS_FN_LESS},
    {">", COMPARISON, FBS_FN_GREATER},
};

/* A choice between two values, of which only one is evaluated. */
struct choice {
    struct fbs_value condition, first;
    size_t code_before, slots_before;
    uint32_t jump, result;
};

static enum fbs_status read_level(struct fbs_parser *parser, enum level level,
                                  struct fbs_value *value);

static bool accept_symbol(struct fbs_parser *parser, char symbol)
{
    fbs_skip_blanks(parser);
    if (*parser->at != symbol)
        return false;
    parser->at++;
    return true;
}

static const struct binary_operator *accept_operator(struct fbs_parser *parser, enum level level)
{
    fbs_skip_blanks(parser);
    for (size_t i = 0; i < FBS_COUNT(operators); i++) {
        const char *symbol = operators[i].symbol;

        if (operators[i].level == level && parser->at[0] == symbol[0] &&
            (!symbol[1] || parser->at[1] == symbol[1])) {
            parser->at += strlen(symbol);
            return &operators[i];
        }
    }
    return NULL;
}

/* All recursion comes through here. */
static enum fbs_status read_nested(struct fbs_parser *parser, enum level level,
                                   struct fbs_value *value)
{
    if (parser->expression_depth == FBS_MAX_NESTING) {
        parser->error_at = parser->at;
        return fbs_fail(FBS_ERROR_LIMIT, "this expression's nesting is over the limit of %d",
                        FBS_MAX_NESTING);
    }
    parser->expression_depth++;

    enum fbs_status status = read_level(parser, level, value);

    parser->expression_depth--;
    return status;
}

static enum fbs_status apply_unary(struct fbs_parser *parser, enum fbs_function function,
                                   struct fbs_value *value)
{
    FBS_TRY(fbs_require_type(parser, value, FBS_TYPE_NUMBER));
    return fbs_emit_function(parser, FBS_OP_COMPUTE, function, value, 1);
}

static enum fbs_status apply_binary(struct fbs_parser *parser, const struct binary_operator *binary,
                                    struct fbs_value pair[2])
{
    bool equality = binary->function == FBS_FN_EQUAL || binary->function == FBS_FN_UNEQUAL;
    enum fbs_type type = FBS_TYPE_NUMBER;

    if (binary->function == FBS_FN_ADD &&
        (pair[0].type == FBS_TYPE_STRING || pair[1].type == FBS_TYPE_STRING))
        return fbs_emit_join(parser, pair);
    if (binary->level == COMPARISON && !fbs_is_compound(pair[0].type) &&
        (equality || pair[0].type == FBS_TYPE_STRING))
        type = pair[0].type;
    FBS_TRY(fbs_require_type(parser, &pair[0], type));
    FBS_TRY(fbs_require_type(parser, &pair[1], type));
    if (type == FBS_TYPE_STRING) {
        FBS_TRY(fbs_emit_function(parser, FBS_OP_COMPARE_STRINGS, FBS_FN_COPY, pair, 2));
        pair[1] = (struct fbs_value){.constant = 0};
    }
    return fbs_emit_function(parser, FBS_OP_COMPUTE, binary->function, pair, 2);
}

static enum fbs_status read_binary(struct fbs_parser *parser, enum level level,
                                   struct fbs_value *value)
{
    const struct binary_operator *binary;
    struct fbs_value pair[2];

    FBS_TRY(read_level(parser, level + 1, &pair[0]));
    for (bool first = true; (binary = accept_operator(parser, level)); first = false) {
        if (level == COMPARISON && !first)
            return fbs_reject(parser, parser->at - strlen(binary->symbol),
                              "comparisons do not chain; join them with 'and'");
        FBS_TRY(read_level(parser, level + 1, &pair[1]));
        FBS_TRY(apply_binary(parser, binary, pair));
    }
    *value = pair[0];
    return FBS_OK;
}

static enum fbs_status begin_choice(struct fbs_parser *parser, const struct fbs_value *condition,
                                    struct choice *choice)
{
    uint32_t slot;

    *choice = (struct choice){.condition = *condition,
                              .code_before = parser->program->used.code,
                              .slots_before = parser->program->used.slots};
    FBS_TRY(fbs_require_type(parser, condition, FBS_TYPE_NUMBER));
    FBS_TRY(fbs_slot_of(parser, condition, &slot));
    FBS_TRY(fbs_add_slot(parser, 0, &choice->result));
    return fbs_emit_flow(parser, FBS_OP_JUMP_UNLESS, slot, &choice->jump);
}

static enum fbs_status emit_result(struct fbs_parser *parser, const struct choice *choice,
                                   const struct fbs_value *value)
{
    struct fbs_instruction copy = {
        .op = FBS_OP_COMPUTE, .kind = FBS_FN_COPY, .result = choice->result};

    FBS_TRY(fbs_slot_of(parser, value, &copy.arguments[0]));
    return fbs_emit(parser, &copy);
}

static enum fbs_status end_first_branch(struct fbs_parser *parser, struct choice *choice,
                                        const struct fbs_value *value)
{
    uint32_t test = choice->jump;

    choice->first = *value;
    FBS_TRY(emit_result(parser, choice, value));
    FBS_TRY(fbs_emit_flow(parser, FBS_OP_JUMP, 0, &choice->jump));
    fbs_edit_instruction(parser->program, choice->jump)->kind = 1;
    fbs_patch_jump(parser, test);
    return FBS_OK;
}

/* `value` is the second branch's, and becomes that of the whole. */
static enum fbs_status end_choice(struct fbs_parser *parser, const struct choice *choice,
                                  struct fbs_value *value)
{
    struct fbs_value whole = {.at = choice->condition.at, .type = choice->first.type};

    if (whole.type == FBS_TYPE_COLOR && value->type == FBS_TYPE_PAINT)
        whole.type = FBS_TYPE_PAINT;
    FBS_TRY(fbs_require_type(parser, value, whole.type));
    if (choice->condition.slot || choice->first.slot || value->slot) {
        FBS_TRY(emit_result(parser, choice, value));
        fbs_patch_jump(parser, choice->jump);
        whole.slot = choice->result;
    } else {
        parser->program->used.code = choice->code_before;
        parser->program->used.slots = choice->slots_before;
        whole.constant =
            fbs_is_true(choice->condition.constant) ? choice->first.constant : value->constant;
    }
    *value = whole;
    return FBS_OK;
}

static enum fbs_status read_conditional(struct fbs_parser *parser, struct fbs_value *value)
{
    struct choice choice;

    FBS_TRY(read_level(parser, OR, value));
    if (!accept_symbol(parser, '?'))
        return FBS_OK;
    FBS_TRY(begin_choice(parser, value, &choice));
    FBS_TRY(read_nested(parser, CONDITIONAL, value));
    FBS_TRY(end_first_branch(parser, &choice, value));
    if (!accept_symbol(parser, ':'))
        return fbs_expected(parser, "':'");
    FBS_TRY(read_nested(parser, CONDITIONAL, value));
    return end_choice(parser, &choice, value);
}

/* `a and b` is `a ? b != 0 : 0`, and `a or b` is `not a ? b != 0 : 1`. */
static enum fbs_status read_logical(struct fbs_parser *parser, enum level level,
                                    struct fbs_value *value)
{
    FBS_TRY(read_level(parser, level + 1, value));
    while (fbs_accept_word(parser, level == OR ? "or" : "and")) {
        struct choice choice;

        if (level == OR)
            FBS_TRY(apply_unary(parser, FBS_FN_NOT, value));
        FBS_TRY(begin_choice(parser, value, &choice));
        FBS_TRY(read_level(parser, level + 1, value));
        FBS_TRY(apply_unary(parser, FBS_FN_TRUTH, value));
        FBS_TRY(end_first_branch(parser, &choice, value));
        *value = (struct fbs_value){.constant = level == OR};
        FBS_TRY(end_choice(parser, &choice, value));
    }
    return FBS_OK;
}

static enum fbs_status read_level(struct fbs_parser *parser, enum level level,
                                  struct fbs_value *value)
{
    switch (level) {
    case CONDITIONAL:
        return read_conditional(parser, value);
    case OR:
    case AND:
        return read_logical(parser, level, value);
    case NOT:
        if (!fbs_accept_word(parser, "not"))
            return read_binary(parser, COMPARISON, value);
        FBS_TRY(read_nested(parser, NOT, value));
        return apply_unary(parser, FBS_FN_NOT, value);
    case SIGN:
        if (!accept_symbol(parser, '-'))
            return fbs_read_operand(parser, value);
        FBS_TRY(read_nested(parser, SIGN, value));
        return apply_unary(parser, FBS_FN_NEGATE, value);
    default:
        return read_binary(parser, level, value);
    }
}

enum fbs_status fbs_read_expression(struct fbs_parser *parser, struct fbs_value *value)
{
    static const char *const foreign[][2] = {
        {"=", "'=='"}, {"&&", "'and'"}, {"||", "'or'"}, {"^", "pow(x, y)"}};

    FBS_TRY(read_nested(parser, CONDITIONAL, value));
    fbs_skip_blanks(parser);
    for (size_t i = 0; i < FBS_COUNT(foreign); i++)
        if (strncmp(parser->at, foreign[i][0], strlen(foreign[i][0])) == 0)
            return fbs_reject(parser, parser->at, "'%s' is not an operator; write %s",
                              foreign[i][0], foreign[i][1]);
    return FBS_OK;
}

static enum fbs_status reject_count(struct fbs_parser *parser,
                                    const struct fbs_function_syntax *syntax, const char *at)
{
    if (syntax->max > syntax->min)
        return fbs_reject(parser, at, "%s takes %d or %d arguments", syntax->name, syntax->min,
                          syntax->max);
    return fbs_reject(parser, at, "%s takes %d%s argument%s", syntax->name, syntax->min,
                      syntax->max ? "" : " or more", syntax->max == 1 ? "" : "s");
}

static enum fbs_status read_call(struct fbs_parser *parser,
                                 const struct fbs_function_syntax *syntax, const char *start,
                                 struct fbs_value *value)
{
    struct fbs_value arguments[FBS_MAX_ARGUMENTS] = {0};
    int count = 0;

    do {
        parser->at++;
        if (count == 2 && !syntax->max)
            FBS_TRY(fbs_emit_call(parser, syntax, arguments, count--));
        else if (count > 0 && count == syntax->max)
            return reject_count(parser, syntax, start);
        FBS_TRY(fbs_read_expression(parser, &arguments[count++]));
    } while (*parser->at == ',');
    if (*parser->at != ')')
        return fbs_expected(parser, "an operator, ',' or ')'");
    parser->at++;
    if (fbs_takes_template(syntax))
        FBS_TRY(fbs_insert_values(parser, fbs_read_expression, arguments));
    if (count == 1 && fbs_is_aggregate(syntax->name, arguments))
        FBS_TRY(fbs_emit_aggregate(parser, syntax->name, arguments));
    else if (count < syntax->min)
        return reject_count(parser, syntax, start);
    else
        FBS_TRY(fbs_emit_call(parser, syntax, arguments, count));
    *value = arguments[0];
    value->at = start;
    return FBS_OK;
}

/* Reads a name or, where `(` follows it, a call. */
static enum fbs_status read_named(struct fbs_parser *parser, struct fbs_value *value)
{
    struct fbs_word name = fbs_word_at(parser->at);
    const struct fbs_function_syntax *syntax;

    parser->at += name.length;
    /* Between a statement's values, a blank before `(` starts the next value. */
    if (parser->expression_depth > 0)
        fbs_skip_blanks(parser);
    if (*parser->at != '(')
        return fbs_resolve_name(parser, name, value);
    FBS_TRY(fbs_find_function(parser, name, &syntax));
    return read_call(parser, syntax, name.text, value);
}

static enum fbs_status read_primary(struct fbs_parser *parser, struct fbs_value *value)
{
    const char *start = parser->at;

    if (fbs_is_letter(*start))
        return read_named(parser, value);
    if (*start == '[')
        return fbs_read_list(parser, fbs_read_expression, value);
    if (*start != '(') {
        FBS_TRY(fbs_read_literal(parser, value));
        if (parser->origin->lint)
            fbs_note_braces(parser, value);
        return FBS_OK;
    }
    parser->at++;
    FBS_TRY(fbs_read_expression(parser, value));
    if (fbs_at_end(parser))
        return fbs_reject(parser, start, "unclosed parenthesis: this '(' has no ')'");
    if (parser->at[0] == ',' && fbs_is_digit(parser->at[-1]) && fbs_is_digit(parser->at[1]))
        return fbs_reject(parser, parser->at, "a decimal comma; write a point instead");
    if (!accept_symbol(parser, ')'))
        return fbs_expected(parser, "an operator or ')'");
    value->at = start;
    value->literal = false;
    return FBS_OK;
}

enum fbs_status fbs_read_operand(struct fbs_parser *parser, struct fbs_value *value)
{
    FBS_TRY(read_primary(parser, value));
    /* After a quote, these more likely mean that the string should not have ended. */
    return parser->at[-1] == '"' ? FBS_OK : fbs_read_selectors(parser, fbs_read_expression, value);
}
