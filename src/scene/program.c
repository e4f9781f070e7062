#include "scene/program.h"

#include "base/memory.h"
#include "scene/images/file.h"

enum fbs_status fbs_program_init(struct fbs_program *program)
{
    program->slots = fbs_allocate(FBS_BUILT_IN_SLOTS, sizeof *program->slots);
    program->used.slots = program->capacity.slots = FBS_BUILT_IN_SLOTS;
    return program->slots ? FBS_OK : FBS_ERROR_MEMORY;
}

void fbs_program_truncate(struct fbs_program *program, const struct fbs_program_counts *kept)
{
    for (size_t i = kept->strings; i < program->used.strings; i++)
        free(program->strings[i]);
    for (size_t i = kept->data; i < program->used.data; i++)
        fbs_data_release(program->data[i]);
    for (size_t i = kept->schemas; i < program->used.schemas; i++)
        fbs_schema_finish(&program->schemas[i]);
    for (size_t i = kept->files; i < program->used.files; i++)
        free(program->files[i]);
    for (size_t i = kept->paths; i < program->used.paths; i++)
        fbs_path_release(program->paths[i]);
    for (size_t i = kept->shaders; i < program->used.shaders; i++)
        fbs_shader_release(program->shaders[i]);
    for (size_t i = kept->images; i < program->used.images; i++)
        fbs_image_file_release(program->images[i].file);
    for (size_t i = kept->fonts; i < program->used.fonts; i++) {
        fbs_font_destroy(program->fonts[i].font);
        free(program->fonts[i].path);
    }
    program->used = *kept;
}

void fbs_program_finish(struct fbs_program *program)
{
    fbs_program_truncate(program, &(struct fbs_program_counts){0});
    fbs_names_finish(&program->variables);
    fbs_sources_truncate(&program->sources, 0);
    free(program->sources.list);
    free(program->code);
    free(program->slots);
    free(program->strings);
    free(program->data);
    free(program->schemas);
    free(program->styles);
    free(program->paths);
    free(program->shaders);
    free(program->files);
    free(program->segments);
    free(program->images);
    free(program->fonts);
}
