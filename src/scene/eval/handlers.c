#include "scene/eval/handlers.h"

#include <string.h>

#include "scene/key_names.h"

#define BYTES_PER_STEP 16

bool fbs_test_input(const struct fbs_runtime *runtime, const struct fbs_instruction *test,
                    const char *name)
{
    const struct fbs_trigger *trigger = runtime->query ? runtime->query->trigger : NULL;

    if (test->op == FBS_OP_IS_PRESSED) {
        for (size_t i = 0; runtime->presses && i < FBS_MAX_PRESSES; i++)
            if (runtime->presses->names[i] && strcmp(runtime->presses->names[i], name) == 0)
                return true;
        return false;
    }
    if (!trigger || trigger->kind != test->kind)
        return false;
    return trigger->kind == FBS_TRIGGER_KEY ? fbs_is_same_key(trigger->name, name)
                                            : strcmp(trigger->name, name) == 0;
}

/* A variable's value must be one that `get` can print and `set` can read again. */
static bool is_finite(struct fbs_element value)
{
    for (size_t i = 0; value.data && i < value.data->count; i++)
        if (!is_finite(value.data->items[i]))
            return false;
    return isfinite(value.number);
}

enum fbs_status fbs_note_assignment(struct fbs_runtime *runtime,
                                    const struct fbs_instruction *statement, int64_t *steps)
{
    const struct fbs_name *variable = &runtime->program->variables.entries[statement->set.variable];
    struct fbs_assignment *assignment = &runtime->query->assignments[statement->set.variable];
    struct fbs_element value = {runtime->slots[statement->set.slot], NULL};

    if (variable->value.type == FBS_TYPE_STRING)
        FBS_TRY(fbs_data_create_string(runtime->strings[(size_t)value.number], &value.data));
    else if (fbs_is_compound(variable->value.type))
        value.data = fbs_data_retain(runtime->data[(size_t)value.number]);
    *steps += value.data ? value.data->bytes / BYTES_PER_STEP : 0;
    fbs_data_release(assignment->value.data);
    *assignment = (struct fbs_assignment){true, value};
    if (!is_finite(value))
        return fbs_fail(FBS_ERROR_RANGE, "the value for the var '%.*s' is not finite",
                        FBS_WORD(variable->word));
    return FBS_OK;
}
