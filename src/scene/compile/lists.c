#include "scene/compile/lists.h"

#include <string.h>

#include "base/feature.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/types.h"

struct items {
    struct fbs_value *values;
    size_t count, capacity;
    bool computed;
};

static struct fbs_data *data_of(const struct fbs_parser *parser, const struct fbs_value *constant)
{
    return parser->program->data[(size_t)constant->constant];
}

enum fbs_status fbs_add_data(struct fbs_parser *parser, struct fbs_data *data, enum fbs_type type,
                             struct fbs_value *value)
{
    struct fbs_program *program = parser->program;
    /* What is shared has been counted already. */
    enum fbs_status status = fbs_count_data(parser, 16 + (data->references == 1 ? data->bytes : 0));

    if (status == FBS_OK)
        status = FBS_RESERVE(program->data, program->capacity.data, program->used.data + 1);
    if (status != FBS_OK) {
        fbs_data_release(data);
        return status;
    }
    *value = (struct fbs_value){
        .constant = (double)program->used.data, .at = value->at, .type = (uint16_t)type};
    program->data[program->used.data++] = data;
    return FBS_OK;
}

enum fbs_status fbs_add_schema(struct fbs_parser *parser, struct fbs_schema *schema,
                               enum fbs_type *type)
{
    struct fbs_program *program = parser->program;
    enum fbs_status status = fbs_count_data(parser, 64 * schema->fields.count);

    if (program->used.schemas == FBS_MAX_SCHEMAS)
        status =
            fbs_fail(FBS_ERROR_LIMIT, "the scene is over the limit of %d types of record and list",
                     FBS_MAX_SCHEMAS);
    else if (schema->depth > FBS_MAX_NESTING)
        status =
            fbs_fail(FBS_ERROR_LIMIT, "the nesting of records and lists is over the limit of %d",
                     FBS_MAX_NESTING);
    if (status == FBS_OK)
        status =
            FBS_RESERVE(program->schemas, program->capacity.schemas, program->used.schemas + 1);
    if (status != FBS_OK) {
        fbs_schema_finish(schema);
        return status;
    }
    *type = (enum fbs_type)(FBS_TYPE_FIRST_COMPOUND + program->used.schemas);
    program->schemas[program->used.schemas++] = *schema;
    return FBS_OK;
}

static enum fbs_status find_list_type(struct fbs_parser *parser, enum fbs_type item,
                                      enum fbs_type *type)
{
    const struct fbs_program *program = parser->program;
    struct fbs_schema schema = {.item = (uint16_t)item, .depth = 1};

    for (size_t i = 0; i < program->used.schemas; i++) {
        *type = (enum fbs_type)(FBS_TYPE_FIRST_COMPOUND + i);
        if (fbs_is_list(program->schemas, *type) && program->schemas[i].item == item)
            return FBS_OK;
    }
    if (fbs_is_compound(item))
        schema.depth += fbs_schema_of(program->schemas, item)->depth;
    FBS_TRY(fbs_data_create(0, &schema.initial));
    return fbs_add_schema(parser, &schema, type);
}

/* Makes `value` a constant. A string, list or record gets a place of its own in the program. */
static enum fbs_status add_item(struct fbs_parser *parser, struct fbs_element item,
                                enum fbs_type type, struct fbs_value *value)
{
    *value = (struct fbs_value){.constant = item.number, .at = value->at, .type = (uint16_t)type};
    if (fbs_is_compound(type))
        return fbs_add_data(parser, fbs_data_retain(item.data), type, value);
    return type == FBS_TYPE_STRING ? fbs_add_string(parser, fbs_data_text(item.data), value)
                                   : FBS_OK;
}

enum fbs_status fbs_make_empty_list(struct fbs_parser *parser, enum fbs_type item,
                                    struct fbs_value *value)
{
    enum fbs_type type;

    FBS_TRY(find_list_type(parser, item, &type));
    return add_item(parser, fbs_default_item(parser->program->schemas, type), type, value);
}

enum fbs_status fbs_element_of_constant(struct fbs_parser *parser, const struct fbs_value *value,
                                        struct fbs_element *item)
{
    *item = (struct fbs_element){0};
    if (value->type == FBS_TYPE_STRING)
        return fbs_data_create_string(parser->program->strings[(size_t)value->constant],
                                      &item->data);
    if (!isfinite(value->constant))
        return fbs_reject(parser, value->at, "this value is not finite");
    if (fbs_is_compound(value->type))
        item->data = fbs_data_retain(data_of(parser, value));
    else
        item->number = value->constant;
    return FBS_OK;
}

/* `first` is the operation for a number, which those for a string and for data follow. */
static enum fbs_list_op for_type(enum fbs_list_op first, enum fbs_type type)
{
    return first + (fbs_is_compound(type) ? 2 : type == FBS_TYPE_STRING);
}

