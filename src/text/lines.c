#include "text/lines.h"

#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "text/bidi.h"

#define LONGEST_ELLIPSIS 3
#define ZERO_WIDTH_SPACE 0x200b

/* Shaping a cut line again rarely makes it wider, and then only by a little. */
#define MOST_CUTS 8

/* Control characters are dropped, but for line ends and tabs. Returns the count. */
static size_t decode(const char *string, size_t size, uint32_t *text)
{
    size_t count = 0;

    for (const uint8_t *at = (const uint8_t *)string, *end = at + size; at < end;) {
        uint32_t code = fbs_next_utf8(&at, end);

        if (code == '\n' || code == 0x2028 || code == 0x2029)
            text[count++] = '\n';
        else if (code == '\t')
            text[count++] = ' ';
        else if (code >= 0xa0 || (code >= ' ' && code < 0x7f))
            text[count++] = code == FBS_NOT_UTF8 ? FBS_REPLACEMENT_CHARACTER : code;
    }
    return count;
}

/* The blocks that Unicode keeps for right-to-left scripts, and controls that start such text. */
static bool may_run_backwards(uint32_t code)
{
    return (code >= 0x590 && code < 0x900) || code == 0x200f || code == 0x202b || code == 0x202e ||
           code == 0x2067 || (code >= 0xfb1d && code < 0xfe00) ||
           (code >= 0xfe70 && code < 0xfeff) || (code >= 0x10800 && code < 0x11000) ||
           (code >= 0x1e800 && code < 0x1f000);
}

static enum fbs_status find_levels(struct fbs_lines *lines, struct fbs_text_line *paragraph)
{
    size_t start = paragraph->start, at = start;

    while (at < paragraph->end && !may_run_backwards(lines->text[at]))
        at++;
    if (at == paragraph->end)
        return FBS_OK;

    enum fbs_status status = fbs_bidi_levels(lines->text + start, paragraph->end - start,
                                             lines->levels + start, &paragraph->level);

    if (status != FBS_ERROR_UNSUPPORTED)
        return status;
    if (!lines->font->warned_of_order)
        fbs_warn("%s; it is drawn left to right", fbs_error_message());
    lines->font->warned_of_order = true;
    return FBS_OK;
}

/* Reverses each stretch of runs whose levels are all `level` or more. */
static void reverse_runs(struct fbs_text_line *runs, size_t count, int level)
{
    for (size_t start = 0, end; start < count; start = end + 1) {
        end = start;
        while (end < count && runs[end].level >= level)
            end++;
        for (size_t left = start, right = end; left + 1 < right; left++, right--) {
            struct fbs_text_line run = runs[left];

            runs[left] = runs[right - 1];
            runs[right - 1] = run;
        }
    }
}

/* Fills `runs` with the line's stretches of one level, from left to right. */
static enum fbs_status order_runs(struct fbs_lines *lines, struct fbs_text_line line, size_t *count)
{
    int highest = 0;

    *count = 0;
    for (size_t i = line.start; i < line.end; i++) {
        if (i == line.start || lines->levels[i] != lines->levels[i - 1]) {
            FBS_TRY(FBS_RESERVE(lines->runs, lines->run_capacity, *count + 1));
            lines->runs[(*count)++] = (struct fbs_text_line){i, i, lines->levels[i]};
            highest = fbs_max(highest, lines->levels[i]);
        }
        lines->runs[*count - 1].end++;
    }
    for (int level = highest; level > 0; level--)
        reverse_runs(lines->runs, *count, level);
    return FBS_OK;
}

static enum fbs_status shape(struct fbs_lines *lines, struct fbs_text_line line)
{
    size_t count;

    lines->glyphs.count = 0;
    lines->width = 0;
    FBS_TRY(order_runs(lines, line, &count));
    for (size_t i = 0; i < count; i++) {
        struct fbs_text_run run = {lines->text + line.start, line.end - line.start,
                                   lines->runs[i].start - line.start,
                                   lines->runs[i].end - line.start, lines->runs[i].level % 2};

        FBS_TRY(lines->font->shape(lines->font, &run, &lines->glyphs));
    }
    for (size_t i = 0; i < lines->glyphs.count; i++)
        lines->width += lines->glyphs.at[i].advance;
    return FBS_OK;
}

/* Sets the advances of the line that was shaped last. */
static void measure(struct fbs_lines *lines, struct fbs_text_line line)
{
    for (size_t i = line.start; i < line.end; i++)
        lines->advances[i] = NAN;
    for (size_t i = 0; i < lines->glyphs.count; i++) {
        float *advance = &lines->advances[line.start + lines->glyphs.at[i].cluster];

        *advance = (isnan(*advance) ? 0 : *advance) + (float)lines->glyphs.at[i].advance;
    }
}

/* The end of the longest run of whole clusters from the line's start that fits `room`. */
static size_t fit_clusters(const struct fbs_lines *lines, struct fbs_text_line line, double room)
{
    for (; line.start < line.end; line.start++) {
        if (isnan(lines->advances[line.start]))
            continue;
        room -= lines->advances[line.start];
        if (room < 0)
            break;
    }
    return line.start;
}

static size_t trim_blanks(const struct fbs_lines *lines, size_t start, size_t end)
{
    while (end > start && lines->text[end - 1] == ' ')
        end--;
    return end;
}

