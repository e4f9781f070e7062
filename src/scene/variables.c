/* Variables, as they are set and read from outside. Such values are data, and never evaluated. */
#include <string.h>

#include "base/feature.h"
#include "base/memory.h"
#include "scene/easing.h"
#include "scene/eval/evaluate.h"
#include "scene/internal.h"
#include "scene/json.h"
#include "scene/plain_value.h"
#include "scene/scene.h"

/* A value that has been checked, so that storing it cannot fail. */
struct change {
    const struct fbs_value *variable;
    double number;
    char *string;
    struct fbs_data *data;
    double former[FBS_VARIABLE_SLOTS];
};

/* The changes that have been stored so far, each with the value that it replaced. */
struct transaction {
    struct fbs_scene *scene;
    struct change *changes;
    size_t count, capacity;
    bool starting;
};

static enum fbs_status find_variable(const struct fbs_scene *scene, const char *name,
                                     const struct fbs_value **variable)
{
    struct fbs_suggestion nearest = {.wrong = fbs_word_of(name)};

    *variable = fbs_names_find(&scene->program.variables, nearest.wrong);
    if (*variable)
        return FBS_OK;
    fbs_names_suggest(&scene->program.variables, &nearest);
    fbs_set_error("the scene has no var '%.*s'", FBS_WORD(nearest.wrong));
    if (FBS_WITH_LISTS && strchr(name, '['))
        fbs_set_error("%s; a list is set whole", fbs_error_message());
    else if (nearest.best.length)
        fbs_set_error("%s; did you mean '%.*s'?", fbs_error_message(), FBS_WORD(nearest.best));
    fbs_escape_error();
    return FBS_ERROR_ARGUMENT;
}

bool fbs_scene_has_variable(const struct fbs_scene *scene, const char *name)
{
    return fbs_names_find(&scene->program.variables, fbs_word_of(name)) != NULL;
}

size_t fbs_scene_variable_index(const struct fbs_scene *scene, const char *name, size_t length)
{
    const struct fbs_names *variables = &scene->program.variables;
    const struct fbs_value *value = fbs_names_find(variables, (struct fbs_word){name, length});

    if (!value)
        return SIZE_MAX;
    return (size_t)((const char *)value - (const char *)variables->entries) /
           sizeof *variables->entries;
}

/* Exchanges the change's string or data with that of the place whose index is in that slot. */
static void exchange(struct fbs_runtime *runtime, struct change *change, int slot)
{
    const double *slots = &runtime->slots[change->variable->slot];

    if (change->variable->type == FBS_TYPE_STRING) {
        fbs_runtime_swap_string(runtime, (size_t)slots[slot], &change->string);
    } else if (fbs_is_compound(change->variable->type)) {
        struct fbs_data **place = &runtime->data[(size_t)slots[slot]], *former = *place;

        *place = change->data;
        change->data = former;
    }
}

/* Leaves in the change whatever is to be freed. */
static void store(struct fbs_scene *scene, struct change *change, double age, bool starting)
{
    double *slots = &scene->runtime.slots[change->variable->slot];

    memcpy(change->former, slots, sizeof change->former);
    exchange(&scene->runtime, change, FBS_VARIABLE_VALUE);
    exchange(&scene->runtime, change, FBS_VARIABLE_FROM);
    slots[FBS_VARIABLE_SET_AT] = scene->runtime.slots[FBS_SLOT_TIME] - age;
    slots[FBS_VARIABLE_WAS_SET] = true;
    fbs_retarget_variable(slots, change->variable->type, change->number, starting);
}

static void undo(struct fbs_scene *scene, struct change *change)
{
    exchange(&scene->runtime, change, FBS_VARIABLE_FROM);
    exchange(&scene->runtime, change, FBS_VARIABLE_VALUE);
    memcpy(&scene->runtime.slots[change->variable->slot], change->former, sizeof change->former);
}

static void finish_change(struct change *change)
{
    free(change->string);
    fbs_data_release(change->data);
}

static size_t keep_of(const struct fbs_scene *scene, const struct fbs_value *variable)
{
    return (size_t)scene->program.slots[variable->slot + FBS_VARIABLE_KEEP];
}

