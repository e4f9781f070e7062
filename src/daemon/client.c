#include "daemon/client.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "daemon/clock.h"

/* With so many bytes of replies queued, a client must read before it is heard again. */
#define BACKLOG 16384

bool fbs_peer_is_trusted(int fd)
{
    struct ucred peer;

    return getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0 &&
           (peer.uid == 0 || peer.uid == geteuid());
}

bool fbs_peer_tell(int fd, const char *line)
{
    return send(fd, line, strlen(line), MSG_NOSIGNAL) == (ssize_t)strlen(line);
}

void fbs_client_init(struct fbs_client *client, int fd, bool trusted)
{
    memset(client, 0, offsetof(struct fbs_client, input));
    client->fd = fd;
    client->trusted = trusted;
    client->heard_at = fbs_now();
}

void fbs_client_finish(struct fbs_client *client)
{
    fbs_client_flush(client);
    close(client->fd);
    free(client->output.bytes);
}

static bool is_full(const struct fbs_client *client)
{
    return client->end - client->start == sizeof client->input;
}

static const char *find_newline(const struct fbs_client *client)
{
    return memchr(client->input + client->start, '\n', client->end - client->start);
}

short fbs_client_events(const struct fbs_client *client)
{
    return (short)((client->ended || is_full(client) ? 0 : POLLIN) |
                   (client->output.size > 0 ? POLLOUT : 0));
}

void fbs_client_flush(struct fbs_client *client)
{
    struct fbs_buffer *output = &client->output;

    if (output->size > 0 && !client->deaf) {
        ssize_t count = send(client->fd, output->bytes + client->sent, output->size - client->sent,
                             MSG_NOSIGNAL);

        if (count > 0) {
            client->sent += (size_t)count;
            client->heard_at = fbs_now();
        }
        client->deaf = count < 0 && errno != EAGAIN && errno != EINTR;
    }
    if (client->deaf || client->sent == output->size) {
        free(output->bytes);
        *output = (struct fbs_buffer){0};
        client->sent = 0;
    }
}

static void receive(struct fbs_client *client)
{
    client->end -= client->start;
    memmove(client->input, client->input + client->start, client->end);
    client->start = 0;

    ssize_t count =
        recv(client->fd, client->input + client->end, sizeof client->input - client->end, 0);

    if (count <= 0) {
        client->ended = count == 0 || (errno != EAGAIN && errno != EINTR);
        return;
    }
    client->end += (size_t)count;
    client->heard_at = fbs_now();
    if (client->skipping)
        fbs_client_drop_request(client);
}

void fbs_client_exchange(struct fbs_client *client)
{
    fbs_client_flush(client);
    if (fbs_client_events(client) & POLLIN)
        receive(client);
}

bool fbs_client_has_request(const struct fbs_client *client)
{
    return client->start < client->end && client->output.size < BACKLOG &&
           (client->ended || is_full(client) || find_newline(client));
}

enum fbs_status fbs_client_peek(const struct fbs_client *client, struct fbs_buffer *request)
{
    const char *first = client->input + client->start, *newline = find_newline(client);

    if (!newline && is_full(client))
        return fbs_fail(FBS_ERROR_LIMIT, FBS_LONG_REQUEST);
    /* The sender may have died half way through a number. */
    if (!newline)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the request does not end in a newline");
    if (memchr(first, '\0', (size_t)(newline - first)))
        return fbs_fail(FBS_ERROR_ARGUMENT, "the request holds a NUL byte");
    request->size = 0;
    return fbs_buffer_add(request, first, (size_t)(newline - first));
}

enum fbs_status fbs_client_peek_behind(const struct fbs_client *client, struct fbs_buffer *rest)
{
    const char *first = find_newline(client) + 1;

    rest->size = 0;
    return fbs_buffer_add(rest, first, (size_t)(client->input + client->end - first));
}

/* Moves past `word` and the blanks round it, if it is the next word of a line that has its end. */
static bool skip_word(const char **at, const char *word)
{
    const char *start = *at + strspn(*at, FBS_BLANKS);
    size_t length = strcspn(start, FBS_BLANKS "\n");

    if (length != strlen(word) || memcmp(start, word, length) != 0)
        return false;
    *at = start + length + strspn(start + length, FBS_BLANKS);
    return true;
}

bool fbs_client_asks_to_quit(const struct fbs_client *client, bool *keep)
{
    const char *at = client->input + client->start;

    if (!find_newline(client) || !skip_word(&at, "quit"))
        return false;
    *keep = skip_word(&at, "--keep");
    return *at == '\n';
}

void fbs_client_drop_request(struct fbs_client *client)
{
    const char *newline = find_newline(client);

    client->start = newline ? (size_t)(newline + 1 - client->input) : client->end;
    client->skipping = !newline;
    client->served = true;
}

/* With no memory to queue a line, it may still go at once. If not, the client is given up. */
static void add_line(struct fbs_client *client, const char *line)
{
    if (fbs_buffer_add_text(&client->output, line) == FBS_OK)
        return;
    fbs_client_flush(client);
    if (client->output.size == 0 && fbs_peer_tell(client->fd, line))
        return;
    /* Later replies would be taken for this one. */
    client->deaf = client->ended = true;
    client->start = client->end;
}

void fbs_client_reply(struct fbs_client *client, enum fbs_status status, int count)
{
    /* Room for every byte of a message to be escaped, so adding to it cannot fail. */
    char room[sizeof "error \"\"\n" + 4 * (size_t)FBS_MESSAGE_SIZE];
    struct fbs_buffer line = {room, 0, sizeof room};

    fbs_buffer_add_text(&line, status == FBS_OK ? "ok" : "error");
    if (status != FBS_OK)
        fbs_line_add_word(&line, fbs_error_message());
    fbs_buffer_add_text(&line, "\n");
    while (count-- > 0)
        add_line(client, room);
}

void fbs_client_give_results(struct fbs_client *client, const struct fbs_buffer *results)
{
    size_t queued = client->output.size;

    if (fbs_buffer_add_text(&client->output, "ok") == FBS_OK &&
        fbs_buffer_add(&client->output, results->bytes, results->size) == FBS_OK)
        return;
    client->output.size = queued;
    add_line(client, FBS_NO_MEMORY);
}

bool fbs_client_is_unfinished(const struct fbs_client *client)
{
    return !client->served || client->skipping || client->output.size > 0 ||
           (client->start < client->end && !find_newline(client));
}

bool fbs_client_is_done(const struct fbs_client *client)
{
    return client->ended && client->start == client->end && client->output.size == 0 &&
           (client->owed == 0 || client->deaf);
}
