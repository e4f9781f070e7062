/* fbscene ctl: changes and questions a running `show`. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "cli/ctl_ask.h"
#include "cli/ctl_events.h"
#include "cli/ctl_json.h"
#include "cli/ctl_screenshot.h"
#include "cli/options.h"
#include "cli/picture.h"
#include "cli/report.h"
#include "daemon/control/verbs.h"

#define DEFAULT_TIMEOUT 5

/* Few enough that their replies fit in the socket while we are still sending. */
#define MAX_UNANSWERED 256

struct session {
    struct fbs_connection connection;
    int unanswered;
    double ask_timeout; /* 0 unless --timeout was given */
    enum fbs_exit result;
};

static void report(struct session *session, enum fbs_status status)
{
    if (status != FBS_OK)
        session->result = fbs_cli_finish(status);
}

static void print_results(struct session *session)
{
    struct fbs_connection *connection = &session->connection;

    for (size_t i = 1; i < connection->words.count; i++)
        fbs_cli_print_line(connection->words.at[i]);

    enum fbs_status status = fbs_cli_flush();

    report(session, status);
    /* Nobody would see what a further verb prints. */
    connection->broken = status != FBS_OK;
}

static void read_replies(struct session *session)
{
    for (; session->unanswered > 0 && !session->connection.broken; session->unanswered--) {
        enum fbs_status status = fbs_connection_read_reply(&session->connection);

        report(session, status);
        if (status == FBS_OK)
            print_results(session);
    }
}

/* The daemon has a working folder of its own. */
static enum fbs_status make_absolute(const char *path, struct fbs_buffer *absolute)
{
    if (path[0] != '/') {
        char *folder = getcwd(NULL, 0);

        if (!folder)
            return fbs_fail(FBS_ERROR_IO, "cannot find the working folder: %s", strerror(errno));

        enum fbs_status status = fbs_buffer_add_text(absolute, folder);

        free(folder);
        FBS_TRY(status);
        FBS_TRY(fbs_buffer_add_text(absolute, absolute->size > 1 ? "/" : ""));
    }
    return fbs_buffer_add_text(absolute, path);
}

static enum fbs_status join(const char *const *words, size_t count, struct fbs_buffer *text)
{
    for (size_t i = 0; i < count; i++) {
        FBS_TRY(fbs_buffer_add_text(text, i > 0 ? " " : ""));
        FBS_TRY(fbs_buffer_add_text(text, words[i]));
    }
    return FBS_OK;
}

static enum fbs_status queue_request(struct fbs_connection *connection, const char *const *words,
                                     size_t count)
{
    bool is_load = strcmp(words[0], "load") == 0;

    if (!is_load && strcmp(words[0], "draw") != 0)
        return fbs_connection_queue(connection, words, count);

    struct fbs_buffer operand = {0};
    enum fbs_status status =
        is_load ? make_absolute(words[1], &operand) : join(words + 1, count - 1, &operand);

    if (status == FBS_OK)
        status = fbs_connection_queue(connection, (const char *[]){words[0], operand.bytes}, 2);
    free(operand.bytes);
    return status;
}

static enum fbs_status check(const char *const *words, size_t count, const struct fbs_verb **verb)
{
    enum fbs_file_type type;

    if (strcmp(words[0], "screenshot") == 0) {
        if (count != 2 && count != 3)
            return fbs_fail(FBS_ERROR_ARGUMENT,
                            "screenshot takes one FILE, and may take an OUTPUT");
        FBS_TRY(fbs_cli_picture_type(words[1], &type));
    }
    return fbs_request_check(words, count, FBS_ACCESS_OWNER, verb);
}

/* `words` are the verb and its operands, without --json FILE. */
static enum fbs_status check_json_request(const char *const *words, size_t count)
{
    const struct fbs_verb *verb;

    if (strcmp(words[0], "set") != 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "--json is for set");
    return count > 1 ? check(words, count, &verb) : FBS_OK;
}

/* A line of standard input that starts with `set --json`. */
static enum fbs_status submit_json(struct session *session, const char *const *words, size_t count)
{
    if (count < 3 || fbs_cli_is_stream(words[2]))
        return fbs_fail(FBS_ERROR_ARGUMENT, "among verbs on standard input, --json takes a FILE");
    read_replies(session);
    if (session->connection.broken)
        return FBS_OK;
    return fbs_ctl_set_json(&session->connection,
                            &(struct fbs_json_request){words[2], words + 3, count - 3});
}

/* Changes go out together, so that the daemon can show them in one frame. */
static enum fbs_status submit(struct session *session, const char *const *words, size_t count)
{
    const struct fbs_verb *verb;

    if (count > 1 && strcmp(words[0], "set") == 0 && strcmp(words[1], "--json") == 0)
        return submit_json(session, words, count);
    FBS_TRY(check(words, count, &verb));
    if (strcmp(verb->name, "screenshot") == 0) {
        read_replies(session);
        return session->connection.broken ? FBS_OK
                                          : fbs_ctl_screenshot(&session->connection, words[1],
                                                               count > 2 ? words[2] : NULL);
    }
    if (strcmp(verb->name, "ask") == 0) {
        read_replies(session);
        return session->connection.broken
                   ? FBS_OK
                   : fbs_ctl_ask(&session->connection, words[1], session->ask_timeout);
    }
    if (strcmp(verb->name, "events") == 0) {
        read_replies(session);
        return session->connection.broken ? FBS_OK : fbs_ctl_events(&session->connection);
    }
    FBS_TRY(queue_request(&session->connection, words, count));
    if (++session->unanswered == MAX_UNANSWERED || verb->batching == FBS_BATCH_NONE)
        read_replies(session);
    return FBS_OK;
}

