#include "scene/compile/template.h"

#include <string.h>

#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/strings.h"
#include "scene/compile/types.h"

static enum fbs_status set_value(struct fbs_parser *parser, const struct fbs_value *value,
                                 struct fbs_segment *segment)
{
    if (value->type == FBS_TYPE_PAINT)
        return fbs_reject(parser, value->at, "a gradient or pattern cannot be inserted");
    if (fbs_is_compound(value->type))
        return fbs_require_type(parser, value, FBS_TYPE_STRING);
    segment->type = (uint8_t)value->type;
    segment->trusted = !value->slot;
    return fbs_slot_of(parser, value, &segment->slot);
}

static enum fbs_status read_insertion(struct fbs_parser *parser, fbs_expression_reader *read,
                                      struct fbs_segment *segment)
{
    const char *brace = parser->at++;
    struct fbs_value value;

    if (!strchr(brace, '}') || brace[1] == '}')
        return fbs_reject(parser, brace, "%s; write '{{' for a brace",
                          brace[1] == '}' ? "'{}' inserts nothing" : "this '{' has no '}'");
    FBS_TRY(read(parser, &value));
    if (*parser->at == ':') {
        if (value.type != FBS_TYPE_NUMBER)
            return fbs_reject(parser, parser->at, "only a number takes a format");
        parser->error_at = ++parser->at;
        FBS_TRY(fbs_scan_format(&parser->at, '}', &segment->format));
        parser->error_at = NULL;
    }
    if (*parser->at != '}')
        return fbs_expected(parser, "an operator, ':' or '}'");
    parser->at++;
    return set_value(parser, &value, segment);
}

static enum fbs_status add_segment(struct fbs_parser *parser, const struct fbs_segment *segment)
{
    struct fbs_program *program = parser->program;

    FBS_TRY(fbs_check_program_size(parser, 0));
    FBS_TRY(FBS_RESERVE(program->segments, program->capacity.segments, program->used.segments + 1));
    program->segments[program->used.segments++] = *segment;
    return FBS_OK;
}

/* The parser is at the start of that string of the program's. */
static enum fbs_status read_segments(struct fbs_parser *parser, fbs_expression_reader *read,
                                     uint32_t string)
{
    const char *text = parser->at;
    struct fbs_segment segment;

    do {
        segment = (struct fbs_segment){.string = string,
                                       .start = (uint32_t)(parser->at - text),
                                       .length = (uint32_t)strcspn(parser->at, "{}")};
        parser->at += segment.length;
        if (*parser->at == '{' && parser->at[1] != '{') {
            FBS_TRY(read_insertion(parser, read, &segment));
        } else if (*parser->at) {
            segment.length++;
            parser->at += parser->at[1] == parser->at[0] ? 2 : 1;
        }
        segment.last = *parser->at == '\0';
        FBS_TRY(add_segment(parser, &segment));
    } while (!segment.last);
    return FBS_OK;
}

/* Reads the string with its escapes undone, so that an expression in it can hold strings too. */
static enum fbs_status read_quoted(struct fbs_parser *parser, fbs_expression_reader *read,
                                   const struct fbs_value *value)
{
    const char *resume = parser->at, *text = parser->program->strings[(size_t)value->constant];
    bool was_in_template = parser->in_template;

    parser->at = text;
    parser->error_at = NULL;
    parser->in_template = true;

    enum fbs_status status = read_segments(parser, read, (uint32_t)value->constant);

    if (status != FBS_OK && parser->error_at)
        parser->error_at = fbs_locate_in_string(value->at, (size_t)(parser->error_at - text));
    parser->at = resume;
    parser->in_template = was_in_template;
    return status;
}

enum fbs_status fbs_compile_template(struct fbs_parser *parser, fbs_expression_reader *read,
                                     struct fbs_value *value)
{
    struct fbs_program *program = parser->program;
    size_t first = program->used.segments;

    if (value->literal) {
        FBS_TRY(read_quoted(parser, read, value));
    } else {
        struct fbs_segment segment = {.last = true};

        FBS_TRY(set_value(parser, value, &segment));
        FBS_TRY(add_segment(parser, &segment));
    }
    *value = (struct fbs_value){.constant = (double)first, .at = value->at, .literal = true};
    for (size_t i = first; i < program->used.segments; i++)
        value->literal &= !program->segments[i].slot || program->segments[i].trusted;
    return FBS_OK;
}

enum fbs_status fbs_insert_values(struct fbs_parser *parser, fbs_expression_reader *read,
                                  struct fbs_value *value)
{
    if (value->type != FBS_TYPE_STRING || !value->literal ||
        !strpbrk(parser->program->strings[(size_t)value->constant], "{}"))
        return FBS_OK;
    FBS_TRY(fbs_compile_template(parser, read, value));
    return fbs_emit_expansion(parser, value);
}
