#include "base/library.h"
#include "scene/json.h"

#ifdef HAVE_JANSSON

#include <jansson.h>
#include <string.h>

#include "base/memory.h"
#include "scene/colors.h"
#include "scene/json_text.h"
#include "scene/plain_value.h"

#define json_array_get FBS_IMPORT(JANSSON, json_array_get)
#define json_array_size FBS_IMPORT(JANSSON, json_array_size)
#define json_delete FBS_IMPORT(JANSSON, json_delete)
#define json_loadb FBS_IMPORT(JANSSON, json_loadb)
#define json_number_value FBS_IMPORT(JANSSON, json_number_value)
#define json_object_get FBS_IMPORT(JANSSON, json_object_get)
#define json_string_value FBS_IMPORT(JANSSON, json_string_value)

struct reader {
    const struct fbs_program *program;
    const char *text;
    struct fbs_buffer scratch;
    struct fbs_suggestion suggestion;

    /* The way to the value being read, which a failure leaves as it is. */
    struct step {
        struct fbs_word key; /* empty for an item of a list */
        size_t index;
    } path[FBS_MAX_JSON_DEPTH + 1];
    int depth;
};

static enum fbs_status read_value(struct reader *reader, const json_t *json, enum fbs_type type,
                                  struct fbs_element *value);

/* On failure, `*at` is the place of the fault. */
static enum fbs_status parse(struct reader *reader, json_t **root, const char **at)
{
    struct fbs_buffer *rewritten = &reader->scratch;
    json_error_t error;

    *at = reader->text;
    FBS_TRY(fbs_library_load(FBS_LIBRARY_JANSSON));
    FBS_TRY(fbs_json_rewrite(reader->text, SIZE_MAX, rewritten, at));
    *root = json_loadb(rewritten->size ? rewritten->bytes : "", rewritten->size,
                       JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, &error);
    if (*root)
        return FBS_OK;
    /* Jansson leaves no message after most failures to allocate. */
    if (!error.text[0] || json_error_code(&error) == json_error_out_of_memory)
        return fbs_out_of_memory();
    rewritten->size = 0;
    FBS_TRY(fbs_json_rewrite(reader->text, (size_t)fbs_max(error.position - 1, 0), rewritten, at));
    while (*at > reader->text && fbs_is_continuation(**at))
        --*at;
    return fbs_fail(FBS_ERROR_ARGUMENT, "invalid JSON: %s", error.text);
}

/* The result is good until the next call. NULL if there is no memory. */
static const char *terminated(struct reader *reader, struct fbs_word word)
{
    reader->scratch.size = 0;
    return fbs_buffer_add(&reader->scratch, word.text, word.length) == FBS_OK
               ? reader->scratch.bytes
               : NULL;
}

static const char *describe(const json_t *json)
{
    return json_is_object(json)   ? "an object"
           : json_is_array(json)  ? "an array"
           : json_is_string(json) ? "a string"
           : json_is_number(json) ? "a number"
           : json_is_null(json)   ? "null"
           : json_is_true(json)   ? "true"
                                  : "false";
}

static enum fbs_status reject(struct reader *reader, const json_t *json, enum fbs_type type)
{
    char spare[FBS_TYPE_NAME_SIZE];
    const char *wanted = fbs_describe_type(reader->program->schemas, type, spare);

    if (!json_is_string(json))
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected %s, not %s", wanted, describe(json));

    const char *text = json_string_value(json);

    if (type == FBS_TYPE_COLOR) {
        reader->suggestion = (struct fbs_suggestion){.wrong = {text, strlen(text)}};
        fbs_suggest_colors(&reader->suggestion);
    }
    return fbs_fail(FBS_ERROR_ARGUMENT, "expected %s, not '%.64s'", wanted, text);
}

static enum fbs_status read_scalar(struct reader *reader, const json_t *json, enum fbs_type type,
                                   struct fbs_element *value)
{
    char digits[FBS_FORMATTED_SIZE];

