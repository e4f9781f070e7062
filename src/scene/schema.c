#include "scene/schema.h"

#include <stdio.h>

struct fbs_element fbs_default_item(const struct fbs_schema *schemas, enum fbs_type type)
{
    return (struct fbs_element){0, fbs_is_compound(type) ? fbs_schema_of(schemas, type)->initial
                                                         : NULL};
}

const char *fbs_describe_type(const struct fbs_schema *schemas, enum fbs_type type,
                              char spare[FBS_TYPE_NAME_SIZE])
{
    static const char *const names[FBS_TYPE_FIRST_COMPOUND][2] = {
        [FBS_TYPE_NUMBER] = {"a number", "a list of numbers"},
        [FBS_TYPE_COLOR] = {"a colour", "a list of colours"},
        [FBS_TYPE_PAINT] = {"a gradient or pattern"},
        [FBS_TYPE_STRING] = {"a string", "a list of strings"}};
    bool is_list = fbs_is_list(schemas, type);

    if (is_list)
        type = fbs_schema_of(schemas, type)->item;
    if (!fbs_is_compound(type))
        return names[type][is_list];
    snprintf(spare, FBS_TYPE_NAME_SIZE, is_list ? "a list of '%.*s' records" : "a '%.*s' record",
             FBS_WORD(fbs_schema_of(schemas, type)->name));
    return spare;
}

static struct fbs_program_type item_type(struct fbs_program_type list)
{
    return (struct fbs_program_type){list.schemas, fbs_schema_of(list.schemas, list.type)->item};
}

bool fbs_types_match(struct fbs_program_type from, struct fbs_program_type to)
{
    if (fbs_is_list(from.schemas, from.type))
        return fbs_is_list(to.schemas, to.type) && fbs_types_match(item_type(from), item_type(to));
    return fbs_is_compound(from.type) ? fbs_is_record(to.schemas, to.type) : from.type == to.type;
}

static enum fbs_status convert_field(const struct fbs_data *record, struct fbs_program_type from,
                                     struct fbs_program_type to, size_t index,
                                     struct fbs_element *converted)
{
    const struct fbs_schema *schema = fbs_schema_of(to.schemas, to.type);
    const struct fbs_name *field = &schema->fields.entries[index];
    const struct fbs_value *old =
        fbs_names_find(&fbs_schema_of(from.schemas, from.type)->fields, field->word);

    if (old) {
        from.type = old->type;
        to.type = field->value.type;
        if (fbs_types_match(from, to))
            return fbs_convert_item(record->items[old->slot], from, to, converted);
    }
    *converted = fbs_element_retain(schema->initial->items[index]);
    return FBS_OK;
}

enum fbs_status fbs_convert_item(struct fbs_element item, struct fbs_program_type from,
                                 struct fbs_program_type to, struct fbs_element *converted)
{
    if (!FBS_WITH_LISTS || !fbs_is_compound(to.type)) {
        *converted = fbs_element_retain(item);
        return FBS_OK;
    }

    bool is_list = fbs_is_list(to.schemas, to.type);
    size_t count = is_list ? item.data->count : fbs_schema_of(to.schemas, to.type)->fields.count;

    *converted = (struct fbs_element){0};
    FBS_TRY(fbs_data_create(count, &converted->data));
    for (size_t i = 0; i < count; i++) {
        struct fbs_element part;
        enum fbs_status status =
            is_list ? fbs_convert_item(item.data->items[i], item_type(from), item_type(to), &part)
                    : convert_field(item.data, from, to, i, &part);

        if (status != FBS_OK) {
            fbs_data_release(part.data);
            return status;
        }
        FBS_TRY(fbs_data_add(converted->data, part));
    }
    return FBS_OK;
}

void fbs_schema_finish(struct fbs_schema *schema)
{
    fbs_names_finish(&schema->fields);
    fbs_data_release(schema->initial);
}
