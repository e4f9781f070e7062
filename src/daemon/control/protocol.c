#include "daemon/control/protocol.h"

#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include "base/color_names.h"
#include "base/memory.h"
#include "base/utf8.h"

static enum fbs_status join_address(const char *start, const char *end, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    if (strlen(start) + strlen(end) >= sizeof address->sun_path)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s%s: a socket's path has %zu bytes at most", start,
                        end, sizeof address->sun_path - 1);
    stpcpy(stpcpy(address->sun_path, start), end);
    return FBS_OK;
}

enum fbs_status fbs_socket_address(const char *path, struct sockaddr_un *address)
{
    return join_address(path, "", address);
}

enum fbs_status fbs_user_socket_address(struct sockaddr_un *address)
{
    const char *folder = getenv("XDG_RUNTIME_DIR");

    if (!folder || folder[0] != '/')
        return fbs_fail(FBS_ERROR_IO, "XDG_RUNTIME_DIR names no folder");
    return join_address(folder, "/fbscene/control", address);
}

static bool is_control(char byte)
{
    return (unsigned char)byte < ' ' || byte == 0x7f;
}

static bool needs_quotes(const char *word)
{
    for (const char *at = word; *at; at++)
        if (is_control(*at) || strchr(" \"'", *at))
            return true;
    return !*word;
}

enum fbs_status fbs_line_add_word(struct fbs_buffer *line, const char *word)
{
    FBS_TRY(fbs_buffer_add_text(line, " "));
    if (!needs_quotes(word))
        return fbs_buffer_add_text(line, word);
    FBS_TRY(fbs_buffer_add_text(line, "\""));
    for (; *word; word++) {
        char spelling[sizeof "\\x00"] = {*word};

        if (strchr("\n\"\\", *word))
            snprintf(spelling, sizeof spelling, "\\%c", *word == '\n' ? 'n' : *word);
        else if (is_control(*word))
            snprintf(spelling, sizeof spelling, "\\x%02x", (unsigned char)*word);
        FBS_TRY(fbs_buffer_add_text(line, spelling));
    }
    return fbs_buffer_add_text(line, "\"");
}

/* Passes `letter` and so many hexadecimal digits, and gives their value; or else -1. */
static long read_hex(char **from, char letter, size_t count)
{
    long value = **from == letter ? fbs_scan_hex(*from + 1, count) : -1;

    if (value >= 0)
        *from += 1 + count;
    return value;
}

/* Joins a UTF-16 surrogate to the escape at `*from`. What no string can hold becomes U+FFFD. */
static uint32_t complete_character(char **from, long unit)
{
    char *after = *from + 1;
    long low = unit >> 10 == 0xd800 >> 10 && **from == '\\' ? read_hex(&after, 'u', 4) : -1;

    if (low >= 0xdc00 && low <= 0xdfff) {
        *from = after;
        return (uint32_t)(0x10000 + ((unit & 0x3ff) << 10 | (low & 0x3ff)));
    }
    return unit && fbs_is_scalar((uint32_t)unit) ? (uint32_t)unit : FBS_REPLACEMENT_CHARACTER;
}

/* Copies what follows a backslash, with the escapes of JSON and \xNN. None is made longer. */
static enum fbs_status copy_escape(char **from, char **to)
{
    static const char letters[] = "\"\\/bfnrt", bytes[] = "\"\\/\b\f\n\r\t";
    const char *letter = **from ? strchr(letters, **from) : NULL;
    long value;

    if (letter) {
        ++*from;
        *(*to)++ = bytes[letter - letters];
    } else if ((value = read_hex(from, 'u', 4)) >= 0) {
        *to += fbs_put_utf8(*to, complete_character(from, value));
    } else if ((value = read_hex(from, 'x', 2)) > 0) {
        *(*to)++ = (char)value;
    } else {
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "the escapes are \\n, \\\", \\\\, \\xNN, \\uXXXX and the others of JSON");
    }
    return FBS_OK;
}

static enum fbs_status copy_quoted(char **from, char **to)
{
    char quote = *(*from)++;

    for (char byte; (byte = *(*from)++) != quote;) {
        if (!byte)
            return fbs_fail(FBS_ERROR_ARGUMENT, "a quote is not closed");
        if (byte == '\\' && quote == '"')
            FBS_TRY(copy_escape(from, to));
        else
            *(*to)++ = byte;
    }
    return FBS_OK;
}

/* Quotes open only at the start of a word or a value, so that an apostrophe needs none. */
static enum fbs_status cut_word(char **text)
{
    char *word = *text, *from = word, *to = word;

    while (*from && !strchr(FBS_BLANKS, *from)) {
        if ((*from == '"' || *from == '\'') && (to == word || to[-1] == '='))
            FBS_TRY(copy_quoted(&from, &to));
        else
            *to++ = *from++;
    }
    *text = from + strspn(from, FBS_BLANKS);
    *to = '\0';
    return FBS_OK;
}

static enum fbs_status split(struct fbs_tokens *line, char *text, bool is_request)
{
    line->count = 0;
    text += strspn(text, FBS_BLANKS);
    if (is_request && *text == '#')
        return FBS_OK;
    while (*text) {
        FBS_TRY(FBS_RESERVE(line->at, line->capacity, line->count + 1));
        line->at[line->count++] = text;
        /* No statement starts with a quote, which leaves that for sending several lines. */
        if (is_request && line->count == 2 && strcmp(line->at[0], "draw") == 0 && *text != '"')
            break;
        FBS_TRY(cut_word(&text));
    }
    return FBS_OK;
}

enum fbs_status fbs_line_split(struct fbs_tokens *line, char *text)
{
    return split(line, text, false);
}

enum fbs_status fbs_request_split(struct fbs_tokens *line, char *text)
{
    return split(line, text, true);
}
