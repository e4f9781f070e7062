/* A scene's life: loading, appending, and its end. */
#include <string.h>

#include "base/color.h"
#include "scene/parser.h"

static void save_checkpoint(const struct fbs_scene *scene, struct fbs_checkpoint *checkpoint)
{
    *checkpoint = (struct fbs_checkpoint){scene->used, scene->sources.count, scene->names.count,
                                          scene->variables.count, scene->defaults};
}

static void restore_checkpoint(struct fbs_scene *scene, const struct fbs_checkpoint *checkpoint)
{
    const struct fbs_extent *kept = &checkpoint->used;

    for (size_t i = kept->strings; i < scene->used.strings; i++)
        free(scene->strings[i]);
    for (size_t i = kept->files; i < scene->used.files; i++)
        free(scene->files[i]);
    for (size_t i = kept->paths; i < scene->used.paths; i++)
        fbs_path_release(scene->paths[i]);
    for (size_t i = kept->shaders; i < scene->used.shaders; i++)
        fbs_shader_release(scene->shaders[i]);
    for (size_t i = kept->images; i < scene->used.images; i++)
        fbs_image_release(scene->images[i]);
    for (size_t i = kept->fonts; i < scene->used.fonts; i++) {
        fbs_font_destroy(scene->fonts[i].font);
        free(scene->fonts[i].path);
        /* Its keys number the fonts, and this number will be used again. */
        fbs_cache_finish(&scene->layout_cache);
    }
    /* Names point into the sources, so they go first. */
    fbs_names_truncate(&scene->names, checkpoint->names);
    fbs_names_truncate(&scene->variables, checkpoint->variables);
    fbs_sources_truncate(&scene->sources, checkpoint->sources);
    scene->used = *kept;
    scene->defaults = checkpoint->defaults;
}

void fbs_scene_destroy(struct fbs_scene *scene)
{
    static const struct fbs_checkpoint nothing;

    if (!scene)
        return;
    restore_checkpoint(scene, &nothing);
    fbs_names_finish(&scene->names);
    fbs_names_finish(&scene->variables);
    free(scene->sources.list);
    free(scene->code);
    free(scene->slots);
    free(scene->looks);
    free(scene->strings);
    free(scene->paths);
    free(scene->shaders);
    free(scene->files);
    free(scene->pieces);
    free(scene->images);
    free(scene->fonts);
    free(scene->scratch.bytes);
    fbs_cache_finish(&scene->image_cache);
    free(scene);
}

static struct fbs_scene *create_scene(void)
{
    struct fbs_scene *scene = fbs_allocate(1, sizeof *scene);

    if (!scene)
        return NULL;
    scene->slots = fbs_allocate(FBS_BUILT_IN_SLOTS, sizeof *scene->slots);
    if (!scene->slots) {
        free(scene);
        return NULL;
    }
    scene->used.slots = scene->capacity.slots = FBS_BUILT_IN_SLOTS;
    scene->background = FBS_OPAQUE;
    return scene;
}

enum fbs_status fbs_scene_read(const struct fbs_scene_source *source, struct fbs_scene **scene)
{
    *scene = create_scene();
    if (!*scene) {
        if (source->on_error)
            source->on_error(fbs_error_message(), source->context);
        return FBS_ERROR_MEMORY;
    }

    enum fbs_status status = fbs_read_scene(*scene, source, false);

    if (status != FBS_OK) {
        fbs_scene_destroy(*scene);
        *scene = NULL;
        return status;
    }
    save_checkpoint(*scene, &(*scene)->loaded);
    (*scene)->before_append = (*scene)->loaded;
    return FBS_OK;
}

enum fbs_status fbs_scene_load(const char *path, struct fbs_scene **scene)
{
    return fbs_scene_read(&(struct fbs_scene_source){.name = path}, scene);
}

enum fbs_status fbs_scene_parse(const char *text, size_t size, const char *name,
                                struct fbs_scene **scene)
{
    struct fbs_scene_source source = {
        .name = name ? name : "<text>", .text = size ? text : "", .size = size};

    return fbs_scene_read(&source, scene);
}

enum fbs_status fbs_scene_append(struct fbs_scene *scene, const char *text, const char *name,
                                 struct fbs_cancel_check *cancel)
{
    struct fbs_scene_source source = {
        .name = name, .text = text, .size = strlen(text), .cancel = cancel};
    struct fbs_checkpoint before;

    save_checkpoint(scene, &before);

    enum fbs_status status = fbs_read_scene(scene, &source, true);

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
    if (index < scene->used.files)
        return scene->files[index];
    index -= scene->used.files;
    return index < scene->image_cache.count ? scene->image_cache.entries[index].key : NULL;
}

uint64_t fbs_scene_files_version(const struct fbs_scene *scene)
{
    return scene->image_cache.version;
}

bool fbs_scene_size(const struct fbs_scene *scene, int *width, int *height)
{
    if (scene->width == 0)
        return false;
    *width = fbs_ceil(scene->width);
    *height = fbs_ceil(scene->height);
    return true;
}

enum fbs_motion fbs_scene_motion(const struct fbs_scene *scene)
{
    return scene->motion;
}
