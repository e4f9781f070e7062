#include "cli/ctl_connection.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/memory.h"

#define LONGEST_TIMEOUT 1e9 /* fits any time_t */

/* Gives a descriptor, or -1 and errno. */
static int connect_to(const struct sockaddr_un *address, double timeout)
{
    struct timeval limit = {0};
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

    if (timeout > 0 && timeout < LONGEST_TIMEOUT) {
        long long microseconds = (long long)(timeout * 1e6) + 1;

        limit.tv_sec = (time_t)(microseconds / 1000000);
        limit.tv_usec = (suseconds_t)(microseconds % 1000000);
    }
    if (fd >= 0 && (setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) < 0 ||
                    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) < 0 ||
                    connect(fd, (const struct sockaddr *)address, sizeof *address) < 0)) {
        int cause = errno;

        close(fd);
        errno = cause;
        return -1;
    }
    return fd;
}

static bool has_no_listener(void)
{
    return errno == ENOENT || errno == ENOTDIR || errno == ECONNREFUSED;
}

static enum fbs_status fail_to_connect(const char *also_tried, const char *path)
{
    if (has_no_listener())
        return fbs_fail(FBS_ERROR_IO,
                        "no daemon listens at %s%s%s; start one with `fbscene show`, or name its "
                        "socket with --socket",
                        also_tried, *also_tried ? " or " : "", path);
    return fbs_fail(FBS_ERROR_IO, "cannot connect to %s: %s%s", path, strerror(errno),
                    errno == EACCES ? "; be the daemon's user, or in its --socket-group" : "");
}

enum fbs_status fbs_connection_open(struct fbs_connection *connection, const char *path,
                                    double timeout)
{
    struct sockaddr_un own = {0}, address;
    int fd = -1;

    *connection = (struct fbs_connection){.timeout = timeout};
    FBS_TRY(fbs_socket_address(path ? path : FBS_ROOT_SOCKET, &address));
    if (!path && fbs_user_socket_address(&own) == FBS_OK)
        fd = connect_to(&own, timeout);
    /* A verb for the user's daemon must not reach root's because that one is busy. */
    if (fd < 0 && *own.sun_path && !has_no_listener() && errno != EACCES)
        return fail_to_connect("", own.sun_path);
    if (fd < 0)
        fd = connect_to(&address, timeout);
    if (fd < 0)
        return fail_to_connect(own.sun_path, address.sun_path);
    connection->replies = fdopen(fd, "r");
    if (connection->replies)
        return FBS_OK;
    close(fd);
    return fbs_out_of_memory();
}

void fbs_connection_close(struct fbs_connection *connection)
{
    if (connection->replies)
        fclose(connection->replies);
    free(connection->unsent.bytes);
    free(connection->text);
    free(connection->words.at);
}

enum fbs_status fbs_connection_queue(struct fbs_connection *connection, const char *const *words,
                                     size_t count)
{
    struct fbs_buffer *unsent = &connection->unsent;
    size_t before = unsent->size;
    enum fbs_status status = fbs_buffer_add_text(unsent, words[0]);

    for (size_t i = 1; i < count && status == FBS_OK; i++)
        status = fbs_line_add_word(unsent, words[i]);
    if (status == FBS_OK && unsent->size - before > FBS_MAX_REQUEST)
        status = fbs_fail(FBS_ERROR_LIMIT, FBS_LONG_REQUEST);
    if (status == FBS_OK)
        status = fbs_buffer_add_text(unsent, "\n");
    if (status != FBS_OK)
        unsent->size = before;
    return status;
}

static enum fbs_status fail_io(struct fbs_connection *connection)
{
    connection->broken = true;
    if (feof(connection->replies) || errno == ECONNRESET)
        return fbs_fail(FBS_ERROR_IO, "the daemon hung up without an answer");
    if (errno == EAGAIN)
        return fbs_fail(FBS_ERROR_IO, "the daemon did not answer within the --timeout of %g s",
                        connection->timeout);
    return fbs_fail(FBS_ERROR_IO, "cannot talk to the daemon: %s", strerror(errno));
}

static enum fbs_status fail_protocol(struct fbs_connection *connection)
{
    connection->broken = true;
    return fbs_fail(FBS_ERROR_IO, "what answers on the socket is not fbscene");
}

enum fbs_status fbs_connection_send(struct fbs_connection *connection)
{
    size_t size = connection->unsent.size;

    connection->unsent.size = 0;
    for (size_t sent = 0; sent < size;) {
        ssize_t count = send(fileno(connection->replies), connection->unsent.bytes + sent,
                             size - sent, MSG_NOSIGNAL);

        /* A daemon that has hung up may have said why. */
        if (count < 0 && errno != EINTR)
            return errno == EPIPE || errno == ECONNRESET ? FBS_OK : fail_io(connection);
        sent += count > 0 ? (size_t)count : 0;
    }
    return FBS_OK;
}

enum fbs_status fbs_connection_read_reply(struct fbs_connection *connection)
{
    struct fbs_tokens *words = &connection->words;
    ssize_t length;

    FBS_TRY(fbs_connection_send(connection));
    length = getline(&connection->text, &connection->capacity, connection->replies);
    if (length <= 0 || connection->text[length - 1] != '\n')
        return fail_io(connection);
    connection->text[length - 1] = '\0';

    enum fbs_status status = fbs_line_split(words, connection->text);

    if (status == FBS_ERROR_MEMORY)
        return status;
    if (status != FBS_OK || words->count == 0)
        return fail_protocol(connection);
    if (words->count == 2 && strcmp(words->at[0], "error") == 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s", words->at[1]);
    return strcmp(words->at[0], "ok") == 0 ? FBS_OK : fail_protocol(connection);
}

enum fbs_status fbs_connection_read_data(struct fbs_connection *connection, struct fbs_buffer *data)
{
    size_t left = connection->words.count == 2 ? strtoul(connection->words.at[1], NULL, 10) : 0;

    if (left == 0)
        return fail_protocol(connection);
    while (left > 0) {
        char piece[16384];
        size_t size = left < sizeof piece ? left : sizeof piece;

        if (fread(piece, 1, size, connection->replies) != size)
            return fail_io(connection);
        left -= size;
        connection->broken = fbs_buffer_add(data, piece, size) != FBS_OK;
        if (connection->broken)
            return FBS_ERROR_MEMORY;
    }
    return FBS_OK;
}
