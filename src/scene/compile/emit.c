#include "scene/compile/emit.h"

#include <string.h>

#include "base/hash.h"

/* Keeps what the largest scene is compiled into well within a gibibyte. */
#define MAX_PROGRAM_BYTES ((size_t)384 * 1024 * 1024)

enum fbs_status fbs_check_program_size(const struct fbs_parser *parser, size_t more)
{
    const struct fbs_program *program = parser->program;
    /* Sizes are those of a 64-bit machine, rounded up, so every machine takes the same scenes. */
    uint64_t bytes = (uint64_t)more + program->used.code + program->used.data_bytes +
                     8 * program->used.slots + 128 * (program->used.styles + program->used.paths) +
                     32 * program->used.strings + 2048 * (uint64_t)program->used.shaders +
                     80 * (uint64_t)program->used.segments +
                     48 * (parser->scope->names.count + program->variables.count);

    if (bytes > MAX_PROGRAM_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "the compiled scene is over the limit of %zu MiB",
                        MAX_PROGRAM_BYTES >> 20);
    return FBS_OK;
}

enum fbs_status fbs_count_data(struct fbs_parser *parser, size_t bytes)
{
    FBS_TRY(fbs_check_program_size(parser, bytes));
    parser->program->used.data_bytes += bytes;
    return FBS_OK;
}

enum fbs_status fbs_add_slot(struct fbs_parser *parser, double value, uint32_t *slot)
{
    struct fbs_program *program = parser->program;

    FBS_TRY(FBS_RESERVE(program->slots, program->capacity.slots, program->used.slots + 1));
    *slot = (uint32_t)program->used.slots++;
    program->slots[*slot] = value;
    return FBS_OK;
}

enum fbs_status fbs_slot_of(struct fbs_parser *parser, const struct fbs_value *value,
                            uint32_t *slot)
{
    *slot = value->slot;
    return *slot ? FBS_OK : fbs_add_slot(parser, value->constant, slot);
}

enum fbs_status fbs_add_string(struct fbs_parser *parser, const char *text, struct fbs_value *value)
{
    struct fbs_program *program = parser->program;

    FBS_TRY(fbs_count_data(parser, strlen(text)));
    FBS_TRY(FBS_RESERVE(program->strings, program->capacity.strings, program->used.strings + 1));
    program->strings[program->used.strings] = fbs_duplicate(text);
    if (!program->strings[program->used.strings])
        return FBS_ERROR_MEMORY;
    value->type = FBS_TYPE_STRING;
    value->constant = (double)program->used.strings++;
    return FBS_OK;
}

enum fbs_status fbs_add_file(struct fbs_parser *parser, const char *path)
{
    struct fbs_program *program = parser->program;

    fbs_report_file(parser, path);
    FBS_TRY(FBS_RESERVE(program->files, program->capacity.files, program->used.files + 1));
    program->files[program->used.files] = fbs_duplicate(path);
    if (!program->files[program->used.files])
        return FBS_ERROR_MEMORY;
    program->used.files++;
    return FBS_OK;
}

enum fbs_status fbs_declare(struct fbs_parser *parser, struct fbs_word name,
                            const struct fbs_value *value)
{
    parser->declaring.length = 0;
    FBS_TRY(fbs_check_program_size(parser, 0));
    return fbs_names_push(&parser->scope->names, name, value);
}

/* Styles are compared as bytes: padding that differed would only cost a second copy. */
static bool is_style(const struct fbs_program *program, size_t index, const void *compiled)
{
    return index < program->used.styles &&
           memcmp((const void *)&program->styles[index], compiled, sizeof *program->styles) == 0;
}

enum fbs_status fbs_add_style(struct fbs_parser *parser, const struct fbs_compiled_style *compiled,
                              uint32_t *index)
{
    struct fbs_program *program = parser->program;

    *index = (uint32_t)program->used.styles - 1;
    if (is_style(program, *index, compiled))
        return FBS_OK;

    uint32_t *recent =
        &parser->recent_styles[fbs_hash_bytes(0, compiled, sizeof *compiled) % FBS_RECENT_STYLES];

    if (!is_style(program, *recent, compiled)) {
        FBS_TRY(FBS_RESERVE(program->styles, program->capacity.styles, program->used.styles + 1));
        *recent = (uint32_t)program->used.styles++;
        memcpy(&program->styles[*recent], compiled, sizeof *compiled);
    }
    *index = *recent;
    return FBS_OK;
}