    if (json_is_string(json)) {
        if (type == FBS_TYPE_STRING)
            return fbs_data_create_string(json_string_value(json), &value->data);

        enum fbs_status status =
            fbs_read_plain_value(json_string_value(json), type, &value->number);

        return status == FBS_ERROR_ARGUMENT ? reject(reader, json, type) : status;
    }
    if (type == FBS_TYPE_COLOR || !(json_is_number(json) || json_is_boolean(json)))
        return reject(reader, json, type);
    value->number = json_is_number(json) ? json_number_value(json) : json_is_true(json);
    if (type == FBS_TYPE_NUMBER)
        return FBS_OK;
    fbs_format_number(digits, value->number, (struct fbs_number_format){0});
    return fbs_data_create_string(digits, &value->data);
}

/* Adds an item or a field to `whole`. `json` is NULL if it is missing. */
static enum fbs_status read_part(struct reader *reader, const json_t *json, enum fbs_type type,
                                 struct step step, struct fbs_element if_absent,
                                 struct fbs_data *whole)
{
    struct fbs_element part;

    if (!json || json_is_null(json))
        return fbs_data_add(whole, fbs_element_retain(if_absent));
    reader->path[reader->depth++] = step;

    enum fbs_status status = read_value(reader, json, type, &part);

    if (status != FBS_OK) {
        fbs_data_release(part.data);
        return status;
    }
    reader->depth--;
    return fbs_data_add(whole, part);
}

static enum fbs_status read_list(struct reader *reader, const json_t *array, enum fbs_type item,
                                 struct fbs_data **list)
{
    size_t count = json_array_size(array);

    FBS_TRY(fbs_check_item_count(count));
    FBS_TRY(fbs_data_create(count, list));
    for (size_t i = 0; i < count; i++)
        FBS_TRY(read_part(reader, json_array_get(array, i), item, (struct step){.index = i},
                          fbs_default_item(reader->program->schemas, item), *list));
    return FBS_OK;
}

static enum fbs_status read_record(struct reader *reader, const json_t *object,
                                   const struct fbs_schema *schema, struct fbs_data **record)
{
    FBS_TRY(fbs_data_create(schema->fields.count, record));
    for (size_t i = 0; i < schema->fields.count; i++) {
        const struct fbs_name *field = &schema->fields.entries[i];
        const char *key = terminated(reader, field->word);

        if (!key)
            return FBS_ERROR_MEMORY;
        FBS_TRY(read_part(reader, json_object_get(object, key), field->value.type,
                          (struct step){.key = field->word}, schema->initial->items[i], *record));
    }
    return FBS_OK;
}

/* Release `value->data` in any case. */
static enum fbs_status read_value(struct reader *reader, const json_t *json, enum fbs_type type,
                                  struct fbs_element *value)
{
    const struct fbs_schema *schemas = reader->program->schemas;

    *value = (struct fbs_element){0};
    if (!fbs_is_compound(type))
        return read_scalar(reader, json, type, value);
    if (fbs_is_list(schemas, type) && json_is_array(json))
        return read_list(reader, json, fbs_schema_of(schemas, type)->item, &value->data);
    if (fbs_is_record(schemas, type) && json_is_object(json))
        return read_record(reader, json, fbs_schema_of(schemas, type), &value->data);
    return reject(reader, json, type);
}

/* Puts the path, such as trains[3].late, before the message. */
static void name_path(const struct reader *reader)
{
    for (int i = reader->depth; i-- > 0;) {
        const struct step *step = &reader->path[i];
        const char *joint = i == reader->depth - 1 ? ": " : "";

        if (step->key.length)
            fbs_set_error("%s%.*s%s%s", i > 0 ? "." : "", FBS_WORD(step->key), joint,
                          fbs_error_message());
        else
            fbs_set_error("[%zu]%s%s", step->index, joint, fbs_error_message());
    }
    fbs_escape_error();
}

/* Where the path leads in the text, as far as it can be followed. */
static const char *follow_path(struct reader *reader)
{
    const char *at = reader->text + strspn(reader->text, FBS_JSON_BLANKS);

    for (int i = 0; i < reader->depth; i++) {
        const struct step *step = &reader->path[i];
        const char *inner =
            fbs_json_find(at, step->key.length ? terminated(reader, step->key) : NULL, step->index);

        if (!inner)
            break;
        at = inner;
    }
    return at;
}

