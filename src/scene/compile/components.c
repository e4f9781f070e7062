#include "scene/compile/components.h"

#include <stdio.h>

#include "scene/compile/arguments.h"
#include "scene/compile/blocks.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"

#define MAX_PARAMETERS 32

/* What a call costs at least, so that a tree of tiny ones soon reaches the limit too. */
#define MIN_CALL_BYTES 256

/*
 * In the scope's components, a value's `at` is the text after the name, its `slot` the count of
 * names that the body sees, and its `constant` the index of the source.
 */
struct definition {
    struct fbs_word parameters[MAX_PARAMETERS];
    size_t count;
    const char *body, *end; /* just after the '{', and at the '}' */
};

static enum fbs_status read_parameter(struct fbs_parser *parser, struct definition *definition)
{
    struct fbs_word name;
    enum fbs_status status = fbs_read_new_name(parser, &name);

    parser->declaring.length = 0;
    FBS_TRY(status);
    if (*parser->at == '=')
        return fbs_reject(parser, parser->at, "a parameter takes no default value");
    for (size_t i = 0; i < definition->count; i++)
        if (fbs_words_equal(definition->parameters[i], name))
            return fbs_reject(parser, name.text, "there is already a parameter '%.*s'",
                              FBS_WORD(name));
    if (definition->count == MAX_PARAMETERS)
        return fbs_reject(parser, name.text, "a component is over the limit of %d parameters",
                          MAX_PARAMETERS);
    definition->parameters[definition->count++] = name;
    return FBS_OK;
}

/* From just after the component's name to just after its '}'. */
static enum fbs_status read_definition(struct fbs_parser *parser, struct definition *definition)
{
    definition->count = 0;
    for (fbs_skip_separators(parser); !fbs_at_end(parser); fbs_skip_separators(parser))
        FBS_TRY(read_parameter(parser, definition));
    if (*parser->at != '{')
        return fbs_expected(parser, "'{'");
    definition->body = ++parser->at;
    if (!fbs_skip_block(parser))
        return fbs_reject(parser, definition->body - 1, "unclosed block: this '{' has no '}'");
    definition->end = parser->at - 1;
    return FBS_OK;
}

enum fbs_status fbs_read_def(struct fbs_parser *parser)
{
    const struct fbs_sources *sources = &parser->program->sources;
    struct definition definition;
    struct fbs_word name;
    size_t source = sources->count - 1;

    if (parser->call)
        return fbs_reject(parser, parser->keyword.text, "a def cannot be inside a component");

    enum fbs_status status = fbs_read_new_name(parser, &name);

    parser->declaring.length = 0;
    FBS_TRY(status);
    while (sources->list[source].first_position != parser->file.first_position)
        source--;

    struct fbs_value component = {
        .constant = (double)source, .at = parser->at, .slot = (uint32_t)parser->scope->names.count};

    status = read_definition(parser, &definition);
    if (status != FBS_OK)
        component.type = FBS_TYPE_BROKEN;
    FBS_TRY(fbs_count_data(parser, 48));
    FBS_TRY(fbs_names_push(&parser->scope->components, name, &component));
    return status;
}

static enum fbs_status read_arguments(struct fbs_parser *parser,
                                      const struct definition *definition)
{
    char usage[256] = "no values", name[68], types[MAX_PARAMETERS + 1] = "";
    size_t length = 0;

    FBS_TRY(fbs_read_values(parser));
    if (parser->value_count == definition->count)
        return FBS_OK;
    for (size_t i = 0; i < definition->count; i++) {
        types[i] = 'a';
        if (length < sizeof usage)
            length += (size_t)snprintf(usage + length, sizeof usage - length, "%s%.*s",
                                       i ? " " : "", FBS_WORD(definition->parameters[i]));
    }
    snprintf(name, sizeof name, "%.*s", FBS_WORD(parser->keyword));
    return fbs_check_values(parser, 0, name, &(struct fbs_signature){types, NULL, usage});
}

static enum fbs_status count_expansion(struct fbs_program *program, size_t bytes)
{
    program->used.source_bytes += bytes < MIN_CALL_BYTES ? MIN_CALL_BYTES : bytes;
    if (program->used.source_bytes <= FBS_MAX_SCENE_BYTES)
        return FBS_OK;
    return fbs_fail(FBS_ERROR_LIMIT,
                    "the scene, with its calls written out, is over the limit of %zu MiB",
                    FBS_MAX_SCENE_BYTES >> 20);
}

static void enter_body(struct fbs_parser *parser, const struct fbs_value *component,
                       const struct definition *definition, size_t callers_names)
{
    const struct fbs_source *source = &parser->program->sources.list[(size_t)component->constant];
    struct fbs_names *components = &parser->scope->components;
    size_t index = (size_t)((const char *)component - (const char *)components->entries) /
                   sizeof *components->entries;

    /* A component is older than any that calls it, so these ranges take in the caller's. */
    parser->scope->names.hidden = (struct fbs_name_range){component->slot, callers_names};
    components->hidden = (struct fbs_name_range){index, components->count};
    parser->file = (struct fbs_file){.name = source->name,
                                     .text = source->text.bytes,
                                     .first_position = source->first_position,
                                     .depth = parser->file.depth,
                                     .outer_blocks = parser->depth,
                                     .end = definition->end};
    parser->at = definition->body;
}

enum fbs_status fbs_begin_call(struct fbs_parser *parser, const struct fbs_value *component,
                               struct fbs_call *call)
{
    struct fbs_scope *scope = parser->scope;
    struct fbs_value arguments[MAX_PARAMETERS];
    struct definition definition;
    const char *values = parser->at;
    size_t callers_names = scope->names.count;
    uint32_t marker;

    if (component->type == FBS_TYPE_BROKEN) {
        parser->already_reported = true;
        return FBS_ERROR_SYNTAX;
    }
    parser->at = component->at;
    FBS_TRY(read_definition(parser, &definition));
    parser->at = values;
    FBS_TRY(count_expansion(parser->program, (size_t)(definition.end - component->at)));
    FBS_TRY(read_arguments(parser, &definition));
    for (size_t i = 0; i < definition.count; i++)
        arguments[i] = parser->values[i];
    parser->value_count = 0;
    FBS_TRY(fbs_open_call_group(parser));
    for (size_t i = 0; i < definition.count; i++)
        FBS_TRY(fbs_declare(parser, definition.parameters[i], &arguments[i]));
    FBS_TRY(fbs_emit_flow(parser, FBS_OP_CALL, 0, &marker));
    *call = (struct fbs_call){.outer = parser->call,
                              .name = parser->keyword,
                              .position = fbs_position_of(parser, parser->keyword.text),
                              .marker = marker,
                              .file = parser->file,
                              .resume = parser->at,
                              .hidden_names = scope->names.hidden,
                              .hidden_components = scope->components.hidden};
    parser->call = call;
    enter_body(parser, component, &definition, callers_names);
    return FBS_OK;
}

enum fbs_status fbs_end_call(struct fbs_parser *parser, const struct fbs_call *call)
{
    parser->call = call->outer;
    parser->keyword = call->name;
    parser->file = call->file;
    parser->at = call->resume;
    parser->scope->names.hidden = call->hidden_names;
    parser->scope->components.hidden = call->hidden_components;
    fbs_patch_jump(parser, call->marker);
    return fbs_close_block(parser);
}
