#include "cli/report.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Milliseconds that a slow reader of warnings, such as a serial console, gets to catch up. */
#define WARNING_TIMEOUT 500

/* UTF-8 spells U+0080 to U+009F, which hold a short form of ESC [, as 0xc2 and the code. */
static bool is_upper_control(const char *at)
{
    return (unsigned char)at[0] == 0xc2 && ((unsigned char)at[1] & 0xe0) == 0x80;
}

/* Whether the byte `at` of `text` is part of a control character, newline and tab aside. */
static bool needs_escape(const char *text, const char *at)
{
    unsigned char byte = (unsigned char)*at;

    return (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f || is_upper_control(at) ||
           (at > text && is_upper_control(at - 1));
}

/* Messages quote names from outside, which must not be able to command the terminal. */
static void print_line(const char *prefix, const char *message)
{
    /* A pipe that has any room takes so much at once. Only masses of escapes make a line longer. */
    char line[PIPE_BUF];
    size_t length = (size_t)snprintf(line, sizeof line, "%s", prefix);

    for (const char *at = message; *at && length + sizeof "\\x00" <= sizeof line; at++) {
        if (needs_escape(message, at))
            length += snprintf(line + length, sizeof "\\x00", "\\x%02x", (unsigned char)*at);
        else
            line[length++] = *at;
    }
    line[length++] = '\n';
    fwrite(line, 1, length, stderr);
}

__attribute__((format(printf, 1, 0))) static void print_cause(const char *format, va_list arguments)
{
    char message[FBS_MESSAGE_SIZE];

    vsnprintf(message, sizeof message, format, arguments);
    print_line("fbscene: ", message);
}

enum fbs_exit fbs_cli_fail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_cause(format, arguments);
    va_end(arguments);
    return FBS_EXIT_FAILED;
}

/* A message about a scene starts with its place, where editors look for one. */
void fbs_cli_print_error(const char *message, void *context)
{
    (void)context;
    print_line(strstr(message, ": error: ") ? "" : "fbscene: ", message);
}

void fbs_cli_print_warning(const char *message, void *context)
{
    (void)context;
    print_line(strstr(message, ": warning: ") ? "" : "fbscene: warning: ", message);
}

static bool has_room(int timeout)
{
    return poll(&(struct pollfd){STDERR_FILENO, POLLOUT, 0}, 1, timeout) != 0;
}

static void warn_if_read(const char *message, void *context)
{
    static bool dropping;

    if (dropping && has_room(0)) {
        dropping = false;
        fbs_cli_print_warning("some warnings were lost, since nobody read them", context);
    }
    dropping = dropping || !has_room(WARNING_TIMEOUT);
    if (!dropping)
        fbs_cli_print_warning(message, context);
}

void fbs_cli_never_wait_to_warn(void)
{
    fbs_set_warning_handler(warn_if_read, NULL);
}

enum fbs_exit fbs_cli_finish(enum fbs_status status)
{
    if (status == FBS_OK)
        return FBS_EXIT_DONE;
    fbs_cli_print_error(fbs_error_message(), NULL);
    return FBS_EXIT_FAILED;
}

void fbs_cli_usage_error(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_cause(format, arguments);
    va_end(arguments);
    if (fbs_running_command)
        fprintf(stderr, "Try '%s%s --help'.\n", fbs_command_prefix, fbs_running_command->name);
    else
        fputs("Try 'fbscene --help'.\n", stderr);
    exit(FBS_EXIT_USAGE);
}

void fbs_cli_unknown_word(const char *kind, const char *word, const char *nearest)
{
    if (nearest)
        fbs_cli_usage_error("unknown %s '%s'; did you mean '%s'?", kind, word, nearest);
    fbs_cli_usage_error("unknown %s '%s'", kind, word);
}

enum fbs_status fbs_cli_flush(void)
{
    if (fflush(stdout) != 0)
        return fbs_fail(FBS_ERROR_IO, "cannot write standard output: %s", strerror(errno));
    return ferror(stdout) ? fbs_fail(FBS_ERROR_IO, "cannot write standard output") : FBS_OK;
}

void fbs_cli_exit(enum fbs_exit status)
{
    if (status != FBS_EXIT_FAILED && fbs_cli_finish(fbs_cli_flush()) != FBS_EXIT_DONE)
        status = FBS_EXIT_FAILED;
    exit(status);
}

void fbs_cli_print_line(const char *value)
{
    bool is_terminal = isatty(STDOUT_FILENO);

    for (const char *at = value; *at; at++) {
        if (is_terminal && needs_escape(value, at))
            printf("\\x%02x", (unsigned char)*at);
        else
            putchar(*at);
    }
    putchar('\n');
}
