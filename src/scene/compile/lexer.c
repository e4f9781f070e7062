#include "scene/compile/lexer.h"

#include <stdio.h>
#include <string.h>

#include "base/color_names.h"
#include "base/utf8.h"

#define CODE_ESCAPE_LENGTH 6 /* of \uXXXX */

/* If `at` is a backslash that ends its line, where the next line starts. Otherwise NULL. */
static const char *after_continuation(const char *at)
{
    if (*at++ != '\\')
        return NULL;
    while (fbs_is_blank(*at))
        at++;
    return fbs_is_line_end(*at) ? at + (*at == '\n') : NULL;
}

static const char *after_blanks(const char *at)
{
    for (;;) {
        while (fbs_is_blank(*at))
            at++;

        const char *next_line = after_continuation(at);

        if (!next_line)
            return at;
        at = next_line;
    }
}

void fbs_skip_continuation_or_comment(struct fbs_parser *parser)
{
    const char *at = after_blanks(parser->at);

    if (*at == '#' && (fbs_is_blank(at[1]) || fbs_is_line_end(at[1])) &&
        (at == parser->file.text || fbs_is_blank(at[-1]) || at[-1] == '\n'))
        at += strcspn(at, "\n");
    parser->at = at;
}

struct fbs_word fbs_peek_attribute(const struct fbs_parser *parser, const char **value)
{
    struct fbs_word name = {parser->at, 0};

    if (!fbs_is_letter(*parser->at))
        return name;
    /* No attribute has a hyphen, but those of SVG do, and deserve the right message. */
    name.length = fbs_word_at(name.text).length;
    while (name.text[name.length] == '-')
        name.length += 1 + fbs_word_at(name.text + name.length + 1).length;

    const char *after = name.text + name.length;

    if (*after != '=')
        after = after_blanks(after);
    if (after[0] == '=' && after[1] != '=')
        *value = after + 1;
    else
        name.length = 0;
    return name;
}

bool fbs_accept_word(struct fbs_parser *parser, const char *keyword)
{
    fbs_skip_blanks(parser);
    if (fbs_lower(*parser->at) != keyword[0])
        return false;

    struct fbs_word word = fbs_word_at(parser->at);

    if (!fbs_word_is(word, keyword))
        return false;
    parser->at += word.length;
    return true;
}

void fbs_set_expected(struct fbs_parser *parser, const char *what)
{
    struct fbs_word found = fbs_word_at(parser->at);

    parser->error_at = parser->at;
    if (fbs_is_line_end(*parser->at)) {
        fbs_set_error("expected %s, but the line ends", what);
        return;
    }
    if (found.length == 0)
        do
            found.length++;
        while (fbs_is_continuation(found.text[found.length]));

    const char *hint = *found.text == '\''  ? "; strings take double quotes"
                       : *found.text == ';' ? "; each statement takes a line of its own"
                       : strncmp(found.text, "//", 2) == 0 ? "; comments start with '# '"
                                                           : "";

    fbs_set_error("expected %s, not '%.*s'%s", what, FBS_WORD(found), hint);
}

enum fbs_status fbs_read_new_name(struct fbs_parser *parser, struct fbs_word *name)
{
    fbs_skip_separators(parser);
    *name = fbs_word_at(parser->at);
    if (!fbs_is_letter(*parser->at))
        return fbs_expected(parser, "a name");
    if (fbs_word_is(*name, "and") || fbs_word_is(*name, "or") || fbs_word_is(*name, "not"))
        return fbs_reject(parser, name->text, "'%.*s' is an operator, and cannot be a name",
                          FBS_WORD(*name));
    parser->at += name->length;
    parser->declaring = *name;
    if (*parser->at == '-' || *parser->at == '.' || (*parser->at & 0x80))
        return fbs_reject(parser, parser->at, "a name holds only ASCII letters, digits and '_'");
    return FBS_OK;
}

