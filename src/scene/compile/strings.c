#include "scene/compile/strings.h"

#include <string.h>

#include "scene/compile/emit.h"
#include "scene/compile/types.h"
#include "scene/template.h"

/* A result that is not constant has a string of its own, which each run of it replaces. */
static enum fbs_status emit(struct fbs_parser *parser, enum fbs_string_function function,
                            struct fbs_value *arguments)
{
    struct fbs_value result = {.at = arguments[0].at};
    struct fbs_instruction instruction = {.op = FBS_OP_STRING,
                                          .kind = (uint8_t)function,
                                          .position =
                                              fbs_position_of(parser, parser->keyword.text)};

    if (function < FBS_STRING_DATE && !arguments[0].slot && !arguments[1].slot) {
        FBS_TRY(fbs_compute_string(function, parser->program->strings, arguments[0].constant,
                                   arguments[1].constant, &parser->scratch));
        FBS_TRY(fbs_add_string(parser, parser->scratch.bytes, &result));
    } else {
        FBS_TRY(fbs_add_string(parser, "", &result));
        FBS_TRY(fbs_add_slot(parser, result.constant, &result.slot));
        FBS_TRY(fbs_slot_of(parser, &arguments[0], &instruction.arguments[0]));
        FBS_TRY(fbs_slot_of(parser, &arguments[1], &instruction.arguments[1]));
        instruction.arguments[2] = result.slot;
        FBS_TRY(fbs_emit(parser, &instruction));
    }
    arguments[0] = result;
    return FBS_OK;
}

enum fbs_status fbs_emit_join(struct fbs_parser *parser, struct fbs_value *arguments)
{
    for (int i = 0; i < 2; i++)
        if (arguments[i].type == FBS_TYPE_NUMBER &&
            fbs_require_type(parser, &arguments[1 - i], FBS_TYPE_NUMBER) != FBS_OK)
            return fbs_fail(FBS_ERROR_SYNTAX, "%s, or join str() of it", fbs_error_message());
    for (int i = 0; i < 2; i++)
        FBS_TRY(fbs_require_type(parser, &arguments[i], FBS_TYPE_STRING));
    return emit(parser, FBS_STRING_JOIN, arguments);
}

static enum fbs_status read_format(struct fbs_parser *parser, const struct fbs_value *value,
                                   struct fbs_number_format *format)
{
    FBS_TRY(fbs_require_type(parser, value, FBS_TYPE_STRING));
    if (value->slot)
        return fbs_reject(parser, value->at, "a format must be a constant");

    const char *text = parser->program->strings[(size_t)value->constant];
    enum fbs_status status = fbs_scan_format(&text, '\0', format);

    if (status != FBS_OK)
        parser->error_at = value->at;
    return status;
}

enum fbs_status fbs_emit_str(struct fbs_parser *parser, struct fbs_value *arguments, int count)
{
    struct fbs_number_format format = {0};
    enum fbs_type type = arguments[0].type;

    if (type != FBS_TYPE_NUMBER && type != FBS_TYPE_COLOR && type != FBS_TYPE_STRING)
        return fbs_reject(parser, arguments[0].at, "str takes a number, a colour or a string");
    if (count == 2 && type != FBS_TYPE_NUMBER)
        return fbs_reject(parser, arguments[1].at, "only a number takes a format");
    if (count == 2)
        FBS_TRY(read_format(parser, &arguments[1], &format));
    arguments[0].literal = arguments[0].variable = false;
    arguments[1] = (struct fbs_value){.constant = fbs_pack_format(format)};
    if (type == FBS_TYPE_STRING)
        return FBS_OK;
    return emit(parser, type == FBS_TYPE_COLOR ? FBS_STRING_OF_COLOR : FBS_STRING_OF_NUMBER,
                arguments);
}

enum fbs_status fbs_emit_expansion(struct fbs_parser *parser, struct fbs_value *value)
{
    const struct fbs_program *program = parser->program;
    struct fbs_template_values constants = {program, program->slots, program->strings, NULL};
    struct fbs_value arguments[2] = {*value};

    if (value->literal) {
        parser->scratch.size = 0;
        FBS_TRY(fbs_expand_text(&constants, (size_t)value->constant, &parser->scratch));
        value->literal = false;
        return fbs_add_string(parser, parser->scratch.bytes, value);
    }
    FBS_TRY(emit(parser, FBS_STRING_OF_TEMPLATE, arguments));
    *value = arguments[0];
    return FBS_OK;
}

enum fbs_status fbs_emit_of_string(struct fbs_parser *parser, enum fbs_string_function function,
                                   struct fbs_value *arguments)
{
    FBS_TRY(fbs_require_type(parser, &arguments[0], FBS_TYPE_STRING));
    arguments[1] = (struct fbs_value){0};
    return emit(parser, function, arguments);
}

enum fbs_status fbs_emit_date(struct fbs_parser *parser, struct fbs_value *arguments, int count)
{
    if (count == 1)
        return fbs_emit_of_string(parser, FBS_STRING_DATE, arguments);
    FBS_TRY(fbs_require_type(parser, &arguments[0], FBS_TYPE_STRING));
    FBS_TRY(fbs_require_type(parser, &arguments[1], FBS_TYPE_NUMBER));
    return emit(parser, FBS_STRING_DATE_AT, arguments);
}

/* The first `{name}`, `{name:format}`, `{name.field}` or the like; or an empty word. */
static struct fbs_word find_insertion(const char *text)
{
    for (const char *at = text, *end; (at = strchr(at, '{')); at += at[1] == '{' ? 2 : 1) {
        end = at + 1 + strcspn(at + 1, "{}");
        if (fbs_is_letter(at[1]) && *end == '}' &&
            strchr("}:.[(", at[1 + fbs_word_at(at + 1).length]))
            return (struct fbs_word){at, (size_t)(end + 1 - at)};
    }
    return (struct fbs_word){NULL, 0};
}

void fbs_note_braces(struct fbs_parser *parser, const struct fbs_value *literal)
{
    struct fbs_braced_strings *braced = &parser->braced;

    /* A string inside an insertion is read from a copy, and has no position. */
    if (literal->type != FBS_TYPE_STRING || braced->count == FBS_COUNT(braced->list) ||
        parser->in_template ||
        !find_insertion(parser->program->strings[(size_t)literal->constant]).length)
        return;

    uint32_t position = fbs_position_of(parser, literal->at);

    for (size_t i = 0; i < braced->warned; i++)
        if (braced->list[i].position == position)
            return;
    braced->list[braced->count++] = (struct fbs_braced_string){
        position, (uint32_t)literal->constant, parser->program->used.segments};
}

static bool is_template(const struct fbs_program *program, const struct fbs_braced_string *string)
{
    for (size_t i = string->segments_before; i < program->used.segments; i++)
        if (program->segments[i].string == string->index)
            return true;
    return false;
}

void fbs_warn_of_braces(struct fbs_parser *parser)
{
    struct fbs_braced_strings *braced = &parser->braced;
    const struct fbs_program *program = parser->program;

    for (size_t i = braced->warned; i < braced->count; i++) {
        struct fbs_braced_string string = braced->list[i];

        if (is_template(program, &string))
            continue;

        struct fbs_word insertion = find_insertion(program->strings[string.index]);

        fbs_set_error("'%.*s' does not insert a value here", FBS_WORD(insertion));
        fbs_warn_at(&program->sources, &parser->file.cursor, string.position,
                    "only the quotes of a statement such as text do, so join with + and str()");
        braced->list[braced->warned++] = string;
    }
    braced->count = braced->warned;
}
