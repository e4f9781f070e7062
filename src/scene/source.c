#include "scene/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "scene/scene.h"

#define READ_SIZE 4096

/* How many bytes of a long line are quoted on each side of the caret. */
#define CONTEXT 100

struct location {
    char name[512];
    size_t line, column;
    const char *line_start, *at;
};

static enum fbs_status too_large(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "the scene and its includes are over the limit of %zu MiB",
                    FBS_MAX_SCENE_BYTES >> 20);
}

static enum fbs_status cannot_read(const char *path, const char *cause)
{
    return fbs_fail(FBS_ERROR_IO, "cannot read %s: %s", path ? path : "standard input", cause);
}

static enum fbs_status read_descriptor(int descriptor, const char *path, bool regular_only,
                                       size_t limit, struct fbs_text *text)
{
    struct stat about;
    size_t capacity = 0;

    if (fstat(descriptor, &about) < 0)
        return cannot_read(path, strerror(errno));
    if (S_ISREG(about.st_mode)) {
        if ((uint64_t)about.st_size > limit)
            return too_large();
        FBS_TRY(FBS_RESERVE(text->bytes, capacity, (size_t)about.st_size + READ_SIZE));
    } else if (regular_only) {
        return cannot_read(path, "it is not a regular file");
    }
    for (;;) {
        FBS_TRY(FBS_RESERVE(text->bytes, capacity, text->size + READ_SIZE));

        ssize_t count = read(descriptor, text->bytes + text->size, capacity - text->size);

        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return cannot_read(path, strerror(errno));
        text->size += count > 0 ? (size_t)count : 0;
        if (text->size > limit)
            return too_large();
    }
    text->bytes[text->size] = '\0';
    return FBS_OK;
}

enum fbs_status fbs_read_text(const char *path, bool regular_only, size_t limit,
                              struct fbs_text *text)
{
    /* Without O_NONBLOCK, merely opening a FIFO would wait for a writer. */
    int flags = O_RDONLY | O_CLOEXEC | O_NOCTTY | (regular_only ? O_NONBLOCK : 0);
    int descriptor = path ? open(path, flags) : STDIN_FILENO;

    *text = (struct fbs_text){0};
    if (descriptor < 0)
        return cannot_read(path, strerror(errno));

    enum fbs_status status = read_descriptor(descriptor, path, regular_only, limit, text);

    if (path)
        close(descriptor);
    if (status != FBS_OK) {
        free(text->bytes);
        *text = (struct fbs_text){0};
    }
    return status;
}

enum fbs_status fbs_copy_text(const char *bytes, size_t size, size_t limit, struct fbs_text *text)
{
    *text = (struct fbs_text){0};
    if (size > limit)
        return too_large();
    *text = (struct fbs_text){fbs_allocate(size + 1, 1), size};
    if (!text->bytes)
        return FBS_ERROR_MEMORY;
    memcpy(text->bytes, bytes, size);
    return FBS_OK;
}

char *fbs_resolve_path(const char *from, const char *name)
{
    const char *slash = name[0] == '/' ? NULL : strrchr(from, '/');
    size_t folder = slash ? (size_t)(slash + 1 - from) : 0, size = strlen(name) + 1;
    char *path = fbs_allocate(folder + size, 1);

    if (path) {
        memcpy(path, from, folder);
        memcpy(path + folder, name, size);
    }
    return path;
}

enum fbs_status fbs_sources_add(struct fbs_sources *sources, const char *name, struct fbs_text text)
{
    struct fbs_source source = {.name = fbs_duplicate(name), .text = text};

    if (!source.name ||
        FBS_RESERVE(sources->list, sources->capacity, sources->count + 1) != FBS_OK) {
        free(source.name);
        free(text.bytes);
        return FBS_ERROR_MEMORY;
    }
    if (sources->count > 0) {
        const struct fbs_source *last = &sources->list[sources->count - 1];

        source.first_place = last->first_place + (uint32_t)last->text.size + 1;
    }
    sources->list[sources->count++] = source;
    return FBS_OK;
}

void fbs_sources_truncate(struct fbs_sources *sources, size_t count)
{
    while (sources->count > count) {
        struct fbs_source *source = &sources->list[--sources->count];

        free(source->name);
        free(source->text.bytes);
    }
}

static size_t count_characters(const char *from, const char *to)
{
    size_t count = 0;

    for (; from < to; from++)
        count += !fbs_is_continuation(*from);
    return count;
}

static struct fbs_source *source_at(const struct fbs_sources *sources, uint32_t place)
{
    struct fbs_source *source = &sources->list[sources->count - 1];

    while (source->first_place > place)
        source--;
    return source;
}

const char *fbs_source_name(const struct fbs_sources *sources, uint32_t place)
{
    return source_at(sources, place)->name;
}

static void locate(struct fbs_sources *sources, uint32_t place, struct location *location)
{
    struct fbs_source *source = source_at(sources, place);
    const char *text = source->text.bytes, *at = text + (place - source->first_place), *start = at;

    while (start > text && start[-1] != '\n')
        start--;
    while (text + source->counted_bytes < start)
        source->counted_lines += text[source->counted_bytes++] == '\n';
    while (text + source->counted_bytes > start)
        source->counted_lines -= text[--source->counted_bytes] == '\n';
    *location = (struct location){.line = source->counted_lines + 1,
                                  .column = count_characters(start, at) + 1,
                                  .line_start = start,
                                  .at = at};
    fbs_escape_text(location->name, sizeof location->name, source->name, strlen(source->name));
}

void fbs_escape_error(void)
{
    char message[FBS_MESSAGE_SIZE / 2];

    fbs_escape_text(message, sizeof message, fbs_error_message(), strlen(fbs_error_message()));
    fbs_set_error("%s", message);
}

void fbs_locate_error(struct fbs_sources *sources, uint32_t place)
{
    struct location where;
    char before[4 * CONTEXT + 8], after[4 * CONTEXT + 8];

    locate(sources, place, &where);

    const char *from =
        where.at - where.line_start > CONTEXT ? where.at - CONTEXT : where.line_start;
    const char *to = where.at;

    while (fbs_is_continuation(*from))
        from++;
    while (!fbs_is_line_end(*to) && (to - where.at < CONTEXT || fbs_is_continuation(*to)))
        to++;
    fbs_escape_text(before, sizeof before, from, (size_t)(where.at - from));
    fbs_escape_text(after, sizeof after, where.at, (size_t)(to - where.at));

    const char *cut = from > where.line_start ? "..." : "";
    size_t indent = strlen(cut) + count_characters(before, before + strlen(before));

    fbs_escape_error();
    fbs_set_error("%s:%zu:%zu: error: %s\n%s%s%s%s\n%*s^", where.name, where.line, where.column,
                  fbs_error_message(), cut, before, after, fbs_is_line_end(*to) ? "" : "...",
                  (int)indent, "");
}

void fbs_warn_at(struct fbs_sources *sources, uint32_t place, const char *consequence)
{
    struct location where;

    locate(sources, place, &where);
    fbs_escape_error();
    fbs_warn("%s:%zu:%zu: %s; %s", where.name, where.line, where.column, fbs_error_message(),
             consequence);
}
