#include "text/lines.h"

#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "text/bidi.h"
#include "text/breaks.h"

#define LONGEST_ELLIPSIS 3
#define ESCAPE 0x1b

/* Shaping a cut line again rarely makes it wider, and then only by a little. */
#define MOST_CUTS 8

/* Passes what follows ESC in one of a terminal's control sequences (ECMA-48). */
static const uint8_t *skip_escape(const uint8_t *at, const uint8_t *end)
{
    uint8_t last_inner = '/';

    /* A string, such as a title or a link, ends at BEL or at the next escape. */
    if (at < end && strchr("]PX^_", *at)) {
        while (at < end && *at >= ' ')
            at++;
        return at;
    }
    if (at < end && *at == '[') {
        last_inner = '?';
        at++;
    }
    while (at < end && *at >= ' ' && *at <= last_inner)
        at++;
    return at + (at < end && last_inner < *at && *at < 0x7f);
}

/* Control characters are dropped, but for line ends and tabs. Returns the count. */
static size_t decode(const char *string, size_t size, bool from_script, uint32_t *text)
{
    size_t count = 0;
    bool after_return = false;

    for (const uint8_t *at = (const uint8_t *)string, *end = at + size; at < end;) {
        uint32_t code = fbs_next_utf8(&at, end);

        if (from_script && code == ESCAPE) {
            at = skip_escape(at, end);
            continue;
        }
        /* Any number of CRs, with or without an LF, end one line. */
        if (after_return && (code == '\r' || code == '\n')) {
            after_return = code == '\r';
            continue;
        }
        after_return = from_script && code == '\r';
        if (code == '\n' || code == 0x2028 || code == 0x2029 ||
            (from_script && ((code >= '\v' && code <= '\r') || code == 0x85)))
            text[count++] = '\n';
        else if (code == '\t')
            text[count++] = ' ';
        else if (code >= 0xa0 || (code >= ' ' && code < 0x7f))
            text[count++] = code == FBS_NOT_UTF8 ? FBS_REPLACEMENT_CHARACTER : code;
    }
    return count - (from_script && count > 0 && text[count - 1] == '\n');
}

/* Makes a warning, given once, of a failure that a missing library caused. */
static enum fbs_status do_without(enum fbs_status status, bool *warned, const char *consequence)
{
    if (status != FBS_ERROR_UNSUPPORTED)
        return status;
    if (!*warned)
        fbs_warn("%s; %s", fbs_error_message(), consequence);
    *warned = true;
    return FBS_OK;
}

static enum fbs_status find_levels(struct fbs_lines *lines, struct fbs_text_line *paragraph)
{
    size_t start = paragraph->start, at = start;

    while (at < paragraph->end && !fbs_may_run_backwards(lines->text[at]))
        at++;
    if (at == paragraph->end)
        return FBS_OK;

    enum fbs_status status = fbs_bidi_levels(lines->text + start, paragraph->end - start,
                                             lines->levels + start, &paragraph->level);

    return do_without(status, &lines->fonts->fonts[0]->warned_of_order,
                      "it is drawn left to right");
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

/* Widens each cluster that has a width. The line's own width leaves out the last such space. */
static void add_spacing(struct fbs_lines *lines)
{
    struct fbs_glyphs *glyphs = &lines->glyphs;
    bool wide = false, any = false;

    for (size_t i = 0; i < glyphs->count; i++) {
        wide |= glyphs->at[i].advance != 0;
        if (!wide || (i + 1 < glyphs->count && glyphs->at[i + 1].cluster == glyphs->at[i].cluster))
            continue;
        glyphs->at[i].advance += lines->spacing;
        lines->width += any ? lines->spacing : 0;
        any = true;
        wide = false;
    }
}

static enum fbs_status shape(struct fbs_lines *lines, struct fbs_text_line line)
{
    size_t count;

    lines->glyphs.count = 0;
    lines->width = 0;
    FBS_TRY(order_runs(lines, line, &count));
    for (size_t i = 0; i < count; i++) {
        struct fbs_text_run run = {lines->text + line.start,
                                   line.end - line.start,
                                   lines->runs[i].start - line.start,
                                   lines->runs[i].end - line.start,
                                   lines->runs[i].level % 2,
                                   lines->features,
                                   lines->spacing != 0};

        FBS_TRY(fbs_font_list_shape(lines->fonts, &run, &lines->glyphs));
    }
    for (size_t i = 0; i < lines->glyphs.count; i++)
        lines->width += lines->glyphs.at[i].advance;
    if (lines->spacing != 0)
        add_spacing(lines);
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

/* Whether the line that ends with a soft hyphen still fits once that is shown. */
static enum fbs_status try_hyphen(struct fbs_lines *lines, struct fbs_text_line line, double wrap,
                                  bool *fits)
{
    lines->text[line.end - 1] = '-';
    FBS_TRY(shape(lines, line));
    *fits = lines->width <= wrap;
    if (!*fits)
        lines->text[line.end - 1] = FBS_SOFT_HYPHEN;
    return FBS_OK;
}

/* A ligature may span a soft hyphen, and some fonts give an invisible character no glyph. */
static bool may_start_line(const struct fbs_lines *lines, size_t at)
{
    uint32_t before = lines->text[at - 1];

    return lines->breaks[at] && (!isnan(lines->advances[at]) || before == FBS_SOFT_HYPHEN ||
                                 (before == ' ' && fbs_is_invisible(lines->text[at])));
}

/* Measures what a break has left of a cluster, at the start of `rest`. */
static enum fbs_status measure_remnant(struct fbs_lines *lines, struct fbs_text_line rest)
{
    struct fbs_text_line remnant = {rest.start, rest.start, rest.level};

