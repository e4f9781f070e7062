#include "scene/compile/calls.h"

#include "base/feature.h"
#include "scene/compile/emit.h"
#include "scene/compile/measure.h"
#include "scene/compile/operands.h"
#include "scene/compile/strings.h"
#include "scene/compile/target_names.h"
#include "scene/compile/types.h"

/* The functions that are no fbs_function. */
enum { STR = 256, UPPER, LOWER, DATE, OLD, PHASE, TEXT_WIDTH, TEXT_HEIGHT, PRESSED };

/* A function that makes a colour takes its alpha as a fourth argument. */
static const struct fbs_function_syntax functions[] = {
    {"sin", 1, 1, FBS_FN_SIN},
    {"cos", 1, 1, FBS_FN_COS},
    {"tan", 1, 1, FBS_FN_TAN},
    {"asin", 1, 1, FBS_FN_ASIN},
    {"acos", 1, 1, FBS_FN_ACOS},
    {"atan", 1, 1, FBS_FN_ATAN},
    {"atan2", 2, 2, FBS_FN_ATAN2},
    {"min", 2, 0, FBS_FN_MIN},
    {"max", 2, 0, FBS_FN_MAX},
    {"clamp", 3, 3, FBS_FN_CLAMP},
    {"abs", 1, 1, FBS_FN_ABS},
    {"floor", 1, 1, FBS_FN_FLOOR},
    {"ceil", 1, 1, FBS_FN_CEIL},
    {"round", 1, 1, FBS_FN_ROUND},
    {"sqrt", 1, 1, FBS_FN_SQRT},
    {"pow", 2, 2, FBS_FN_POW},
    {"mix", 3, 3, FBS_FN_MIX},
    {"ease", 1, 1, FBS_FN_EASE},
    {"rgb", 3, 3, FBS_FN_RGB},
    {"rgba", 4, 4, FBS_FN_RGB},
    {"hsl", 3, 4, FBS_FN_HSL},
    {"age", 1, 1, FBS_FN_COPY},
    {"str", 1, 2, STR},
    {"upper", 1, 1, UPPER},
    {"lower", 1, 1, LOWER},
    {"date", 1, 2, DATE},
    {"old", 1, 1, OLD},
    {"phase", 1, 1, PHASE},
    {"len", 1, 1, FBS_FN_COPY}, /* fbs_emit_aggregate() takes these two */
    {"sum", 1, 1, FBS_FN_COPY},
    {"textwidth", 1, 1, TEXT_WIDTH},
    {"textheight", 1, 1, TEXT_HEIGHT},
    {"pressed", 1, 1, PRESSED},
};

enum fbs_status fbs_find_function(struct fbs_parser *parser, struct fbs_word name,
                                  const struct fbs_function_syntax **syntax)
{
    for (*syntax = functions; *syntax < functions + FBS_COUNT(functions); ++*syntax)
        if (fbs_word_is(name, (*syntax)->name))
            return FBS_OK;
    parser->suggestion = (struct fbs_suggestion){.wrong = name};
    for (size_t i = 0; i < FBS_COUNT(functions); i++)
        fbs_suggest(&parser->suggestion, functions[i].name);
    return fbs_reject(parser, name.text, "unknown function '%.*s'", FBS_WORD(name));
}

bool fbs_takes_template(const struct fbs_function_syntax *syntax)
{
    return syntax->function == PRESSED;
}

static enum fbs_status apply_age(struct fbs_parser *parser, struct fbs_value *arguments)
{
    if (!arguments[0].variable)
        return fbs_reject(parser, arguments[0].at, "age takes the name of a var");
    arguments[1] = (struct fbs_value){.slot = arguments[0].slot + FBS_VARIABLE_SET_AT};
    FBS_TRY(fbs_use_built_in(parser, FBS_SLOT_TIME, &arguments[0]));
    return fbs_emit_function(parser, FBS_OP_COMPUTE, FBS_FN_SUBTRACT, arguments, 2);
}

static enum fbs_status apply_old_or_phase(struct fbs_parser *parser,
                                          const struct fbs_function_syntax *syntax,
                                          struct fbs_value *value)
{
    bool is_old = syntax->function == OLD;

    if (!value->variable)
        return fbs_reject(parser, value->at, "%s takes the name of a var", syntax->name);
    if (!is_old)
        FBS_TRY(fbs_emit_easing(parser, FBS_OP_USE_PHASE, value));
    *value =
        (struct fbs_value){.slot = value->slot + (is_old ? FBS_VARIABLE_OLD : FBS_VARIABLE_PHASE),
                           .type = is_old ? value->type : FBS_TYPE_NUMBER};
    return FBS_OK;
}

static enum fbs_status apply_pressed(struct fbs_parser *parser, struct fbs_value *name)
{
    FBS_NEEDS(INPUT);
    FBS_TRY(fbs_require_type(parser, name, FBS_TYPE_STRING));
    FBS_TRY(fbs_note_target_use(parser, name));
    parser->program->used.press_tests++;
    return fbs_emit_function(parser, FBS_OP_IS_PRESSED, FBS_FN_COPY, name, 1);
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

enum fbs_status fbs_emit_call(struct fbs_parser *parser, const struct fbs_function_syntax *syntax,
                              struct fbs_value *arguments, int count)
{
    int function = syntax->function;

    if (function == OLD || function == PHASE)
        return apply_old_or_phase(parser, syntax, arguments);
    if (function == STR)
        return fbs_emit_str(parser, arguments, count);
    if (function == UPPER || function == LOWER)
        return fbs_emit_of_string(parser, function == UPPER ? FBS_STRING_UPPER : FBS_STRING_LOWER,
                                  arguments);
    if (function == DATE)
        return fbs_emit_date(parser, arguments, count);
    if (function == PRESSED)
        return apply_pressed(parser, arguments);
    if (function == FBS_FN_COPY)
        return apply_age(parser, arguments);
    if (function == TEXT_WIDTH || function == TEXT_HEIGHT)
        return fbs_emit_measurement(parser, function == TEXT_HEIGHT, arguments);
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