/* `second` may be NULL. */
static enum fbs_status emit_operation(struct fbs_parser *parser, enum fbs_list_op op,
                                      uint32_t result, const struct fbs_value *first,
                                      const struct fbs_value *second)
{
    struct fbs_instruction instruction = {.op = FBS_OP_LIST,
                                          .kind = (uint8_t)op,
                                          .position = fbs_position_of(parser, parser->keyword.text),
                                          .arguments = {result}};

    FBS_TRY(fbs_slot_of(parser, first, &instruction.arguments[1]));
    if (second)
        FBS_TRY(fbs_slot_of(parser, second, &instruction.arguments[2]));
    return fbs_emit(parser, &instruction);
}

static enum fbs_status check_item(struct fbs_parser *parser, const struct items *items,
                                  const struct fbs_value *item)
{
    char spare[FBS_TYPE_NAME_SIZE], other[FBS_TYPE_NAME_SIZE];
    const struct fbs_schema *schemas = parser->program->schemas;

    if (item->type == FBS_TYPE_PAINT || fbs_is_list(schemas, item->type))
        return fbs_reject(parser, item->at,
                          "a list holds numbers, strings, colours or records, not %s",
                          fbs_describe_type(schemas, item->type, spare));
    if (item->type != items->values[0].type)
        return fbs_reject(parser, item->at,
                          "a list's items are of one type: the first is %s, but this is %s",
                          fbs_describe_type(schemas, items->values[0].type, spare),
                          fbs_describe_type(schemas, item->type, other));
    return FBS_OK;
}

static enum fbs_status read_closing_bracket(struct fbs_parser *parser, const char *opening,
                                            const char *expected)
{
    if (fbs_at_end(parser))
        return fbs_reject(parser, opening,
                          "unclosed bracket: this '[' has no ']'; a final \\ continues a line");
    if (*parser->at != ']')
        return fbs_expected(parser, expected);
    parser->at++;
    return FBS_OK;
}

static enum fbs_status read_items(struct fbs_parser *parser, fbs_expression_reader *read,
                                  struct items *items)
{
    const char *opening = parser->at;

    do {
        parser->at++;
        fbs_skip_blanks(parser);
        if (*parser->at == ']' || fbs_at_end(parser))
            break;
        FBS_TRY(fbs_check_item_count(items->count + 1));
        FBS_TRY(FBS_RESERVE(items->values, items->capacity, items->count + 1));

        struct fbs_value *item = &items->values[items->count++];

        FBS_TRY(read(parser, item));
        FBS_TRY(check_item(parser, items, item));
        items->computed |= item->slot != 0;
    } while (*parser->at == ',');
    return read_closing_bracket(parser, opening, "an operator, ',' or ']'");
}

static enum fbs_status make_constant_list(struct fbs_parser *parser, const struct items *items,
                                          struct fbs_value *value)
{
    enum fbs_status status = FBS_OK;
    enum fbs_type type;
    struct fbs_data *list;
    struct fbs_element item;

    FBS_TRY(find_list_type(parser, items->count ? items->values[0].type : FBS_TYPE_NUMBER, &type));
    FBS_TRY(fbs_data_create(items->count, &list));
    for (size_t i = 0; i < items->count && status == FBS_OK; i++)
        if ((status = fbs_element_of_constant(parser, &items->values[i], &item)) == FBS_OK)
            status = fbs_data_add(list, item);
    if (status == FBS_OK)
        return fbs_add_data(parser, list, type, value);
    fbs_data_release(list);
    return status;
}

/* A run starts from a list that stays empty, and appends each item. */
static enum fbs_status emit_list(struct fbs_parser *parser, const struct items *items,
                                 struct fbs_value *value)
{
    enum fbs_type type = items->values[0].type;
    struct fbs_value empty = *value;

    FBS_TRY(fbs_make_empty_list(parser, type, &empty));
    FBS_TRY(fbs_make_empty_list(parser, type, value));
    FBS_TRY(fbs_add_slot(parser, value->constant, &value->slot));
    for (size_t i = 0; i < items->count; i++)
        FBS_TRY(emit_operation(parser, for_type(FBS_LIST_APPEND_NUMBER, type), value->slot,
                               i == 0 ? &empty : value, &items->values[i]));
    return FBS_OK;
}

enum fbs_status fbs_read_list(struct fbs_parser *parser, fbs_expression_reader *read,
                              struct fbs_value *value)
{
    struct items items = {0};

    *value = (struct fbs_value){.at = parser->at};
    FBS_NEEDS(LISTS);

    enum fbs_status status = read_items(parser, read, &items);

    if (status == FBS_OK)
        status = items.computed ? emit_list(parser, &items, value)
                                : make_constant_list(parser, &items, value);
    free(items.values);
    return status;
}