static void submit_line(struct session *session, char *text, size_t length)
{
    struct fbs_tokens line = {0};
    enum fbs_status status = memchr(text, '\0', length)
                                 ? fbs_fail(FBS_ERROR_ARGUMENT, "the request holds a NUL byte")
                                 : FBS_OK;

    text[length] = '\0';
    if (status == FBS_OK)
        status = fbs_request_split(&line, text);
    if (status == FBS_OK && line.count > 0)
        status = submit(session, line.at, line.count);
    report(session, status);
    free(line.at);
}

/* Not through stdio, which cannot tell whether the next line has arrived yet. */
static enum fbs_status submit_input(struct session *session)
{
    static char input[FBS_MAX_REQUEST + 1];
    size_t size = 0;

    while (!session->connection.broken) {
        ssize_t count = read(STDIN_FILENO, input + size, sizeof input - size);
        char *line = input, *newline;

        if (count < 0)
            return fbs_fail(FBS_ERROR_IO, "cannot read standard input: %s", strerror(errno));
        if (count == 0) {
            submit_line(session, input, size);
            break;
        }
        size += (size_t)count;
        while (!session->connection.broken && (newline = memchr(line, '\n', size))) {
            submit_line(session, line, (size_t)(newline - line));
            size -= (size_t)(newline + 1 - line);
            line = newline + 1;
        }
        memmove(input, line, size);
        read_replies(session);
        if (size == sizeof input)
            return fbs_fail(FBS_ERROR_LIMIT, FBS_LONG_REQUEST);
    }
    return FBS_OK;
}

static enum fbs_exit run(char **words)
{
    const char *path = NULL;
    double timeout = -1;
    struct fbs_words request = {0};
    struct fbs_json_request json = {0};
    bool keep = false, watch = false;
    const struct fbs_option options[] = {
        {"--socket", "PATH", "The daemon's socket (the user's, then root's)", fbs_parse_text,
         &path},
        {"--timeout", "SECONDS", "How long to wait for an answer (5; 0 is for ever)",
         fbs_parse_seconds, &timeout},
        {"--keep", NULL, "With quit: hold the picture until a successor shows its own",
         fbs_parse_flag, &keep},
        {"--json", "FILE", "With set: take values from a JSON object; - is standard input",
         fbs_parse_only_text, &json.path},
        {"--watch", NULL, "With --json: stay, and set them again when the file changes",
         fbs_parse_flag, &watch},
        {0},
    };
    struct session session = {0};
    const struct fbs_verb *verb;

    fbs_cli_parse(words, (const struct fbs_option *[]){options, NULL}, &request);
    if (request.count == 0)
        fbs_cli_usage_error("no verb was given, such as set or status");
    if (keep && (request.count != 1 || strcmp(request.at[0], "quit") != 0))
        fbs_cli_usage_error("--keep is for quit");
    if (watch && (!json.path || fbs_cli_is_stream(json.path)))
        fbs_cli_usage_error("--watch needs set --json FILE");
    session.ask_timeout = timeout < 0 ? 0 : timeout;
    timeout = timeout < 0 ? DEFAULT_TIMEOUT : timeout;
    json.settings = request.at + 1;
    json.count = request.count - 1;

    bool from_input = request.count == 1 && fbs_cli_is_stream(request.at[0]);

    if (json.path ? check_json_request(request.at, request.count) != FBS_OK
                  : !from_input && check(request.at, request.count, &verb) != FBS_OK)
        fbs_cli_usage_error("%s", fbs_error_message());

    enum fbs_status status = fbs_connection_open(&session.connection, path, timeout);

    if (status == FBS_OK && from_input)
        status = submit_input(&session);
    else if (status == FBS_OK && json.path)
        status = (watch ? fbs_ctl_follow_json : fbs_ctl_set_json)(&session.connection, &json);
    else if (status == FBS_OK)
        status = keep ? submit(&session, (const char *[]){"quit", "--keep"}, 2)
                      : submit(&session, request.at, request.count);
    report(&session, status);
    read_replies(&session);
    fbs_connection_close(&session.connection);
    free(request.at);
    return session.result;
}

static void list_verbs(void)
{
    for (const struct fbs_verb *verb = fbs_verbs; verb->name; verb++)
        if (verb->usage)
            printf("  %s %-*s%s\n", verb->name, 25 - (int)strlen(verb->name), verb->usage,
                   verb->help);
    printf("  %-26s%s\n", "-", "Read a verb from each line of standard input");
}

const struct fbs_command fbs_ctl_command = {
    .name = "ctl",
    .operands = "[OPTION]... VERB",
    .list_operands = list_verbs,
    .summary = "Change or question a scene that is being shown.",
    .run = run,
};
