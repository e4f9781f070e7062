#include "daemon/control/protocol.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

#include "base/memory.h"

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

/* Reads what follows a backslash. Gives 0 if that is no escape. */
static char read_escape(char **from)
{
    char *at = (*from)++;

    if (*at == '"' || *at == '\\')
        return *at;
    if (*at == 'n')
        return '\n';
    if (*at != 'x' || !isxdigit((unsigned char)at[1]) || !isxdigit((unsigned char)at[2]))
        return 0;
    *from += 2;
    return (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
}

static enum fbs_status copy_quoted(char **from, char **to)
{
    char quote = *(*from)++;

    for (char byte; (byte = *(*from)++) != quote; *(*to)++ = byte) {
        if (!byte)
            return fbs_fail(FBS_ERROR_ARGUMENT, "a quote is not closed");
        if (byte == '\\' && quote == '"')
            byte = read_escape(from);
        if (!byte)
            return fbs_fail(FBS_ERROR_ARGUMENT, "the escapes are \\n, \\\", \\\\ and \\xNN");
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
