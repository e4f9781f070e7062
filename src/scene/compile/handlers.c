#include "scene/compile/handlers.h"

#include "base/feature.h"
#include "scene/compile/arguments.h"
#include "scene/compile/emit.h"
#include "scene/compile/expression.h"
#include "scene/compile/lexer.h"
#include "scene/compile/lists.h"
#include "scene/compile/target_names.h"
#include "scene/compile/template.h"
#include "scene/compile/types.h"
#include "scene/key_names.h"
#include "scene/trigger.h"

static enum fbs_status check_constant_name(struct fbs_parser *parser, enum fbs_trigger_kind kind,
                                           const struct fbs_value *name)
{
    const char *text = parser->program->strings[(size_t)name->constant];
    struct fbs_suggestion nearest;

    if (kind == FBS_TRIGGER_TAP)
        return *text ? fbs_note_target_use(parser, name)
                     : fbs_reject(parser, name->at, "no target has an empty name");

    enum fbs_status status = fbs_check_key_name(text, &nearest);

    if (status != FBS_ERROR_ARGUMENT)
        return status;
    parser->suggestion = nearest;
    parser->error_at = name->at;
    return FBS_ERROR_SYNTAX;
}

static enum fbs_status read_name(struct fbs_parser *parser, enum fbs_trigger_kind kind,
                                 struct fbs_value *name)
{
    fbs_skip_separators(parser);

    struct fbs_word word = fbs_word_at(parser->at);

    /* A word that is not declared more likely lacks its quotes than is a wrong name. */
    if (fbs_at_end(parser) || (word.length && word.text[word.length] != '(' &&
                               !fbs_names_find(&parser->scope->names, word)))
        return fbs_expected(parser, kind == FBS_TRIGGER_TAP ? "the name of a target, in quotes"
                                                            : "the name of a key, in quotes");
    FBS_TRY(fbs_read_operand(parser, name));
    FBS_TRY(fbs_require_type(parser, name, FBS_TYPE_STRING));
    FBS_TRY(fbs_insert_values(parser, fbs_read_expression, name));
    return name->slot ? FBS_OK : check_constant_name(parser, kind, name);
}

/* A `let` or a parameter may stand for the var. Gives its place among the program's. */
static enum fbs_status read_variable(struct fbs_parser *parser, uint32_t *index)
{
    const struct fbs_names *variables = &parser->program->variables;

    fbs_skip_separators(parser);

    struct fbs_word name = fbs_word_at(parser->at);
    const struct fbs_value *value = fbs_names_find(&parser->scope->names, name);

    if (!fbs_is_letter(*parser->at))
        return fbs_expected(parser, "the name of a var");
    if (!value) {
        parser->suggestion = (struct fbs_suggestion){.wrong = name};
        if (!fbs_names_find(variables, name))
            fbs_names_suggest(variables, &parser->suggestion);
        return fbs_reject(parser, name.text, "no var '%.*s' is declared here", FBS_WORD(name));
    }
    parser->already_reported = value->type == FBS_TYPE_BROKEN;
    if (!value->variable)
        return fbs_reject(parser, name.text, "only a var can be set, and '%.*s' is not one",
                          FBS_WORD(name));
    parser->at += name.length;
    if (*parser->at == '.' || *parser->at == '[')
        return fbs_reject(parser, parser->at, "set takes a whole var, not a part of one");

    /* Variables are in the order of their slots. */
    *index = 0;
    for (uint32_t end = (uint32_t)variables->count; end - *index > 1;) {
        uint32_t middle = *index + (end - *index) / 2;

        if (variables->entries[middle].value.slot <= value->slot)
            *index = middle;
        else
            end = middle;
    }
    return FBS_OK;
}

static enum fbs_status read_new_value(struct fbs_parser *parser, enum fbs_type type, uint32_t *slot)
{
    static const struct fbs_signature signature = {"a", NULL, "one value after the var's name"};
    const struct fbs_program *program = parser->program;

    fbs_skip_blanks(parser);
    if (*parser->at == '=')
        return fbs_reject(parser, parser->at, "set takes no '=': write set NAME VALUE");
    FBS_TRY(fbs_read_signature(parser, "set", &signature));

    struct fbs_value value = parser->values[0];

    /* `[]` suits a list of any type. */
    if (fbs_is_list(program->schemas, type) && fbs_is_list(program->schemas, value.type) &&
        !value.slot && program->data[(size_t)value.constant]->count == 0)
        FBS_TRY(fbs_make_empty_list(parser, fbs_schema_of(program->schemas, type)->item, &value));
    FBS_TRY(fbs_require_type(parser, &value, type));
    if (!value.slot && !isfinite(value.constant))
        return fbs_reject(parser, value.at, "this value is not finite");
    FBS_TRY(fbs_insert_values(parser, fbs_read_expression, &value));
    return fbs_slot_of(parser, &value, slot);
}

enum fbs_status fbs_read_handler(struct fbs_parser *parser)
{
    FBS_NEEDS(INPUT);

    struct fbs_instruction set = {.op = FBS_OP_SET,
                                  .position = fbs_position_of(parser, parser->keyword.text)};
    struct fbs_value test;
    uint32_t jump;
    int kind;

    FBS_TRY(fbs_read_choice(parser, "on", (const char *const[]){"tap", "key", NULL}, &kind));
    FBS_TRY(read_name(parser, kind, &test));
    FBS_TRY(fbs_emit_function(parser, FBS_OP_IS_TRIGGER, kind, &test, 1));
    FBS_TRY(fbs_emit_flow(parser, FBS_OP_JUMP_UNLESS, test.slot, &jump));
    fbs_skip_separators(parser);
    if (!fbs_accept_word(parser, "set"))
        return fbs_expected(parser, "'set', a var and a value");
    FBS_TRY(read_variable(parser, &set.set.variable));
    FBS_TRY(read_new_value(parser, parser->program->variables.entries[set.set.variable].value.type,
                           &set.set.slot));
    FBS_TRY(fbs_emit(parser, &set));
    fbs_patch_jump(parser, jump);
    parser->program->used.handlers++;
    return FBS_OK;
}