/* Takes over the item's reference. Finish the change in any case. */
static enum fbs_status prepare(const struct fbs_scene *scene, const struct fbs_value *variable,
                               struct fbs_element value, struct change *change)
{
    *change = (struct change){.variable = variable, .number = value.number, .data = value.data};
    if (fbs_is_compound(variable->type))
        return fbs_data_trim(&change->data, keep_of(scene, variable));
    if (variable->type != FBS_TYPE_STRING)
        return FBS_OK;
    change->string = fbs_duplicate(fbs_data_text(value.data));
    return change->string ? FBS_OK : FBS_ERROR_MEMORY;
}

/* A variable's value among a run's or a program's, with a reference for the caller. */
static enum fbs_status load(const struct fbs_value *variable, const double *slots,
                            char *const *strings, struct fbs_data *const *data,
                            struct fbs_element *value)
{
    *value = (struct fbs_element){slots[variable->slot + FBS_VARIABLE_TARGET], NULL};
    if (variable->type == FBS_TYPE_STRING)
        return fbs_data_create_string(strings[(size_t)value->number], &value->data);
    if (fbs_is_compound(variable->type))
        value->data = fbs_data_retain(data[(size_t)value->number]);
    return FBS_OK;
}

/* Takes over the value's reference. NULL stands for the value that the var is declared with. */
static enum fbs_status assign(void *context, const struct fbs_value *variable,
                              const struct fbs_element *value)
{
    struct transaction *transaction = context;
    const struct fbs_program *program = &transaction->scene->program;
    struct fbs_element declared;
    struct change change;

    if (!value)
        FBS_TRY(load(variable, program->slots, program->strings, program->data, &declared));

    enum fbs_status status =
        prepare(transaction->scene, variable, value ? *value : declared, &change);

    if (status == FBS_OK)
        status = FBS_RESERVE(transaction->changes, transaction->capacity, transaction->count + 1);
    if (status != FBS_OK) {
        finish_change(&change);
        return status;
    }
    store(transaction->scene, &change, 0, transaction->starting);
    transaction->changes[transaction->count++] = change;
    return FBS_OK;
}

/* Release `value->data` in any case. */
static enum fbs_status read_value(const struct fbs_scene *scene, const struct fbs_setting *setting,
                                  enum fbs_type type, struct fbs_element *value)
{
    char *text = fbs_repair_utf8(setting->value);

    *value = (struct fbs_element){0};
    if (!text)
        return FBS_ERROR_MEMORY;

    enum fbs_status status =
        fbs_is_compound(type)
            ? fbs_json_read_value(&scene->program, setting->name, type, text, value)
        : type == FBS_TYPE_STRING ? fbs_data_create_string(text, &value->data)
                                  : fbs_read_plain_value(text, type, &value->number);

    free(text);
    if (status != FBS_ERROR_ARGUMENT || fbs_is_compound(type))
        return status;

    bool comma = type == FBS_TYPE_NUMBER && strchr(setting->value, ',');

    fbs_set_error("the var '%s' takes a %s, not '%.64s'%s", setting->name,
                  type == FBS_TYPE_COLOR ? "colour" : "number", setting->value,
                  comma ? "; for a decimal comma, write a point" : "");
    fbs_escape_error();
    return FBS_ERROR_ARGUMENT;
}

/* Replaces `value`, an item, with the variable's list that ends in it. */
static enum fbs_status extend(const struct fbs_scene *scene, const struct fbs_value *variable,
                              const char *name, struct fbs_element *value)
{
    const struct fbs_runtime *runtime = &scene->runtime;
    struct fbs_element item = *value;

    *value = (struct fbs_element){0};

    enum fbs_status status = fbs_data_push(runtime->data[(size_t)runtime->slots[variable->slot]],
                                           item, keep_of(scene, variable), &value->data);

    if (status == FBS_ERROR_LIMIT)
        fbs_set_error("%s: %s; keep= on the var drops the oldest items", name, fbs_error_message());
    return status;
}