/* Replaces a list or record with its part at that index, which has that type. */
static enum fbs_status select_part(struct fbs_parser *parser, struct fbs_value *value,
                                   const struct fbs_value *index, enum fbs_type type)
{
    struct fbs_value whole = *value;
    bool constant = !whole.slot && !index->slot;
    const struct fbs_element *item =
        constant ? fbs_data_item(data_of(parser, &whole), index->constant) : NULL;

    FBS_TRY(add_item(parser, item ? *item : fbs_default_item(parser->program->schemas, type), type,
                     value));
    if (constant)
        return FBS_OK;
    FBS_TRY(fbs_add_slot(parser, value->constant, &value->slot));
    return emit_operation(parser, for_type(FBS_LIST_GET_NUMBER, type), value->slot, &whole, index);
}

static enum fbs_status read_index(struct fbs_parser *parser, fbs_expression_reader *read,
                                  struct fbs_value *value)
{
    FBS_NEEDS(LISTS);

    const char *opening = parser->at++;
    char spare[FBS_TYPE_NAME_SIZE];
    struct fbs_value index;

    if (!fbs_is_list(parser->program->schemas, value->type))
        return fbs_reject(parser, opening, "only a list takes an index, and this is %s",
                          fbs_describe_type(parser->program->schemas, value->type, spare));
    FBS_TRY(read(parser, &index));
    FBS_TRY(read_closing_bracket(parser, opening, "an operator or ']'"));
    FBS_TRY(fbs_require_type(parser, &index, FBS_TYPE_NUMBER));
    return select_part(parser, value, &index,
                       fbs_schema_of(parser->program->schemas, value->type)->item);
}

static enum fbs_status read_field(struct fbs_parser *parser, struct fbs_value *value)
{
    FBS_NEEDS(LISTS);

    const struct fbs_schema *schemas = parser->program->schemas;
    struct fbs_word name = fbs_word_at(parser->at + 1);
    char spare[FBS_TYPE_NAME_SIZE];

    if (!fbs_is_record(schemas, value->type))
        return fbs_reject(parser, parser->at, "only a record has fields, and this is %s",
                          fbs_describe_type(schemas, value->type, spare));

    const struct fbs_schema *schema = fbs_schema_of(schemas, value->type);
    const struct fbs_value *field = fbs_names_find(&schema->fields, name);

    if (!field) {
        parser->suggestion = (struct fbs_suggestion){.wrong = name};
        fbs_names_suggest(&schema->fields, &parser->suggestion);
        return fbs_reject(parser, name.text, "the record '%.*s' has no field '%.*s'",
                          FBS_WORD(schema->name), FBS_WORD(name));
    }
    parser->at = name.text + name.length;
    return select_part(parser, value, &(struct fbs_value){.constant = field->slot}, field->type);
}

enum fbs_status fbs_read_selectors(struct fbs_parser *parser, fbs_expression_reader *read,
                                   struct fbs_value *value)
{
    for (;;) {
        if (*parser->at == '[')
            FBS_TRY(read_index(parser, read, value));
        else if (*parser->at == '.' && fbs_is_letter(parser->at[1]))
            FBS_TRY(read_field(parser, value));
        else
            return FBS_OK;
    }
}

/* In the order of their operations. */
static const char aggregates[][4] = {"len", "sum", "min", "max"};

static enum fbs_list_op find_aggregate(const char *function)
{
    size_t i = 0;

    while (i < FBS_COUNT(aggregates) && strcmp(function, aggregates[i]) != 0)
        i++;
    return (enum fbs_list_op)(FBS_LIST_LENGTH + i);
}

bool fbs_is_aggregate(const char *function, const struct fbs_value *argument)
{
    return find_aggregate(function) <=
           (fbs_is_compound(argument->type) ? FBS_LIST_MAX : FBS_LIST_SUM);
}

enum fbs_status fbs_emit_aggregate(struct fbs_parser *parser, const char *function,
                                   struct fbs_value *argument)
{
    const struct fbs_program *program = parser->program;
    struct fbs_value whole = *argument;
    enum fbs_list_op op = find_aggregate(function);
    char spare[FBS_TYPE_NAME_SIZE];

    if (op != FBS_LIST_LENGTH)
        FBS_TRY(fbs_require_numbers(parser, &whole, function));
    else if (whole.type == FBS_TYPE_STRING)
        op = FBS_LIST_STRING_LENGTH;
    else if (!fbs_is_list(program->schemas, whole.type))
        return fbs_reject(parser, whole.at, "len takes a list or a string, not %s",
                          fbs_describe_type(program->schemas, whole.type, spare));
    *argument = (struct fbs_value){.at = whole.at, .type = FBS_TYPE_NUMBER};
    if (whole.slot) {
        FBS_TRY(fbs_add_slot(parser, 0, &argument->slot));
        return emit_operation(parser, op, argument->slot, &whole, NULL);
    }
    argument->constant = op == FBS_LIST_STRING_LENGTH
                             ? fbs_count_characters(program->strings[(size_t)whole.constant])
                             : fbs_aggregate(op, data_of(parser, &whole));
    return FBS_OK;
}
