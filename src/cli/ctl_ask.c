#include "cli/ctl_ask.h"

#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/system.h"
#include "cli/report.h"
#include "daemon/prompt/secret.h"

/* "ok SIZE", a newline and the answer, which the daemon sends in one piece. */
#define REPLY_SIZE (FBS_MAX_ANSWER + 16)

static enum fbs_status print_answer(int fd, char *reply)
{
    ssize_t count = recv(fd, reply, REPLY_SIZE - 1, 0);
    char *answer;
    size_t size = strtoul(reply + strlen("ok "), &answer, 10);

    if (*answer++ != '\n' || count - (answer - reply) != (ssize_t)size)
        return fbs_fail(FBS_ERROR_IO, "the daemon's answer was cut short");
    answer[size++] = '\n';
    if (write(STDOUT_FILENO, answer, size) != (ssize_t)size)
        return fbs_fail(FBS_ERROR_IO, "cannot write standard output: %s", strerror(errno));
    return FBS_OK;
}

enum fbs_status fbs_ctl_ask(struct fbs_connection *connection, const char *prompt, double timeout)
{
    struct pollfd socket = {fileno(connection->replies), POLLIN, 0};
    char start = '\0';

    FBS_TRY(fbs_cli_flush());
    FBS_TRY(fbs_connection_queue(connection, (const char *[]){"ask", prompt}, 2));
    FBS_TRY(fbs_connection_send(connection));
    if (poll(&socket, 1, timeout > 0 && timeout < INT_MAX / 1000 ? (int)(timeout * 1000) : -1) ==
        0) {
        connection->broken = true;
        return fbs_fail(FBS_ERROR_IO, "nothing was entered within the --timeout of %g s", timeout);
    }
    if (recv(socket.fd, &start, 1, MSG_PEEK) != 1 || start != 'o')
        return fbs_connection_read_reply(connection);

    char *reply = fbs_secret_allocate(REPLY_SIZE);
    enum fbs_status status = reply ? print_answer(socket.fd, reply) : FBS_ERROR_MEMORY;

    fbs_secret_free(reply, REPLY_SIZE);
    connection->broken = status != FBS_OK;
    return status;
}