    while (remnant.end < rest.end && isnan(lines->advances[remnant.end]))
        remnant.end++;
    FBS_TRY(shape(lines, remnant));
    measure(lines, remnant);
    return FBS_OK;
}

static bool may_split_word(const struct fbs_lines *lines, struct fbs_text_line rest, size_t at)
{
    return !isnan(lines->advances[at]) && !fbs_is_within_syllable(lines->text, rest.end, at);
}

/* Where the first line of what is left of a paragraph ends. It has one cluster at least. */
static enum fbs_status find_break(struct fbs_lines *lines, struct fbs_text_line rest, double wrap,
                                  size_t *end)
{
    size_t limit = fit_clusters(lines, rest, wrap + lines->spacing), first = rest.start;

    /* Blanks take no room at the end of a line, and those at its start are no line by themselves.
     */
    while (first < limit && lines->text[first] == ' ')
        first++;
    for (*end = limit; first < limit && *end < rest.end && lines->text[*end] == ' ';)
        ++*end;
    if (*end == rest.end)
        return FBS_OK;
    for (; *end > first; --*end) {
        bool fits = may_start_line(lines, *end);

        if (fits && lines->text[*end - 1] == FBS_SOFT_HYPHEN)
            FBS_TRY(try_hyphen(lines, (struct fbs_text_line){rest.start, *end, rest.level}, wrap,
                               &fits));
        if (fits)
            return FBS_OK;
    }
    for (*end = limit; *end > rest.start; --*end)
        if (may_split_word(lines, rest, *end))
            return FBS_OK;
    do
        ++*end;
    while (*end < rest.end && !may_split_word(lines, rest, *end));
    return FBS_OK;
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
    if (fit_clusters(lines, rest, wrap + lines->spacing) < rest.end)
        FBS_TRY(do_without(fbs_find_breaks(lines->text + rest.start, rest.end - rest.start,
                                           lines->breaks + rest.start),
                           &lines->fonts->fonts[0]->warned_of_breaks, "simpler rules are used"));
    do {
        size_t end;

        FBS_TRY(find_break(lines, rest, wrap, &end));
        FBS_TRY(add_line(lines, (struct fbs_text_line){
                                    rest.start, trim_blanks(lines, rest.start, end), rest.level}));
        rest.start = end;
        while (rest.start < rest.end && lines->text[rest.start] == ' ')
            rest.start++;
        if (rest.start < rest.end && lines->text[rest.start - 1] == '-')
            FBS_TRY(measure_remnant(lines, rest));
    } while (rest.start < rest.end);
    return FBS_OK;
}

enum fbs_status fbs_lines_break(struct fbs_lines *lines, const char *string, size_t size,
                                double wrap)
{
    lines->text = fbs_allocate(size + LONGEST_ELLIPSIS, sizeof *lines->text);
    lines->levels = fbs_allocate(size + LONGEST_ELLIPSIS, sizeof *lines->levels);
    lines->advances = fbs_allocate(size, sizeof *lines->advances);
    lines->breaks = fbs_allocate(size, sizeof *lines->breaks);
    if (!lines->text || !lines->levels || !lines->advances || !lines->breaks)
        return FBS_ERROR_MEMORY;

    size_t count = decode(string, size, lines->from_script, lines->text), start = 0;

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
    bool has_ellipsis = lines->fonts->fonts[0]->has_ellipsis;
    uint32_t text[LONGEST_ELLIPSIS];
    int8_t levels[LONGEST_ELLIPSIS];

    memcpy(text, lines->text + at, sizeof text);
    memcpy(levels, lines->levels + at, sizeof levels);
    for (int left = has_ellipsis ? 1 : LONGEST_ELLIPSIS; left > 0; left--) {
        lines->text[line.end] = has_ellipsis ? FBS_ELLIPSIS : '.';
        lines->levels[line.end++] = line.level;
    }

    enum fbs_status status = shape(lines, line);

    memcpy(lines->text + at, text, sizeof text);
    memcpy(lines->levels + at, levels, sizeof levels);
    return status;
}

enum fbs_status fbs_lines_shape(struct fbs_lines *lines, size_t index, double max_width,
                                bool goes_on)
{
    struct fbs_text_line line = lines->at[index];

    FBS_TRY(shape(lines, line));
    if (lines->width <= max_width && !goes_on)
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
    if (lines->width > max_width) {
        lines->glyphs.count = 0;
        lines->width = 0;
    }
    return FBS_OK;
}

void fbs_lines_finish(struct fbs_lines *lines)
{
    free(lines->at);
    free(lines->text);
    free(lines->levels);
    free(lines->advances);
    free(lines->breaks);
    free(lines->glyphs.at);
    free(lines->runs);
}
