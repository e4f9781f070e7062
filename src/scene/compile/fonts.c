#include "scene/compile/fonts.h"

#include <string.h>
#include <unistd.h>

#include "scene/compile/emit.h"

#define MAX_FONTS 64

/* A built-in font has no path, and goes by its `name`. */
static bool is_font(const struct fbs_named_font *font, const char *path, const char *name)
{
    return path ? font->path && strcmp(font->path, path) == 0
                : !font->path && strcmp(font->name, name) == 0;
}

/* A font that is missing, as it is early in a boot, should not cost the user the whole scene. */
static enum fbs_status load(struct fbs_parser *parser, const char *path, const char *at,
                            struct fbs_font **font)
{
    if (path && at)
        FBS_TRY(fbs_add_file(parser, path));

    enum fbs_status status = path ? fbs_font_load_any(path, 0, font) : fbs_font_load(NULL, font);

    if (status == FBS_OK || status == FBS_ERROR_MEMORY || !path)
        return status;
    if (at && status != FBS_ERROR_UNSUPPORTED && access(path, F_OK) == 0) {
        parser->error_at = at;
        return status;
    }
    if (status != FBS_ERROR_UNSUPPORTED || !parser->scope->warned_of_freetype)
        fbs_warn_at(&parser->program->sources, &parser->file.cursor,
                    fbs_position_of(parser, at ? at : parser->keyword.text),
                    at && status == FBS_ERROR_IO && !strchr(path, '.')
                        ? "the built-in font stands in (family= takes a font's name)"
                        : "the built-in font stands in");
    parser->scope->warned_of_freetype |= status == FBS_ERROR_UNSUPPORTED;
    return fbs_font_load(NULL, font);
}

enum fbs_status fbs_use_font(struct fbs_parser *parser, const char *path, bool pixel,
                             const char *at, double *index)
{
    struct fbs_program *program = parser->program;
    const char *name = pixel ? "pixel" : "builtin";
    size_t found = 0;

    while (found < program->used.fonts && !is_font(&program->fonts[found], path, name))
        found++;
    *index = (double)found;
    if (found < program->used.fonts)
        return FBS_OK;
    if (found == MAX_FONTS)
        return fbs_fail(FBS_ERROR_LIMIT, "the scene is over the limit of %d fonts", MAX_FONTS);
    FBS_TRY(FBS_RESERVE(program->fonts, program->capacity.fonts, found + 1));

    struct fbs_named_font *named = &program->fonts[found];

    named->path = path ? fbs_duplicate(path) : NULL;

    if (path && !named->path)
        return FBS_ERROR_MEMORY;

    enum fbs_status status =
        pixel ? fbs_pixel_font_create(&named->font) : load(parser, path, at, &named->font);

    if (status != FBS_OK) {
        free(named->path);
        return status;
    }
    named->name = named->font->file_size > 0 ? named->path : name;
    program->used.fonts++;
    return FBS_OK;
}
