#include "scene/fonts.h"

#include "scene/internal.h"

void fbs_scene_visit_fonts(const struct fbs_scene *scene,
                           void (*visit)(const char *path, bool installed, void *context),
                           void *context)
{
    const struct fbs_cache *loaded = &scene->runtime.fonts.fonts;

    for (size_t i = 0; i < scene->program.used.fonts; i++)
        if (scene->program.fonts[i].font->file_size > 0)
            visit(scene->program.fonts[i].path, false, context);
    for (size_t i = 0; i < loaded->count; i++) {
        const struct fbs_stored_font *stored = (struct fbs_stored_font *)loaded->entries[i]->object;

        if (stored && stored->font && !stored->file && stored->origin != FBS_FONT_BUILT_IN)
            visit(stored->path, stored->origin == FBS_FONT_INSTALLED, context);
    }
}
