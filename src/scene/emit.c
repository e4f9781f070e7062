/* Adds instructions, and what they refer to, to the scene being read. */
#include "base/hash.h"
#include "scene/parser.h"

enum fbs_status fbs_check_program_size(const struct fbs_parser *parser, size_t more)
{
    const struct fbs_scene *scene = parser->scene;
    /* Sizes are those of a 64-bit machine, rounded up, so every machine takes the same scenes. */
    uint64_t bytes = (uint64_t)more + scene->used.code + scene->used.data_bytes +
                     8 * scene->used.slots + 128 * (scene->used.looks + scene->used.paths) +
                     32 * scene->used.strings + 2048 * (uint64_t)scene->used.shaders +
                     80 * (uint64_t)scene->used.pieces +
                     48 * (scene->names.count + scene->variables.count);

    if (bytes > FBS_MAX_PROGRAM_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, "the compiled scene is over the limit of %zu MiB",
                        FBS_MAX_PROGRAM_BYTES >> 20);
    return FBS_OK;
}

enum fbs_status fbs_count_data(struct fbs_parser *parser, size_t bytes)
{
    FBS_TRY(fbs_check_program_size(parser, bytes));
    parser->scene->used.data_bytes += bytes;
    return FBS_OK;
}

enum fbs_status fbs_add_slot(struct fbs_parser *parser, double value, uint32_t *slot)
{
    struct fbs_scene *scene = parser->scene;

    FBS_TRY(FBS_RESERVE(scene->slots, scene->capacity.slots, scene->used.slots + 1));
    *slot = (uint32_t)scene->used.slots++;
    scene->slots[*slot] = value;
    return FBS_OK;
}

enum fbs_status fbs_slot_of(struct fbs_parser *parser, const struct fbs_value *value,
                            uint32_t *slot)
{
    *slot = value->slot;
    return *slot ? FBS_OK : fbs_add_slot(parser, value->constant, slot);
}

enum fbs_status fbs_add_string(struct fbs_parser *parser, struct fbs_value *value)
{
    struct fbs_scene *scene = parser->scene;

    FBS_TRY(fbs_count_data(parser, strlen(parser->string)));
    FBS_TRY(FBS_RESERVE(scene->strings, scene->capacity.strings, scene->used.strings + 1));
    scene->strings[scene->used.strings] = fbs_duplicate(parser->string);
    if (!scene->strings[scene->used.strings])
        return FBS_ERROR_MEMORY;
    value->type = FBS_TYPE_STRING;
    value->constant = (double)scene->used.strings++;
    return FBS_OK;
}

/* Looks are compared as bytes: padding that differed would only cost a second copy. */
static bool is_look(const struct fbs_scene *scene, size_t index, const void *look)
{
    return index < scene->used.looks &&
           memcmp((const void *)&scene->looks[index], look, sizeof *scene->looks) == 0;
}

enum fbs_status fbs_add_look(struct fbs_parser *parser, const struct fbs_look *look,
                             uint32_t *index)
{
    struct fbs_scene *scene = parser->scene;

    *index = (uint32_t)scene->used.looks - 1;
    if (is_look(scene, *index, look))
        return FBS_OK;

    uint32_t *recent =
        &parser->recent_looks[fbs_hash_bytes(0, look, sizeof *look) % FBS_RECENT_LOOKS];

    if (!is_look(scene, *recent, look)) {
        FBS_TRY(FBS_RESERVE(scene->looks, scene->capacity.looks, scene->used.looks + 1));
        *recent = (uint32_t)scene->used.looks++;
        memcpy(&scene->looks[*recent], look, sizeof *look);
    }
    *index = *recent;
    return FBS_OK;
}

static enum fbs_status take_code(struct fbs_parser *parser, size_t count,
                                 struct fbs_instruction **instruction)
{
    struct fbs_scene *scene = parser->scene;
    size_t size = sizeof **instruction + count * sizeof(double);

    FBS_TRY(fbs_check_program_size(parser, size));
    FBS_TRY(
        FBS_RESERVE(scene->code, scene->capacity.code, scene->used.code + size + FBS_CODE_PADDING));
    *instruction = fbs_instruction_at(scene, scene->used.code);
    scene->used.code += size;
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
    struct fbs_instruction flow = {
        .op = (uint8_t)op, .place = fbs_place_of(parser, parser->keyword.text), .flow.slot = slot};

    if (offset)
        *offset = (uint32_t)parser->scene->used.code;
    return fbs_emit(parser, &flow);
}

void fbs_land_jump(struct fbs_parser *parser, uint32_t offset)
{
    fbs_instruction_at(parser->scene, offset)->flow.target = (uint32_t)parser->scene->used.code;
}

static enum fbs_status emit_stores(struct fbs_parser *parser, const struct fbs_value *values,
                                   size_t count)
{
    size_t numbers = parser->scene->used.code + sizeof(struct fbs_instruction);

    for (size_t i = 0; i < count; i++)
        numbers += values[i].slot ? sizeof(struct fbs_instruction) : 0;
    for (size_t i = 0; i < count; i++) {
        struct fbs_instruction store = {.op = FBS_OP_STORE,
                                        .result = (uint32_t)(numbers + i * sizeof(double)),
                                        .arguments = {values[i].slot}};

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
    **statement = (struct fbs_instruction){.op = (uint8_t)op,
                                           .computed = computed,
                                           .count = (uint32_t)count,
                                           .place = fbs_place_of(parser, parser->keyword.text)};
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
