#include "scene/eval/lists.h"

#include <string.h>

#include "base/feature.h"
#include "base/memory.h"

#define ALLOCATION_STEPS 8
#define BYTES_PER_STEP 16

static enum fbs_status get_string(struct fbs_runtime *runtime, size_t place,
                                  const struct fbs_element *item, int64_t *steps)
{
    const char *text = fbs_data_text(item ? item->data : NULL);

    *steps += ALLOCATION_STEPS + (int64_t)(strlen(text) / BYTES_PER_STEP);
    return fbs_runtime_set_string(runtime, place, text);
}

static enum fbs_status append(struct fbs_runtime *runtime, enum fbs_list_op op, size_t place,
                              const struct fbs_data *list, double value, int64_t *steps)
{
    struct fbs_element item = {0};
    struct fbs_data *longer;

    *steps += ALLOCATION_STEPS;
    if (op == FBS_LIST_APPEND_STRING) {
        FBS_TRY(fbs_data_create_string(runtime->strings[(size_t)value], &item.data));
        *steps += item.data->bytes / BYTES_PER_STEP;
    } else if (op == FBS_LIST_APPEND_DATA) {
        item.data = fbs_data_retain(runtime->data[(size_t)value]);
    } else {
        item.number = value;
    }
    FBS_TRY(fbs_data_push(list, item, 0, &longer));
    fbs_runtime_put_data(runtime, place, longer);
    return FBS_OK;
}

enum fbs_status fbs_run_list_op(struct fbs_runtime *runtime,
                                const struct fbs_instruction *instruction, int64_t *steps)
{
    FBS_NEEDS(LISTS);

    enum fbs_list_op op = instruction->kind;
    double *result = &runtime->slots[instruction->arguments[0]];
    size_t first = (size_t)runtime->slots[instruction->arguments[1]];
    double second = runtime->slots[instruction->arguments[2]];

    if (op == FBS_LIST_STRING_LENGTH) {
        *result = fbs_count_characters(runtime->strings[first]);
        *steps += (int64_t)*result / BYTES_PER_STEP;
        return FBS_OK;
    }
    if (op >= FBS_LIST_LENGTH) {
        *result = fbs_aggregate(op, runtime->data[first]);
        return FBS_OK;
    }
    if (op >= FBS_LIST_APPEND_NUMBER)
        return append(runtime, op, (size_t)*result, runtime->data[first], second, steps);

    const struct fbs_element *item = fbs_data_item(runtime->data[first], second);

    if (op == FBS_LIST_GET_STRING)
        return get_string(runtime, (size_t)*result, item, steps);
    if (op == FBS_LIST_GET_NUMBER)
        *result = item ? item->number : 0;
    else
        fbs_runtime_put_data(
            runtime, (size_t)*result,
            fbs_data_retain(item ? item->data : runtime->program->data[(size_t)*result]));
    return FBS_OK;
}
