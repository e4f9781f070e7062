#include "scene/template.h"

#include <string.h>

/* The result may be in `spare`. */
static const char *value_of(const struct fbs_template_values *values, size_t index,
                            struct fbs_formatted *spare)
{
    const struct fbs_segment *segment = &values->program->segments[index];
    struct fbs_formatted *formatted = values->formatted ? &values->formatted[index] : spare;
    double value = values->slots[segment->slot];

    if (!segment->slot)
        return "";
    if (segment->type == FBS_TYPE_STRING)
        return values->strings[(size_t)value];
    if (formatted != spare && formatted->text[0] && formatted->value == value)
        return formatted->text;
    formatted->value = value;
    if (segment->type == FBS_TYPE_COLOR)
        fbs_format_color(formatted->text, value);
    else
        fbs_format_number(formatted->text, value, segment->format);
    return formatted->text;
}

enum fbs_status fbs_expand_text(const struct fbs_template_values *values, size_t first,
                                struct fbs_buffer *out)
{
    size_t end = out->size + FBS_MAX_TEXT_BYTES;
    struct fbs_formatted spare;

    for (size_t i = first;; i++) {
        const struct fbs_segment *segment = &values->program->segments[i];
        const char *value = value_of(values, i, &spare);
        size_t length = strlen(value);

        if (out->size + segment->length + length > end)
            return fbs_fail(FBS_ERROR_ARGUMENT, "the string is over the limit of %d KiB",
                            FBS_MAX_TEXT_BYTES / 1024);
        if (segment->length)
            FBS_TRY(fbs_buffer_add(out, values->program->strings[segment->string] + segment->start,
                                   segment->length));
        FBS_TRY(fbs_buffer_add(out, value, length));
        if (segment->last)
            return FBS_OK;
    }
}

/*
 * Harmless values can add up to ".." with their neighbours, and an empty one can turn "{a}/b" into
 * a path from the root. So the whole part of `name` between the slashes round a value is checked.
 */
static enum fbs_status check_insertion(const char *name, size_t offset, const char *value)
{
    const char *part = name + offset;

    while (part > name && part[-1] != '/')
        part--;

    size_t length = strcspn(part, "/");

    if (strchr(value, '/'))
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "a value in a file name may not hold '/'; keep the "
                        "folder out of what is computed, as in \"icons/{name}\"");
    if (strcmp(value, "..") == 0 || (length == 2 && part[0] == '.' && part[1] == '.'))
        return fbs_fail(FBS_ERROR_ARGUMENT, "a value in a file name may not make '..'");
    if (length == 0 && *part == '/')
        return fbs_fail(FBS_ERROR_ARGUMENT, "a value that names a folder may not be empty");
    return FBS_OK;
}

enum fbs_status fbs_expand_path(const struct fbs_template_values *values, size_t first,
                                uint32_t position, struct fbs_buffer *path)
{
    const struct fbs_segment *segments = values->program->segments;
    const char *from = fbs_source_name(&values->program->sources, position),
               *slash = strrchr(from, '/');
    size_t folder = slash ? (size_t)(slash + 1 - from) : 0, offset = 0, i = first;
    struct fbs_formatted spare;

    path->size = 0;
    FBS_TRY(fbs_buffer_add(path, from, folder));
    FBS_TRY(fbs_expand_text(values, first, path));
    do {
        const char *value = value_of(values, i, &spare);

        offset += segments[i].length;
        if (segments[i].slot && !segments[i].trusted)
            FBS_TRY(check_insertion(path->bytes + folder, offset, value));
        offset += strlen(value);
    } while (!segments[i++].last);
    if (path->bytes[folder] == '/') {
        path->size -= folder;
        memmove(path->bytes, path->bytes + folder, path->size + 1);
    }
    return FBS_OK;
}
