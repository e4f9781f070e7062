/* A scene joins a program to the state of its run: loading, appending, drawing, destroying. */
#include <string.h>

#include "base/memory.h"
#include "scene/compile/reader.h"
#include "scene/eval/clock.h"
#include "scene/eval/evaluate.h"
#include "scene/internal.h"
#include "scene/loading.h"
#include "scene/scene.h"

/* The output that a scene with no size of its own is expected on, until it is drawn. */
#define USUAL_SCREEN ((struct fbs_box){0, 0, 640, 480})

static void save_checkpoint(const struct fbs_scene *scene, struct fbs_checkpoint *checkpoint)
{
    const struct fbs_program *program = &scene->program;

    *checkpoint = (struct fbs_checkpoint){program->used,
                                          program->sources.count,
                                          scene->scope.names.count,
                                          program->variables.count,
                                          scene->scope.components.count,
                                          scene->scope.defaults};
}

static void restore_checkpoint(struct fbs_scene *scene, const struct fbs_checkpoint *checkpoint)
{
    fbs_runtime_truncate(&scene->runtime, &checkpoint->used);
    fbs_program_truncate(&scene->program, &checkpoint->used);
    /* Names point into the sources, so they go first. */
    fbs_names_truncate(&scene->scope.names, checkpoint->names);
    fbs_names_truncate(&scene->scope.components, checkpoint->components);
    fbs_names_truncate(&scene->program.variables, checkpoint->variables);
    fbs_sources_truncate(&scene->program.sources, checkpoint->sources);
    scene->scope.defaults = checkpoint->defaults;
}

void fbs_scene_destroy(struct fbs_scene *scene)
{
    if (!scene)
        return;
    fbs_runtime_finish(&scene->runtime);
    fbs_names_finish(&scene->scope.names);
    fbs_names_finish(&scene->scope.components);
    fbs_program_finish(&scene->program);
    fbs_image_store_finish(&scene->images);
    free(scene);
}

/* For a failure outside the compiler, which reports its own. */
static enum fbs_status report(const struct fbs_scene_source *source, enum fbs_status status)
{
    if (status != FBS_OK && source->on_error)
        source->on_error(fbs_error_message(), source->context);
    return status;
}

static enum fbs_status compile(struct fbs_scene *scene, const struct fbs_scene_source *source,
                               bool appending)
{
    FBS_TRY(fbs_compile(&scene->program, &scene->scope, &scene->images, source, appending));
    return report(source, fbs_runtime_grow(&scene->runtime));
}

static enum fbs_status load(struct fbs_scene *scene, const struct fbs_scene_source *source)
{
    scene->runtime = (struct fbs_runtime){.program = &scene->program, .images = &scene->images};
    scene->images.background = source->background;
    FBS_TRY(report(source, fbs_program_init(&scene->program)));
    FBS_TRY(compile(scene, source, false));
    save_checkpoint(scene, &scene->loaded);
    scene->before_append = scene->loaded;
    return FBS_OK;
}

enum fbs_status fbs_scene_read(const struct fbs_scene_source *source, struct fbs_scene **scene)
{
    *scene = fbs_allocate(1, sizeof **scene);

    enum fbs_status status = *scene ? load(*scene, source) : report(source, FBS_ERROR_MEMORY);

    if (status != FBS_OK) {
        fbs_scene_destroy(*scene);
        *scene = NULL;
    }
    return status;
}

static enum fbs_status read_with_images(const struct fbs_scene_source *source,
                                        struct fbs_scene **scene)
{
    struct fbs_box screen = USUAL_SCREEN;

    FBS_TRY(fbs_scene_read(source, scene));
    fbs_scene_size(*scene, &screen.x1, &screen.y1);

    enum fbs_status status = fbs_scene_load_images(*scene, screen, NULL);

    if (status != FBS_OK) {
        fbs_scene_destroy(*scene);
        *scene = NULL;
    }
    return status;
}

enum fbs_status fbs_scene_load(const char *path, struct fbs_scene **scene)
{
    return read_with_images(&(struct fbs_scene_source){.name = path}, scene);
}

enum fbs_status fbs_scene_parse(const char *text, size_t size, const char *name,
                                struct fbs_scene **scene)
{
    struct fbs_scene_source source = {
        .name = name ? name : "<text>", .text = size ? text : "", .size = size};

    return read_with_images(&source, scene);
}

enum fbs_status fbs_scene_append(struct fbs_scene *scene, const char *text, const char *name,
                                 struct fbs_cancel_check *cancel)
{
    struct fbs_scene_source source = {
        .name = name, .text = text, .size = strlen(text), .cancel = cancel};
    struct fbs_checkpoint before;

    save_checkpoint(scene, &before);

    enum fbs_status status = compile(scene, &source, true);

    if (status == FBS_OK)
        scene->before_append = before;
    else
        restore_checkpoint(scene, &before);
    return status;
}

void fbs_scene_drop_appended(struct fbs_scene *scene, bool only_last)
{
    if (!only_last)
        scene->before_append = scene->loaded;
    restore_checkpoint(scene, &scene->before_append);
}

const char *fbs_scene_file(const struct fbs_scene *scene, size_t index)
{
    if (index < scene->program.used.files)
        return scene->program.files[index];
    index -= scene->program.used.files;
    return index < scene->images.files.count ? scene->images.files.entries[index]->key : NULL;
}

uint64_t fbs_scene_files_version(const struct fbs_scene *scene)
{
    return scene->images.files.version;
}

bool fbs_scene_size(const struct fbs_scene *scene, int *width, int *height)
{
    if (scene->program.width == 0)
        return false;
    *width = fbs_ceil(scene->program.width);
    *height = fbs_ceil(scene->program.height);
    return true;
}

void fbs_scene_set_time(struct fbs_scene *scene, double seconds)
{
    scene->runtime.slots[FBS_SLOT_TIME] = seconds;
    scene->runtime.started = true;
}

void fbs_scene_set_clock(struct fbs_scene *scene, const struct tm *clock)
{
    scene->runtime.clock_fixed = clock != NULL;
    if (clock)
        fbs_fix_clock(&scene->runtime, clock);
}

void fbs_scene_shift_clock(struct fbs_scene *scene, double seconds)
{
    scene->runtime.clock_shift = seconds;
}

enum fbs_status fbs_scene_draw(struct fbs_scene *scene, struct fbs_canvas *canvas)
{
    return fbs_evaluate(&scene->runtime, canvas);
}

enum fbs_status fbs_scene_draw_over(struct fbs_scene *scene, struct fbs_canvas *canvas)
{
    scene->runtime.keeps_picture = true;

    enum fbs_status status = fbs_evaluate(&scene->runtime, canvas);

    scene->runtime.keeps_picture = false;
    return status;
}

enum fbs_motion fbs_scene_motion(const struct fbs_scene *scene)
{
    return scene->runtime.used_time ? FBS_MOTION_TIME : scene->runtime.clock_motion;
}

void fbs_scene_take_every_branch(struct fbs_scene *scene, bool first_choices)
{
    scene->runtime.every_branch = true;
    scene->runtime.first_choices = first_choices;
}