static enum fbs_status apply(struct transaction *transaction, const struct fbs_setting *setting,
                             bool push)
{
    const struct fbs_scene *scene = transaction->scene;
    const struct fbs_schema *schemas = scene->program.schemas;
    const struct fbs_value *variable;
    char spare[FBS_TYPE_NAME_SIZE];
    struct fbs_element value;

    FBS_TRY(find_variable(scene, setting->name, &variable));
    if (push && !fbs_is_list(schemas, variable->type))
        return fbs_fail(FBS_ERROR_ARGUMENT, "push takes a list, but the var '%s' is %s; use set",
                        setting->name, fbs_describe_type(schemas, variable->type, spare));

    enum fbs_status status =
        read_value(scene, setting,
                   push ? fbs_schema_of(schemas, variable->type)->item : variable->type, &value);

    if (status == FBS_OK && push)
        status = extend(scene, variable, setting->name, &value);
    if (status == FBS_OK)
        return assign(transaction, variable, &value);
    fbs_data_release(value.data);
    return status;
}

/* Nothing is stored until the run has ended, so all the handlers see the same values. */
static enum fbs_status run_handlers(struct transaction *transaction,
                                    const struct fbs_trigger *trigger)
{
    struct fbs_scene *scene = transaction->scene;
    const struct fbs_names *variables = &scene->program.variables;
    struct fbs_query query = {.trigger = trigger};
    struct fbs_canvas *canvas;

    query.assignments = fbs_allocate(variables->count, sizeof *query.assignments);
    if (!query.assignments)
        return FBS_ERROR_MEMORY;

    enum fbs_status status = fbs_canvas_create(1, 1, &canvas);

    if (status == FBS_OK)
        status = fbs_evaluate_query(&scene->runtime, &query, trigger->shown, canvas);
    for (size_t i = 0; i < variables->count; i++) {
        const struct fbs_assignment *assignment = &query.assignments[i];

        if (status == FBS_OK && assignment->made)
            status = assign(transaction, &variables->entries[i].value, &assignment->value);
        else
            fbs_data_release(assignment->value.data);
    }
    fbs_canvas_destroy(canvas);
    free(query.assignments);
    return status;
}

enum fbs_status fbs_scene_update(struct fbs_scene *scene, const struct fbs_update *update,
                                 enum fbs_status (*approve)(void *context), void *context)
{
    struct transaction transaction = {.scene = scene,
                                      .starting = update->starting || !scene->runtime.started};
    enum fbs_status status = FBS_OK;

    if (update->trigger && scene->program.used.handlers > 0)
        status = run_handlers(&transaction, update->trigger);
    if (status == FBS_OK && update->json)
        status = fbs_json_read_variables(&scene->program, update->json_name, update->json, assign,
                                         &transaction);
    for (size_t i = 0; i < update->count && status == FBS_OK; i++)
        status = apply(&transaction, &update->settings[i], update->push);
    if (status == FBS_OK && approve && (!update->trigger || transaction.count > 0))
        status = approve(context);
    while (transaction.count > 0) {
        struct change *change = &transaction.changes[--transaction.count];

        if (status != FBS_OK)
            undo(scene, change);
        finish_change(change);
    }
    free(transaction.changes);
    return status;
}

enum fbs_status fbs_scene_set_all(struct fbs_scene *scene, const struct fbs_setting *settings,
                                  size_t count)
{
    fbs_scene_recheck_images(scene);
    return fbs_scene_update(scene, &(struct fbs_update){.settings = settings, .count = count}, NULL,
                            NULL);
}

void fbs_scene_recheck_images(struct fbs_scene *scene)
{
    scene->images.set_count++;
}

enum fbs_status fbs_scene_set(struct fbs_scene *scene, const char *name, const char *value)
{
    return fbs_scene_set_all(scene, &(struct fbs_setting){name, value}, 1);
}

static enum fbs_status get_json(const struct fbs_scene *scene, enum fbs_type type,
                                struct fbs_data *data, char **value)
{
    struct fbs_buffer json = {0};
    enum fbs_status status =
        fbs_json_write(&scene->program, type, (struct fbs_element){.data = data}, &json);

    if (status == FBS_OK)
        *value = json.bytes;
    else
        free(json.bytes);
    return status;
}

