#include "text/font.h"

#include "base/memory.h"

enum fbs_status fbs_font_load(const char *path, struct fbs_font **font)
{
    *font = NULL;

    enum fbs_status status =
        path ? fbs_outline_font_load(path, font) : fbs_stroke_font_create(font);

    if (status == FBS_OK)
        return FBS_OK;
    fbs_font_destroy(*font);
    *font = NULL;
    return path ? fbs_fail(status, "cannot read %s: %s", path, fbs_error_message()) : status;
}

void fbs_font_destroy(struct fbs_font *font)
{
    if (!font)
        return;
    if (font->finish)
        font->finish(font);
    for (size_t i = 0; i < FBS_CACHED_OUTLINES; i++)
        fbs_path_release(font->outlines[i].path);
    free(font);
}

double fbs_font_pen_width(const struct fbs_font *font)
{
    return font->pen_width / font->em;
}

enum fbs_status fbs_font_outline(struct fbs_font *font, uint32_t id, const struct fbs_path **path)
{
    struct fbs_cached_outline *cached = &font->outlines[id % FBS_CACHED_OUTLINES];

    if (!cached->path || cached->id != id) {
        fbs_path_release(cached->path);
        *cached = (struct fbs_cached_outline){id, NULL};
        FBS_TRY(font->trace(font, id, &cached->path));
    }
    *path = cached->path;
    return FBS_OK;
}