static enum fbs_status finish(struct reader *reader, json_t *root, enum fbs_status status)
{
    if (reader->suggestion.best.length)
        fbs_set_error("%s\ndid you mean '%.*s'?", fbs_error_message(),
                      FBS_WORD(reader->suggestion.best));
    if (root)
        json_delete(root);
    free(reader->scratch.bytes);
    return status;
}

enum fbs_status fbs_json_read_value(const struct fbs_program *program, const char *name,
                                    enum fbs_type type, const char *text, struct fbs_element *value)
{
    struct reader reader = {program, text, .path = {{.key = {name, strlen(name)}}}, .depth = 1};
    char spare[FBS_TYPE_NAME_SIZE];
    json_t *root = NULL;
    const char *at;
    enum fbs_status status = parse(&reader, &root, &at);

    *value = (struct fbs_element){0};
    if (status == FBS_OK)
        status = read_value(&reader, root, type, value);
    else if (status == FBS_ERROR_ARGUMENT)
        fbs_set_error("%s, at byte %td; expected %s, as in %s", fbs_error_message(), at - text + 1,
                      fbs_describe_type(program->schemas, type, spare),
                      fbs_is_list(program->schemas, type) ? "[ITEM, ITEM]" : "{\"NAME\": VALUE}");
    if (status != FBS_OK && status != FBS_ERROR_MEMORY)
        name_path(&reader);
    return finish(&reader, root, status);
}

static enum fbs_status read_variables(struct reader *reader, const json_t *root,
                                      fbs_json_receiver *receive, void *context)
{
    const struct fbs_names *variables = &reader->program->variables;

    if (!json_is_object(root))
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "the top level is %s, but must be an object whose keys name vars, as in "
                        "{\"NAME\": %s}",
                        describe(root), json_is_array(root) ? "[...]" : "VALUE");
    for (size_t i = 0; i < variables->count; i++) {
        const struct fbs_name *variable = &variables->entries[i];
        const char *key = terminated(reader, variable->word);
        struct fbs_element value = {0};

        if (!key)
            return FBS_ERROR_MEMORY;

        const json_t *json = json_object_get(root, key);

        if (!json)
            continue;
        reader->path[0].key = variable->word;
        reader->depth = 1;

        enum fbs_status status =
            json_is_null(json) ? FBS_OK : read_value(reader, json, variable->value.type, &value);

        if (status != FBS_OK) {
            fbs_data_release(value.data);
            return status;
        }
        FBS_TRY(receive(context, &variable->value, json_is_null(json) ? NULL : &value));
    }
    return FBS_OK;
}

enum fbs_status fbs_json_read_variables(const struct fbs_program *program, const char *file,
                                        const char *text, fbs_json_receiver *receive, void *context)
{
    struct reader reader = {.program = program, .text = text};
    json_t *root = NULL;
    const char *at;
    enum fbs_status status = parse(&reader, &root, &at);

    if (status == FBS_OK)
        status = read_variables(&reader, root, receive, context);
    if (status == FBS_ERROR_ARGUMENT || status == FBS_ERROR_LIMIT) {
        name_path(&reader);
        fbs_json_locate_error(file, text, root ? follow_path(&reader) : at);
    }
    return finish(&reader, root, status);
}

#else

enum fbs_status fbs_json_read_value(const struct fbs_program *program, const char *name,
                                    enum fbs_type type, const char *text, struct fbs_element *value)
{
    (void)program, (void)name, (void)type, (void)text;
    *value = (struct fbs_element){0};
    return fbs_library_load(FBS_LIBRARY_JANSSON);
}

enum fbs_status fbs_json_read_variables(const struct fbs_program *program, const char *file,
                                        const char *text, fbs_json_receiver *receive, void *context)
{
    (void)program, (void)file, (void)text, (void)receive, (void)context;
    return fbs_library_load(FBS_LIBRARY_JANSSON);
}

#endif
