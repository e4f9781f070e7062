#include "scene/source.h"

#include <string.h>

#include "base/memory.h"

/* How many bytes of a long line are quoted on each side of the caret. */
#define CONTEXT 100

struct location {
    char name[512];
    size_t line, column;
    const char *line_start, *at;
};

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

        source.first_position = last->first_position + (uint32_t)last->text.size + 1;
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

/* 0 if `to` is before `from`. The compiler vectorizes the inner loop, since its length is fixed. */
static size_t count_line_ends(const char *from, const char *to)
{
    size_t count = 0;

    for (; to - from >= 128; from += 128) {
        uint8_t in_block = 0;

        for (int i = 0; i < 128; i++)
            in_block = (uint8_t)(in_block + (from[i] == '\n'));
        count += in_block;
    }
    for (; from < to; from++)
        count += *from == '\n';
    return count;
}

static const struct fbs_source *source_at(const struct fbs_sources *sources, uint32_t position)
{
    const struct fbs_source *source = &sources->list[sources->count - 1];

    while (source->first_position > position)
        source--;
    return source;
}

const char *fbs_source_name(const struct fbs_sources *sources, uint32_t position)
{
    return source_at(sources, position)->name;
}

static void locate(const struct fbs_sources *sources, struct fbs_line_cursor *cursor,
                   uint32_t position, struct location *location)
{
    const struct fbs_source *source = source_at(sources, position);
    const char *text = source->text.bytes, *at = text + (position - source->first_position),
               *start = at;

    while (start > text && start[-1] != '\n')
        start--;
    if (cursor->position - source->first_position > source->text.size)
        *cursor = (struct fbs_line_cursor){source->first_position, 0};

    const char *counted = text + (cursor->position - source->first_position);

    cursor->lines_before += count_line_ends(counted, start) - count_line_ends(start, counted);
    cursor->position = source->first_position + (uint32_t)(start - text);
    *location = (struct location){.line = cursor->lines_before + 1,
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

void fbs_locate_error(const struct fbs_sources *sources, struct fbs_line_cursor *cursor,
                      uint32_t position)
{
    struct location where;
    char before[4 * CONTEXT + 8], after[4 * CONTEXT + 8];

    locate(sources, cursor, position, &where);

    const char *from =
        where.at - where.line_start > CONTEXT ? where.at - CONTEXT : where.line_start;
    const char *to = where.at;

    while (from < where.at && fbs_is_continuation(*from))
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

void fbs_note_call(const struct fbs_sources *sources, uint32_t position, const char *separator)
{
    struct location where;

    locate(sources, &(struct fbs_line_cursor){0}, position, &where);
    fbs_set_error("%s%sin the call of '%.*s' at %s:%zu:%zu", fbs_error_message(), separator,
                  FBS_WORD(fbs_word_at(where.at)), where.name, where.line, where.column);
}

void fbs_warn_at(const struct fbs_sources *sources, struct fbs_line_cursor *cursor,
                 uint32_t position, const char *consequence)
{
    struct location where;

    locate(sources, cursor, position, &where);
    fbs_escape_error();
    fbs_warn("%s:%zu:%zu: %s; %s", where.name, where.line, where.column, fbs_error_message(),
             consequence);
}
