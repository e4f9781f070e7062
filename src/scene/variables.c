/* Variables, as they are set and read from outside. Such values are data, and never evaluated. */
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "scene/colors.h"
#include "scene/internal.h"
#include "scene/scene.h"

/* A value that has been checked, so that storing it cannot fail. */
struct change {
    const struct fbs_value *variable;
    double number;
    char *string;
    double former[FBS_VARIABLE_SLOTS];
};

static struct fbs_word word_of(const char *text)
{
    return (struct fbs_word){text, strlen(text)};
}

static enum fbs_status find_variable(const struct fbs_scene *scene, const char *name,
                                     const struct fbs_value **variable)
{
    struct fbs_suggestion nearest = {.wrong = word_of(name)};

    *variable = fbs_names_find(&scene->program.variables, nearest.wrong);
    if (*variable)
        return FBS_OK;
    fbs_names_suggest(&scene->program.variables, &nearest);
    fbs_set_error("the scene has no var '%.*s'", FBS_WORD(nearest.wrong));
    if (nearest.best.length)
        fbs_set_error("%s; did you mean '%.*s'?", fbs_error_message(), FBS_WORD(nearest.best));
    fbs_escape_error();
    return FBS_ERROR_ARGUMENT;
}

bool fbs_scene_has_variable(const struct fbs_scene *scene, const char *name)
{
    return fbs_names_find(&scene->program.variables, word_of(name)) != NULL;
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

static bool read_plain_value(char *text, enum fbs_type type, double *value)
{
    size_t length = fbs_normalize_punctuation(text);

    while (length > 0 && strchr(" \t\r\n", text[length - 1]))
        text[--length] = '\0';
    text += strspn(text, " \t");
    if (type == FBS_TYPE_COLOR)
        return *text == '#' ? fbs_color_from_hex(word_of(text + 1), value)
                            : fbs_color_from_name(word_of(text), value);

    const char *end = fbs_scan_number(text, value);

    return end && *end == '\0' && isfinite(*value);
}

static enum fbs_status prepare(const struct fbs_scene *scene, const struct fbs_setting *setting,
                               struct change *change)
{
    FBS_TRY(find_variable(scene, setting->name, &change->variable));
    change->string = fbs_repair_utf8(setting->value);
    if (!change->string)
        return FBS_ERROR_MEMORY;

    enum fbs_type type = change->variable->type;

    if (type == FBS_TYPE_STRING || read_plain_value(change->string, type, &change->number))
        return FBS_OK;

    bool comma = type == FBS_TYPE_NUMBER && strchr(setting->value, ',');

    fbs_set_error("the var '%s' takes a %s, not '%.64s'%s", setting->name,
                  type == FBS_TYPE_COLOR ? "colour" : "number", setting->value,
                  comma ? "; for a decimal comma, write a point" : "");
    fbs_escape_error();
    return FBS_ERROR_ARGUMENT;
}

/* Leaves in `change->string` whatever is to be freed. */
static void store(struct fbs_scene *scene, struct change *change, double age)
{
    double *slots = &scene->runtime.slots[change->variable->slot];

    memcpy(change->former, slots, sizeof change->former);
    if (change->variable->type == FBS_TYPE_STRING)
        fbs_runtime_swap_string(&scene->runtime, (size_t)slots[FBS_VARIABLE_VALUE],
                                &change->string);
    else
        slots[FBS_VARIABLE_VALUE] = change->number;
    slots[FBS_VARIABLE_SET_AT] = scene->runtime.slots[FBS_SLOT_TIME] - age;
    slots[FBS_VARIABLE_WAS_SET] = true;
}

/* Storing it again swaps the strings back. */
static void undo(struct fbs_scene *scene, struct change *change)
{
    struct change stored = *change;

    store(scene, change, 0);
    memcpy(&scene->runtime.slots[change->variable->slot], stored.former, sizeof stored.former);
}

enum fbs_status fbs_scene_set_if_approved(struct fbs_scene *scene,
                                          const struct fbs_setting *settings, size_t count,
                                          enum fbs_status (*approve)(void *context), void *context)
{
    struct change *changes = fbs_allocate(count, sizeof *changes);
    enum fbs_status status = FBS_OK;
    size_t stored = 0;

    if (!changes)
        return FBS_ERROR_MEMORY;
    for (size_t i = 0; i < count && status == FBS_OK; i++)
        status = prepare(scene, &settings[i], &changes[i]);
    while (status == FBS_OK && stored < count)
        store(scene, &changes[stored++], 0);
    if (status == FBS_OK && approve)
        status = approve(context);
    while (status != FBS_OK && stored > 0)
        undo(scene, &changes[--stored]);
    for (size_t i = 0; i < count; i++)
        free(changes[i].string);
    free(changes);
    return status;
}

enum fbs_status fbs_scene_set_all(struct fbs_scene *scene, const struct fbs_setting *settings,
                                  size_t count)
{
    fbs_scene_recheck_images(scene);
    return fbs_scene_set_if_approved(scene, settings, count, NULL, NULL);
}

void fbs_scene_recheck_images(struct fbs_scene *scene)
{
    scene->images.set_count++;
}

enum fbs_status fbs_scene_set(struct fbs_scene *scene, const char *name, const char *value)
{
    return fbs_scene_set_all(scene, &(struct fbs_setting){name, value}, 1);
}

enum fbs_status fbs_scene_get(const struct fbs_scene *scene, const char *name, char **value)
{
    const struct fbs_value *variable;
    char text[FBS_FORMATTED_SIZE];

    *value = NULL;
    FBS_TRY(find_variable(scene, name, &variable));

    double held = scene->runtime.slots[variable->slot];

    if (variable->type == FBS_TYPE_NUMBER)
        fbs_format_number(text, held, (struct fbs_number_format){0});
    else if (variable->type == FBS_TYPE_COLOR)
        fbs_format_color(text, held);
    *value = fbs_duplicate(variable->type == FBS_TYPE_STRING ? scene->runtime.strings[(size_t)held]
                                                             : text);
    return *value ? FBS_OK : FBS_ERROR_MEMORY;
}

enum fbs_status fbs_scene_inherit(struct fbs_scene *scene, const struct fbs_scene *old)
{
    for (size_t i = 0; i < old->program.variables.count; i++) {
        const struct fbs_name *name = &old->program.variables.entries[i];
        const double *slots = &old->runtime.slots[name->value.slot];
        struct change change = {.variable = fbs_names_find(&scene->program.variables, name->word),
                                .number = slots[FBS_VARIABLE_VALUE]};

        if (slots[FBS_VARIABLE_WAS_SET] == 0 || !change.variable ||
            change.variable->type != name->value.type)
            continue;
        if (name->value.type == FBS_TYPE_STRING) {
            change.string = fbs_duplicate(old->runtime.strings[(size_t)change.number]);
            if (!change.string)
                return FBS_ERROR_MEMORY;
        }
        store(scene, &change, old->runtime.slots[FBS_SLOT_TIME] - slots[FBS_VARIABLE_SET_AT]);
        free(change.string);
    }
    return FBS_OK;
}