enum fbs_status fbs_read_choice(struct fbs_parser *parser, const char *what,
                                const char *const *words, int *choice)
{
    char expected[128];
    size_t length = 0;

    fbs_skip_separators(parser);
    for (*choice = 0; words[*choice]; ++*choice)
        if (fbs_accept_word(parser, words[*choice]))
            return FBS_OK;

    parser->suggestion = (struct fbs_suggestion){.wrong = fbs_word_at(parser->at)};
    for (int i = 0; words[i]; i++) {
        const char *joint = i == 0 ? "" : words[i + 1] ? ", " : " or ";

        fbs_suggest(&parser->suggestion, words[i]);
        length +=
            (size_t)snprintf(expected + length, sizeof expected - length, "%s%s", joint, words[i]);
    }
    snprintf(expected + length, sizeof expected - length, " for %s", what);
    return fbs_expected(parser, expected);
}

/* From an opening quote to its closing one or, if it has none, to the end of the line. */
static const char *string_end(const char *at)
{
    for (at++;;) {
        at += strcspn(at, "\"\\\n");
        if (*at != '\\')
            return at;

        const char *next_line = after_continuation(at);

        at = next_line ? next_line : at + 2;
    }
}

/* The character of a \uXXXX at `at`; or 0 if it is none, or half of a surrogate pair. */
static uint32_t scan_code_point(const char *at)
{
    long code = at[1] == 'u' ? fbs_scan_hex(at + 2, 4) : -1;

    return code < 0 || (code >= 0xd800 && code < 0xe000) ? 0 : (uint32_t)code;
}

enum fbs_status fbs_read_string(struct fbs_parser *parser, const char *what)
{
    fbs_skip_separators(parser);
    if (*parser->at != '"')
        return fbs_expected(parser, what);

    const char *at = parser->at + 1, *end = string_end(parser->at);

    if (*end != '"')
        return fbs_reject(
            parser, parser->at,
            "unclosed string: this quote has no partner on its line; a final \\ continues a line");
    FBS_TRY(FBS_RESERVE(parser->string, parser->string_capacity, (size_t)(end - at) + 1));

    char *out = parser->string;

    while (at < end) {
        if (*at != '\\') {
            *out++ = *at++;
        } else if (after_continuation(at)) {
            at = after_continuation(at);
        } else if (at[1] == 'n' || at[1] == '"' || at[1] == '\\') {
            *out++ = (char)(at[1] == 'n' ? '\n' : at[1]);
            at += 2;
        } else if (scan_code_point(at)) {
            out += fbs_put_utf8(out, scan_code_point(at));
            at += CODE_ESCAPE_LENGTH;
        } else {
            return fbs_reject(
                parser, at,
                "unknown escape; a string knows \\n, \\\", \\\\ and \\uXXXX for a whole character");
        }
    }
    *out = '\0';
    parser->at = end + 1;
    return FBS_OK;
}

const char *fbs_locate_in_string(const char *quote, size_t offset)
{
    for (const char *at = quote + 1;;) {
        while (after_continuation(at))
            at = after_continuation(at);

        uint32_t code = *at == '\\' ? scan_code_point(at) : 0;
        size_t size = code ? fbs_put_utf8((char[4]){0}, code) : 1;

        if (offset < size)
            return at;
        offset -= size;
        at += code ? CODE_ESCAPE_LENGTH : *at == '\\' ? 2 : 1;
    }
}

int fbs_skip_statement(struct fbs_parser *parser)
{
    int opened = 0;

    for (fbs_skip_blanks(parser); !fbs_is_line_end(*parser->at); fbs_skip_blanks(parser)) {
        opened += (*parser->at == '{') - (*parser->at == '}');
        if (*parser->at == '"')
            parser->at = string_end(parser->at);
        parser->at += !fbs_is_line_end(*parser->at);
    }
    return opened;
}

bool fbs_skip_block(struct fbs_parser *parser)
{
    bool starts_statement = true;

    for (size_t depth = 1; depth > 0; parser->at++) {
        fbs_skip_blanks(parser);
        if (starts_statement && *parser->at == '#')
            parser->at += strcspn(parser->at, "\n");
        if (*parser->at == '"')
            parser->at = string_end(parser->at);
        if (*parser->at == '\0')
            return false;
        depth += (size_t)((*parser->at == '{') - (*parser->at == '}'));
        starts_statement = *parser->at == '\n' || *parser->at == '{';
    }
    return true;
}
