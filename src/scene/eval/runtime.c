#include "scene/eval/runtime.h"

#include "base/memory.h"

enum fbs_status fbs_runtime_grow(struct fbs_runtime *runtime)
{
    const struct fbs_program *program = runtime->program;
    const struct fbs_program_counts *needed = &program->used;
    struct fbs_program_counts *capacity = &runtime->capacity;

    FBS_TRY(FBS_RESERVE(runtime->slots, capacity->slots, needed->slots));
    FBS_TRY(FBS_RESERVE(runtime->strings, capacity->strings, needed->strings));
    FBS_TRY(FBS_RESERVE(runtime->data, capacity->data, needed->data));
    FBS_TRY(FBS_RESERVE(runtime->gradients, capacity->shaders, needed->shaders));
    FBS_TRY(FBS_RESERVE(runtime->formatted, capacity->segments, needed->segments));
    FBS_TRY(FBS_RESERVE(runtime->dashes, capacity->dashes, needed->dashes));
    FBS_TRY(FBS_RESERVE(runtime->statement, capacity->computed_bytes,
                        needed->computed_bytes + FBS_CODE_PADDING));
    for (size_t i = runtime->used.slots; i < needed->slots; i++)
        runtime->slots[i] = program->slots[i];
    for (size_t i = runtime->used.strings; i < needed->strings; i++)
        runtime->strings[i] = program->strings[i];
    for (size_t i = runtime->used.data; i < needed->data; i++)
        runtime->data[i] = fbs_data_retain(program->data[i]);
    for (size_t i = runtime->used.shaders; i < needed->shaders; i++)
        runtime->gradients[i].shader = NULL;
    for (size_t i = runtime->used.segments; i < needed->segments; i++)
        runtime->formatted[i].text[0] = '\0';
    runtime->used = *needed;
    return FBS_OK;
}

void fbs_runtime_swap_string(struct fbs_runtime *runtime, size_t index, char **string)
{
    char *initial = runtime->program->strings[index], *old = runtime->strings[index];

    runtime->strings[index] = *string ? *string : initial;
    *string = old == initial ? NULL : old;
}

enum fbs_status fbs_runtime_set_string(struct fbs_runtime *runtime, size_t index, const char *text)
{
    if (strcmp(text, runtime->strings[index]) == 0)
        return FBS_OK;

    char *copy = fbs_duplicate(text);

    if (!copy)
        return FBS_ERROR_MEMORY;
    fbs_runtime_swap_string(runtime, index, &copy);
    free(copy);
    return FBS_OK;
}

void fbs_runtime_put_data(struct fbs_runtime *runtime, size_t index, struct fbs_data *data)
{
    fbs_data_release(runtime->data[index]);
    runtime->data[index] = data;
}

void fbs_runtime_truncate(struct fbs_runtime *runtime, const struct fbs_program_counts *kept)
{
    for (size_t i = kept->strings; i < runtime->used.strings; i++)
        if (runtime->strings[i] != runtime->program->strings[i])
            free(runtime->strings[i]);
    for (size_t i = kept->data; i < runtime->used.data; i++)
        fbs_data_release(runtime->data[i]);
    for (size_t i = kept->shaders; i < runtime->used.shaders; i++)
        fbs_shader_release(runtime->gradients[i].shader);
    for (int i = 0; i < runtime->warnings; i++)
        if (runtime->warned[i] >= kept->positions)
            runtime->warned[i] = UINT32_MAX;
    /* Its keys number the fonts, and those numbers will be used again. */
    if (kept->fonts < runtime->used.fonts)
        fbs_cache_finish(&runtime->layouts);
    runtime->used = *kept;
}

void fbs_runtime_finish(struct fbs_runtime *runtime)
{
    fbs_runtime_truncate(runtime, &(struct fbs_program_counts){0});
    fbs_cache_finish(&runtime->layouts);
    fbs_cache_finish(&runtime->qr_codes);
    fbs_font_store_finish(&runtime->fonts);
    free(runtime->slots);
    free(runtime->strings);
    free(runtime->data);
    free(runtime->points);
    free(runtime->gradients);
    free(runtime->formatted);
    free(runtime->dashes);
    free(runtime->statement);
    free(runtime->scratch.bytes);
}