/* Kana and ideographs, which are written without blanks. */
static bool is_ideographic(uint32_t code)
{
    return (code >= 0x3040 && code < 0xa000) || (code >= 0x20000 && code < 0x40000);
}

static bool may_break_before(const struct fbs_lines *lines, size_t at)
{
    uint32_t before = lines->text[at - 1], code = lines->text[at];
    bool hyphen = (before == '-' || before == 0x2010 || before == 0x2013 || before == 0x2014) &&
                  at > 1 && lines->text[at - 2] != ' ' && (code < '0' || code > '9');

    if (isnan(lines->advances[at]))
        return false;
    return code == ' ' ? before != ' '
                       : hyphen || before == ZERO_WIDTH_SPACE || is_ideographic(code);
}

/* Where the first line of what is left of a paragraph ends. It has one cluster at least. */
static size_t find_break(const struct fbs_lines *lines, struct fbs_text_line rest, double wrap)
{
    size_t limit = fit_clusters(lines, rest, wrap);

    if (limit == rest.end)
        return limit;
    for (size_t at = limit; at > rest.start; at--)
        if (may_break_before(lines, at))
            return at;
    while (limit == rest.start || (limit < rest.end && isnan(lines->advances[limit])))
        limit++;
    return limit;
}

static enum fbs_status add_line(struct fbs_lines *lines, struct fbs_text_line line)
{
    FBS_TRY(FBS_RESERVE(lines->at, lines->capacity, lines->count + 1));
    lines->at[lines->count++] = line;
    return FBS_OK;
}

static enum fbs_status add_paragraph(struct fbs_lines *lines, struct fbs_text_line rest,
                                     double wrap)
{
    FBS_TRY(find_levels(lines, &rest));
    if (isinf(wrap))
        return add_line(lines, rest);
    FBS_TRY(shape(lines, rest));
    measure(lines, rest);
    do {
        size_t end = find_break(lines, rest, wrap);

        FBS_TRY(add_line(lines, (struct fbs_text_line){
                                    rest.start, trim_blanks(lines, rest.start, end), rest.level}));
        rest.start = end;
        while (rest.start < rest.end && lines->text[rest.start] == ' ')
            rest.start++;
    } while (rest.start < rest.end);
    return FBS_OK;
}

enum fbs_status fbs_lines_break(struct fbs_lines *lines, const char *string, size_t size,
                                double wrap)
{
    lines->text = fbs_allocate(size + LONGEST_ELLIPSIS, sizeof *lines->text);
    lines->levels = fbs_allocate(size + LONGEST_ELLIPSIS, sizeof *lines->levels);
    lines->advances = fbs_allocate(size, sizeof *lines->advances);
    if (!lines->text || !lines->levels || !lines->advances)
        return FBS_ERROR_MEMORY;

    size_t count = decode(string, size, lines->text), start = 0;

    for (size_t end = 0; end <= count; end++) {
        if (end < count && lines->text[end] != '\n')
            continue;
        FBS_TRY(add_paragraph(lines, (struct fbs_text_line){start, end, 0}, wrap));
        start = end + 1;
    }
    return FBS_OK;
}

/* The ellipsis borrows the places after the line's end, which may be the next line's. */
static enum fbs_status shape_with_ellipsis(struct fbs_lines *lines, struct fbs_text_line line)
{
    size_t at = line.end;
    uint32_t text[LONGEST_ELLIPSIS];
    int8_t levels[LONGEST_ELLIPSIS];

    memcpy(text, lines->text + at, sizeof text);
    memcpy(levels, lines->levels + at, sizeof levels);
    for (int left = lines->font->has_ellipsis ? 1 : LONGEST_ELLIPSIS; left > 0; left--) {
        lines->text[line.end] = lines->font->has_ellipsis ? FBS_ELLIPSIS : '.';
        lines->levels[line.end++] = line.level;
    }

    enum fbs_status status = shape(lines, line);

    memcpy(lines->text + at, text, sizeof text);
    memcpy(lines->levels + at, levels, sizeof levels);
    return status;
}

enum fbs_status fbs_lines_shape(struct fbs_lines *lines, size_t index, double max_width)
{
    struct fbs_text_line line = lines->at[index];

    FBS_TRY(shape(lines, line));
    if (lines->width <= max_width)
        return FBS_OK;
    measure(lines, line);
    FBS_TRY(shape_with_ellipsis(lines, (struct fbs_text_line){line.start, line.start, line.level}));

    double room = max_width - lines->width;

    for (int cuts = 0; cuts < MOST_CUTS && room >= 0; cuts++) {
        line.end = trim_blanks(lines, line.start, fit_clusters(lines, line, room));
        FBS_TRY(shape_with_ellipsis(lines, line));
        if (lines->width <= max_width || line.end == line.start)
            break;
        do
            line.end--;
        while (line.end > line.start && isnan(lines->advances[line.end]));
    }
    if (lines->width > max_width)
        lines->glyphs.count = 0;
    return FBS_OK;
}

void fbs_lines_finish(struct fbs_lines *lines)
{
    free(lines->at);
    free(lines->text);
    free(lines->levels);
    free(lines->advances);
    free(lines->glyphs.at);
    free(lines->runs);
}
