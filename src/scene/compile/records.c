#include "scene/compile/records.h"

#include <string.h>

#include "base/feature.h"
#include "scene/compile/arguments.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/lists.h"
#include "scene/compile/types.h"

static enum fbs_status read_type_name(struct fbs_parser *parser, enum fbs_type *type)
{
    static const char *const names[FBS_TYPE_FIRST_COMPOUND] = {
        [FBS_TYPE_NUMBER] = "number", [FBS_TYPE_COLOR] = "color", [FBS_TYPE_STRING] = "string"};
    struct fbs_word word = fbs_word_at(parser->at);
    const struct fbs_value *declared = fbs_names_find(&parser->scope->names, word);
    struct fbs_suggestion nearest = {.wrong = word};

    if (declared && fbs_is_record(parser->program->schemas, declared->type)) {
        *type = declared->type;
        parser->at += word.length;
        return FBS_OK;
    }
    for (*type = 0; *type < FBS_TYPE_FIRST_COMPOUND; ++*type) {
        if (names[*type] && fbs_accept_word(parser, names[*type]))
            return FBS_OK;
        if (names[*type])
            fbs_suggest(&nearest, names[*type]);
    }
    for (size_t i = 0; i < parser->program->used.schemas; i++)
        if (parser->program->schemas[i].name.length)
            fbs_suggest_word(&nearest, parser->program->schemas[i].name);
    parser->suggestion = nearest;
    parser->already_reported = declared && declared->type == FBS_TYPE_BROKEN;
    return fbs_expected(parser, "number, string, color or a record's name");
}

enum fbs_status fbs_read_item_type(struct fbs_parser *parser, struct fbs_value *list)
{
    FBS_NEEDS(LISTS);

    struct fbs_value empty = *list;
    enum fbs_type item;

    fbs_skip_blanks(parser);
    FBS_TRY(read_type_name(parser, &item));
    FBS_TRY(fbs_make_empty_list(parser, item, &empty));
    if (list->slot || !fbs_is_list(parser->program->schemas, list->type) ||
        parser->program->data[(size_t)list->constant]->count > 0)
        return fbs_require_type(parser, list, empty.type);
    *list = empty;
    return FBS_OK;
}

enum fbs_status fbs_accept_item_type(struct fbs_parser *parser, struct fbs_value *value)
{
    const char *after;

    fbs_skip_separators(parser);
    if (!fbs_is_list(parser->program->schemas, value->type) ||
        !fbs_word_is(fbs_peek_attribute(parser, &after), "of"))
        return FBS_OK;
    parser->at = after;
    return fbs_read_item_type(parser, value);
}

/* Adds the field to the schema, and its default to the parser's values. */
static enum fbs_status read_field(struct fbs_parser *parser, struct fbs_schema *schema)
{
    static const struct fbs_signature signature = {"a", NULL, "one default value"};
    struct fbs_word name = fbs_peek_attribute(parser, &parser->at);
    size_t index = schema->fields.count;

    if (name.length == 0)
        return fbs_expected(parser, "a field, as name=default");
    if (memchr(name.text, '-', name.length))
        return fbs_reject(parser, name.text, "a name holds only ASCII letters, digits and '_'");
    if (fbs_names_find(&schema->fields, name))
        return fbs_reject(parser, name.text, "the field '%.*s' is already declared",
                          FBS_WORD(name));
    FBS_TRY(fbs_read_signature(parser, "a field", &signature));

    struct fbs_value *value = &parser->values[index];

    FBS_TRY(fbs_require_constant(parser, value));
    if (value->type == FBS_TYPE_PAINT)
        return fbs_reject(parser, value->at, "a field cannot hold a gradient or pattern");
    FBS_TRY(fbs_accept_item_type(parser, value));
    if (fbs_is_compound(value->type))
        schema->depth =
            fbs_max(schema->depth, 1 + fbs_schema_of(parser->program->schemas, value->type)->depth);
    return fbs_names_push(&schema->fields, name,
                          &(struct fbs_value){.slot = (uint32_t)index, .type = value->type});
}

static enum fbs_status read_fields(struct fbs_parser *parser, struct fbs_schema *schema)
{
    struct fbs_element item;

    fbs_skip_separators(parser);
    do {
        FBS_TRY(read_field(parser, schema));
        fbs_skip_separators(parser);
    } while (!fbs_at_end(parser));
    FBS_TRY(fbs_data_create(schema->fields.count, &schema->initial));
    for (size_t i = 0; i < schema->fields.count; i++) {
        FBS_TRY(fbs_element_of_constant(parser, &parser->values[i], &item));
        FBS_TRY(fbs_data_add(schema->initial, item));
    }
    return fbs_count_data(parser, schema->initial->bytes);
}

enum fbs_status fbs_read_record(struct fbs_parser *parser)
{
    FBS_NEEDS(LISTS);

    struct fbs_schema schema = {.depth = 1};
    enum fbs_type type;

    FBS_TRY(fbs_read_new_name(parser, &schema.name));

    struct fbs_value value = {.at = schema.name.text};
    enum fbs_status status = read_fields(parser, &schema);

    if (status != FBS_OK) {
        fbs_schema_finish(&schema);
        return status;
    }
    FBS_TRY(fbs_add_schema(parser, &schema, &type));
    FBS_TRY(fbs_add_data(parser, fbs_data_retain(schema.initial), type, &value));
    return fbs_declare(parser, schema.name, &value);
}
