#include "svg/importer.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/memory.h"

bool fbs_svg_check(struct fbs_svg_importer *importer, enum fbs_status status)
{
    if (importer->status == FBS_OK)
        importer->status = status;
    return importer->status == FBS_OK;
}

bool fbs_svg_spend(struct fbs_svg_importer *importer, size_t steps)
{
    if (importer->status != FBS_OK)
        return false;
    importer->steps += (int64_t)steps;
    if (importer->steps > FBS_SVG_MAX_STEPS)
        importer->status = fbs_fail(FBS_ERROR_LIMIT, "its elements, styles and their reuse are "
                                                     "over the limit of 100 million steps");
    else if (importer->cancel && fbs_cancel_requested(importer->cancel, 4 * (int64_t)steps))
        importer->status = fbs_fail(FBS_ERROR_INTERRUPTED, "reading it was abandoned");
    return importer->status == FBS_OK;
}

bool fbs_svg_keep(struct fbs_svg_importer *importer, struct fbs_object *object, size_t bytes)
{
    struct fbs_svg *svg = importer->svg;

    if (!fbs_svg_check(importer,
                       FBS_RESERVE(svg->objects, svg->object_capacity, svg->object_count + 1))) {
        fbs_object_release(object);
        return false;
    }
    svg->objects[svg->object_count++] = object;
    svg->object_bytes += bytes;
    return true;
}

bool fbs_svg_check_depth(struct fbs_svg_importer *importer, int depth)
{
    if (depth > FBS_SVG_MAX_DEPTH && importer->status == FBS_OK)
        importer->status = fbs_fail(FBS_ERROR_LIMIT, "its nesting is over the limit of %d levels",
                                    FBS_SVG_MAX_DEPTH);
    return importer->status == FBS_OK;
}

static void *take(struct fbs_svg_importer *importer, struct fbs_arena *arena, size_t size)
{
    void *memory = importer->status == FBS_OK ? fbs_arena_take(arena, size) : NULL;

    if (!memory)
        fbs_svg_check(importer, FBS_ERROR_MEMORY);
    return memory;
}

void *fbs_svg_store(struct fbs_svg_importer *importer, const void *data, size_t size)
{
    void *memory =
        fbs_svg_spend(importer, size / 2) ? take(importer, &importer->svg->arena, size) : NULL;

    return memory ? memcpy(memory, data, size) : NULL;
}

void *fbs_svg_scratch(struct fbs_svg_importer *importer, size_t size)
{
    void *memory =
        fbs_svg_spend(importer, size / 2) ? take(importer, &importer->scratch, size) : NULL;

    return memory ? memset(memory, 0, size) : NULL;
}

char *fbs_svg_scratch_text(struct fbs_svg_importer *importer, const char *text, size_t length)
{
    char *copy = fbs_svg_scratch(importer, length + 1);

    return copy ? memcpy(copy, text, length) : NULL;
}

void fbs_svg_skip(struct fbs_svg_importer *importer, const char *format, ...)
{
    static const char more[] = ", and more";
    char name[80], *list = importer->svg->skipped;
    size_t used = strlen(list), room = sizeof importer->svg->skipped - used;
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    /* A file must not send control codes to a terminal. */
    for (char *c = name; *c; c++)
        if (*c < ' ' || *c > '~')
            *c = '?';
    if (strstr(list, name) || strstr(list, more))
        return;
    if (strlen(name) + 2 + sizeof more <= room)
        snprintf(list + used, room, "%s%s", used ? ", " : "", name);
    else
        snprintf(list + used, room, "%s", more);
}
