#include "scene/json_text.h"

#include <string.h>

#include "base/color_names.h"
#include "base/feature.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/signature.h"
#include "scene/compile/input.h"
#include "scene/source.h"
#include "scene/word.h"

#define EXACT_DIGITS 15
#define ESCAPE_LENGTH 6 /* of \uXXXX */

const char *fbs_json_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

static enum fbs_status refuse_other_formats(const struct fbs_text *text)
{
    size_t blanks = strspn(text->bytes, FBS_JSON_BLANKS);
    const char *start = text->bytes + blanks;
    const char *name = fbs_identify_bytes(start, text->size - blanks).name;

    if (blanks == text->size)
        return fbs_fail(FBS_ERROR_SYNTAX, "it is empty, and holds no JSON");
    if (*start == '<')
        return fbs_fail(FBS_ERROR_SYNTAX,
                        "this is HTML or XML, not JSON; is it a server's error page?");
    if (name && *start != '{' && *start != '[')
        return fbs_fail(FBS_ERROR_SYNTAX, "this is %s, not JSON", name);
    return FBS_OK;
}

static enum fbs_status decode(struct fbs_text *text)
{
    enum fbs_repertoire found;

    FBS_TRY(refuse_other_formats(text));
    FBS_TRY(fbs_decode_padded_text(text, &found));
    FBS_TRY(refuse_other_formats(text));
    if (strlen(text->bytes) != text->size)
        return fbs_fail(FBS_ERROR_SYNTAX, "this is a binary file, not JSON: it holds a NUL byte");
    return text->size > FBS_MAX_JSON_BYTES ? fbs_fail(FBS_ERROR_LIMIT, FBS_LONG_JSON) : FBS_OK;
}

enum fbs_status fbs_json_load(const char *path, bool regular_only, struct fbs_text *text)
{
    *text = (struct fbs_text){0};
    FBS_NEEDS(LISTS);

    enum fbs_status status =
        fbs_read_text(strcmp(path, "-") == 0 ? NULL : path, regular_only, FBS_MAX_JSON_BYTES, text);

    if (status == FBS_ERROR_LIMIT)
        fbs_set_error(FBS_LONG_JSON);
    else if (status == FBS_OK)
        status = decode(text);
    if (status == FBS_ERROR_LIMIT || status == FBS_ERROR_SYNTAX)
        fbs_set_error("%s: %s", fbs_json_file_name(path), fbs_error_message());
    if (status != FBS_OK)
        fbs_escape_error();
    return status;
}

/* The code unit of a \uXXXX at `at`, or -1. */
static long escaped_unit(const char *at)
{
    return at[0] == '\\' && at[1] == 'u' ? fbs_scan_hex(at + 2, 4) : -1;
}

static enum fbs_status copy(const char **at, size_t length, struct fbs_buffer *out)
{
    *at += length;
    return fbs_buffer_add(out, *at - length, length);
}

static enum fbs_status rewrite_escape(const char **at, struct fbs_buffer *out)
{
    long unit = escaped_unit(*at);

    if (unit >= 0xd800 && unit < 0xdc00 && (escaped_unit(*at + ESCAPE_LENGTH) & ~0x3ff) == 0xdc00)
        return copy(at, (size_t)2 * ESCAPE_LENGTH, out);
    if (unit != 0 && (unit & ~0x7ff) != 0xd800)
        return copy(at, (*at)[1] ? 2 : 1, out);
    *at += ESCAPE_LENGTH;
    return fbs_buffer_add_text(out, "\\ufffd");
}

/* Whether it has the same digits when it is read and printed again. 1.10 and 0.00001 have not. */
static bool prints_as_written(const char *number, size_t length)
{
    const char *digits = number + (*number == '-');

    if (length > EXACT_DIGITS || strspn(number, "0123456789-.") != length)
        return false;
    return !memchr(number, '.', length) ||
           (number[length - 1] != '0' && strncmp(digits, "0.0000", 6) != 0);
}

/* As a string, a number keeps its digits for a var that is one, and still suits a number. */
static enum fbs_status rewrite_number(const char **at, struct fbs_buffer *out)
{
    size_t length = strspn(*at, "0123456789+-.eE");
    double unused;

    if (prints_as_written(*at, length) || fbs_scan_number(*at, &unused) != *at + length)
        return copy(at, length, out);
    FBS_TRY(fbs_buffer_add_text(out, "\""));
    FBS_TRY(copy(at, length, out));
    return fbs_buffer_add_text(out, "\"");
}

enum fbs_status fbs_json_rewrite(const char *text, size_t most, struct fbs_buffer *out,
                                 const char **at)
{
    bool in_string = false;
    int depth = 0;

    for (*at = text; **at && out->size < most;) {
        char next = **at;

        if (in_string && next == '\\') {
            FBS_TRY(rewrite_escape(at, out));
        } else if (!in_string && (next == '-' || fbs_is_digit(next))) {
            FBS_TRY(rewrite_number(at, out));
        } else {
            in_string ^= next == '"';
            depth += in_string ? 0 : (next == '[' || next == '{') - (next == ']' || next == '}');
            if (depth > FBS_MAX_JSON_DEPTH)
                return fbs_fail(FBS_ERROR_LIMIT, "the nesting of the JSON is over the limit of %d",
                                FBS_MAX_JSON_DEPTH);
            FBS_TRY(copy(at, 1, out));
        }
    }
    return FBS_OK;
}

/* From the start of a key or a value to the ':', ',' or closing bracket that follows it. */
static const char *skip_element(const char *at)
{
    bool in_string = false;

    for (int depth = 0; *at && (in_string || depth > 0 || !strchr(":,]}", *at)); at++) {
        if (in_string && *at == '\\')
            at++;
        else if (*at == '"')
            in_string = !in_string;
        else if (!in_string)
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
    }
    return at;
}

static const char *after_punctuation(const char *at)
{
    return at + 1 + strspn(at + 1, FBS_JSON_BLANKS);
}

const char *fbs_json_find(const char *container, const char *key, size_t index)
{
    const char *at = container, *found = NULL;
    size_t length = key ? strlen(key) : 0, count = 0;

    if (*container != (key ? '{' : '['))
        return NULL;
    /* Of a key that is there twice, the last counts. */
    do {
        const char *start = after_punctuation(at);

        at = skip_element(start);
        if (*at == ':') {
            if (key && strncmp(start + 1, key, length) == 0 && start[1 + length] == '"')
                found = after_punctuation(at);
            at = skip_element(at + 1);
        } else if (!key && count++ == index) {
            return start;
        }
    } while (*at == ',');
    return found;
}

void fbs_json_locate_error(const char *name, const char *text, const char *at)
{
    struct fbs_sources sources = {0};
    struct fbs_text copied = {fbs_duplicate(text), strlen(text)};

    if (copied.bytes && fbs_sources_add(&sources, name, copied) == FBS_OK)
        fbs_locate_error(&sources, &(struct fbs_line_cursor){0},
                         sources.list[0].first_position + (uint32_t)(at - text));
    fbs_sources_truncate(&sources, 0);
    free(sources.list);
}