static enum fbs_status take_code(struct fbs_parser *parser, size_t count,
                                 struct fbs_instruction **instruction)
{
    struct fbs_program *program = parser->program;
    size_t size = fbs_instruction_size(count);

    FBS_TRY(fbs_check_program_size(parser, size));
    FBS_TRY(FBS_RESERVE(program->code, program->capacity.code,
                        program->used.code + size + FBS_CODE_PADDING));
    *instruction = fbs_edit_instruction(program, program->used.code);
    program->used.code += size;
    return FBS_OK;
}

enum fbs_status fbs_emit(struct fbs_parser *parser, const struct fbs_instruction *instruction)
{
    struct fbs_instruction *copy;

    FBS_TRY(take_code(parser, 0, &copy));
    *copy = *instruction;
    return FBS_OK;
}

enum fbs_status fbs_emit_flow(struct fbs_parser *parser, enum fbs_op op, uint32_t slot,
                              uint32_t *offset)
{
    struct fbs_instruction flow = {.op = (uint8_t)op,
                                   .position = fbs_position_of(parser, parser->keyword.text),
                                   .flow.slot = slot};

    if (offset)
        *offset = (uint32_t)parser->program->used.code;
    return fbs_emit(parser, &flow);
}

enum fbs_status fbs_emit_easing(struct fbs_parser *parser, enum fbs_op op,
                                const struct fbs_value *variable)
{
    uint32_t offset;

    FBS_TRY(fbs_emit_flow(parser, op, variable->slot, &offset));
    fbs_edit_instruction(parser->program, offset)->flow.limit_slot = variable->type;
    return FBS_OK;
}

void fbs_patch_jump(struct fbs_parser *parser, uint32_t offset)
{
    fbs_edit_instruction(parser->program, offset)->flow.target =
        (uint32_t)parser->program->used.code;
}

static enum fbs_status emit_stores(struct fbs_parser *parser, const struct fbs_value *values,
                                   size_t count)
{
    struct fbs_program_counts *used = &parser->program->used;

    if (used->computed_bytes < fbs_instruction_size(count))
        used->computed_bytes = fbs_instruction_size(count);
    for (size_t i = 0; i < count; i++) {
        struct fbs_instruction store = {
            .op = FBS_OP_STORE, .result = (uint32_t)i, .arguments = {values[i].slot}};

        if (values[i].slot)
            FBS_TRY(fbs_emit(parser, &store));
    }
    return FBS_OK;
}

enum fbs_status fbs_emit_statement(struct fbs_parser *parser, enum fbs_op op, size_t first,
                                   struct fbs_instruction **statement)
{
    const struct fbs_value *values = parser->values + first;
    size_t count = parser->value_count - first;
    bool computed = false;

    for (size_t i = 0; i < count; i++)
        computed |= !values[i].literal;
    if (computed)
        FBS_TRY(emit_stores(parser, values, count));
    FBS_TRY(take_code(parser, count, statement));
    **statement =
        (struct fbs_instruction){.op = (uint8_t)op,
                                 .computed = computed,
                                 .count = (uint32_t)count,
                                 .position = fbs_position_of(parser, parser->keyword.text)};
    for (size_t i = 0; i < count; i++)
        (*statement)->numbers[i] = values[i].constant;
    parser->value_count = first;
    return FBS_OK;
}

enum fbs_status fbs_emit_function(struct fbs_parser *parser, enum fbs_op op,
                                  enum fbs_function function, struct fbs_value *arguments,
                                  int count)
{
    struct fbs_instruction instruction = {.op = (uint8_t)op, .kind = (uint8_t)function};
    struct fbs_value result = {.at = arguments[0].at, .type = FBS_TYPE_NUMBER};
    double constants[3] = {0};
    bool constant = op == FBS_OP_COMPUTE;

    for (int i = 0; i < count; i++) {
        constant &= !arguments[i].slot;
        constants[i] = arguments[i].constant;
    }
    if (constant) {
        result.constant = fbs_compute(function, constants[0], constants[1], constants[2]);
    } else {
        for (int i = 0; i < count; i++)
            FBS_TRY(fbs_slot_of(parser, &arguments[i], &instruction.arguments[i]));
        FBS_TRY(fbs_add_slot(parser, 0, &result.slot));
        instruction.result = result.slot;
        FBS_TRY(fbs_emit(parser, &instruction));
    }
    arguments[0] = result;
    return FBS_OK;
}