enum fbs_status fbs_scene_get(const struct fbs_scene *scene, const char *name, char **value)
{
    const struct fbs_value *variable;
    char text[FBS_FORMATTED_SIZE];

    *value = NULL;
    FBS_TRY(find_variable(scene, name, &variable));

    double held = scene->runtime.slots[variable->slot + FBS_VARIABLE_TARGET];

    if (fbs_is_compound(variable->type))
        return get_json(scene, variable->type, scene->runtime.data[(size_t)held], value);
    if (variable->type == FBS_TYPE_NUMBER)
        fbs_format_number(text, held, (struct fbs_number_format){0});
    else if (variable->type == FBS_TYPE_COLOR)
        fbs_format_color(text, held);
    *value = fbs_duplicate(variable->type == FBS_TYPE_STRING ? scene->runtime.strings[(size_t)held]
                                                             : text);
    return *value ? FBS_OK : FBS_ERROR_MEMORY;
}

static bool was_set(const struct fbs_scene *scene, const struct fbs_value *variable)
{
    return variable && scene->runtime.slots[variable->slot + FBS_VARIABLE_WAS_SET] != 0;
}

bool fbs_scene_was_set(const struct fbs_scene *scene, const char *name)
{
    return was_set(scene, fbs_names_find(&scene->program.variables, fbs_word_of(name)));
}

enum fbs_status fbs_scene_check_setting(const struct fbs_scene *scene,
                                        const struct fbs_setting *setting)
{
    const struct fbs_value *variable;
    struct fbs_element value;

    FBS_TRY(find_variable(scene, setting->name, &variable));

    enum fbs_status status = read_value(scene, setting, variable->type, &value);

    fbs_data_release(value.data);
    return status;
}

enum fbs_status fbs_scene_each_setting(const struct fbs_scene *scene, fbs_setting_visitor *visit,
                                       void *context)
{
    enum fbs_status status = FBS_OK;
    struct fbs_buffer name = {0};

    for (size_t i = 0; i < scene->program.variables.count && status == FBS_OK; i++) {
        const struct fbs_name *variable = &scene->program.variables.entries[i];
        char *value = NULL;

        if (!was_set(scene, &variable->value))
            continue;
        name.size = 0;
        status = fbs_buffer_add(&name, variable->word.text, variable->word.length);
        if (status == FBS_OK)
            status = fbs_scene_get(scene, name.bytes, &value);
        if (status == FBS_OK)
            status = visit(context, &(struct fbs_setting){name.bytes, value});
        free(value);
    }
    free(name.bytes);
    return status;
}

static enum fbs_status inherit_variable(struct fbs_scene *scene, const struct fbs_value *variable,
                                        const struct fbs_scene *old, const struct fbs_value *former)
{
    const struct fbs_runtime *run = &old->runtime;
    struct fbs_program_type from = {old->program.schemas, former->type};
    struct fbs_program_type to = {scene->program.schemas, variable->type};
    const double *slots = &run->slots[former->slot];
    struct fbs_element value, converted;
    struct change change;

    if (slots[FBS_VARIABLE_WAS_SET] == 0 || !fbs_types_match(from, to))
        return FBS_OK;
    FBS_TRY(load(former, run->slots, run->strings, run->data, &value));

    enum fbs_status status = fbs_convert_item(value, from, to, &converted);

    fbs_data_release(value.data);
    if (status != FBS_OK) {
        fbs_data_release(converted.data);
        return status;
    }
    if ((status = prepare(scene, variable, converted, &change)) == FBS_OK)
        store(scene, &change, run->slots[FBS_SLOT_TIME] - slots[FBS_VARIABLE_SET_AT], true);
    finish_change(&change);
    return status;
}

enum fbs_status fbs_scene_inherit(struct fbs_scene *scene, const struct fbs_scene *old)
{
    for (size_t i = 0; i < old->program.variables.count; i++) {
        const struct fbs_name *name = &old->program.variables.entries[i];
        const struct fbs_value *variable = fbs_names_find(&scene->program.variables, name->word);

        if (variable)
            FBS_TRY(inherit_variable(scene, variable, old, &name->value));
    }
    return FBS_OK;
}
