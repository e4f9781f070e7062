#include "cli/ctl_events.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/report.h"

/* False once standard output is a pipe with no reader, so that `ctl events | head -1` ends. */
static bool wait_for_more(int socket)
{
    struct pollfd both[] = {{socket, POLLIN, 0}, {STDOUT_FILENO, 0, 0}};

    return poll(both, 2, -1) < 0 || both[1].revents == 0;
}

/* Without its newline. The line is left empty if it is no longer wanted. */
static enum fbs_status read_line(FILE *replies, struct fbs_buffer *line)
{
    line->size = 0;
    for (int next; (next = getc(replies)) != '\n';) {
        if (next != EOF) {
            FBS_TRY(fbs_buffer_add(line, &(char){(char)next}, 1));
            continue;
        }
        if (feof(replies) || (errno != EAGAIN && errno != EINTR))
            return fbs_fail(FBS_ERROR_IO, "the daemon hung up, and events may have been lost");
        clearerr(replies);
        if (!wait_for_more(fileno(replies))) {
            line->size = 0;
            break;
        }
    }
    return FBS_OK;
}

/* The events end with a reply: "ok" when the daemon quits, or an error. */
static enum fbs_status print_events(struct fbs_connection *connection, struct fbs_buffer *line)
{
    struct fbs_tokens *words = &connection->words;

    for (;;) {
        FBS_TRY(read_line(connection->replies, line));
        if (line->size == 0 || strcmp(line->bytes, "ok") == 0)
            return FBS_OK;
        if (strncmp(line->bytes, "error ", strlen("error ")) == 0) {
            FBS_TRY(fbs_line_split(words, line->bytes));
            return fbs_fail(FBS_ERROR_IO, "%s", words->at[words->count - 1]);
        }
        fbs_cli_print_line(line->bytes);
        FBS_TRY(fbs_cli_flush());
    }
}

enum fbs_status fbs_ctl_events(struct fbs_connection *connection)
{
    struct fbs_buffer line = {0};

    FBS_TRY(fbs_connection_queue(connection, (const char *[]){"events"}, 1));
    FBS_TRY(fbs_connection_read_reply(connection));
    connection->broken = true;
    if (fcntl(fileno(connection->replies), F_SETFL, O_NONBLOCK) < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot wait for events: %s", strerror(errno));

    enum fbs_status status = print_events(connection, &line);

    free(line.bytes);
    return status;
}
