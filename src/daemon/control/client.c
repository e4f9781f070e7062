#include "daemon/control/client.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* With so many bytes of replies queued, a client must read them before it is served again. */
#define BACKLOG 16384

/* The same for events, on top of what the socket holds; but then the client is dropped. */
#define EVENT_BACKLOG 65536

enum fbs_access fbs_peer_access(int fd)
{
    struct ucred peer;
    bool known = getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0;

    return known && (peer.uid == 0 || peer.uid == geteuid()) ? FBS_ACCESS_OWNER : FBS_ACCESS_GROUP;
}

bool fbs_peer_send(int fd, const char *line)
{
    return send(fd, line, strlen(line), MSG_NOSIGNAL) == (ssize_t)strlen(line);
}

void fbs_client_finish(struct fbs_client *client)
{
    if (client->question.prompts)
        fbs_client_reply(client,
                         fbs_fail(FBS_ERROR_INTERRUPTED, "the daemon quit before an answer"), 1);
    fbs_question_withdraw(&client->question);
    fbs_client_flush(client);
    fbs_wait_finish(&client->wait);
    fbs_poller_remove(&client->source);
    close(client->source.fd);
    free(client->upload.bytes);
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

void fbs_client_flush(struct fbs_client *client)
{
    struct fbs_buffer *output = &client->output;

    if (output->size > 0 && !client->send_failed) {
        ssize_t count = send(client->source.fd, output->bytes + client->sent,
                             output->size - client->sent, MSG_NOSIGNAL);

        if (count > 0) {
            client->sent += (size_t)count;
            client->last_activity = fbs_now();
        }
        client->send_failed = count < 0 && errno != EAGAIN && errno != EINTR;
    }
    if (client->send_failed || client->sent == output->size) {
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
        recv(client->source.fd, client->input + client->end, sizeof client->input - client->end, 0);

    if (count <= 0) {
        client->eof = count == 0 || (errno != EAGAIN && errno != EINTR);
        return;
    }
    client->end += (size_t)count;
    client->last_activity = fbs_now();
    if (client->skipping)
        fbs_client_drop_request(client);
}

static bool can_receive(const struct fbs_client *client)
{
    return !client->eof && !is_full(client);
}

static void prepare(void *context)
{
    struct fbs_client *client = context;

    client->source.events =
        (short)((can_receive(client) ? POLLIN : 0) | (client->output.size > 0 ? POLLOUT : 0));
    if (client->reads_events || (client->question.prompts && !client->send_failed))
        client->source.events |= POLLHUP;
}

/* It takes no further request, and is done once its output has gone. */
static void stop_serving(struct fbs_client *client)
{
    client->reads_events = false;
    client->eof = true;
    client->start = client->end;
}

/* One that has only shut down its own sending, as socat does, can still read. */
static bool has_hung_up(const struct fbs_client *client)
{
    return poll(&(struct pollfd){.fd = client->source.fd}, 1, 0) > 0;
}

static void on_ready(void *context)
{
    struct fbs_client *client = context;

    fbs_client_flush(client);
    if (can_receive(client))
        receive(client);
    if (client->reads_events && (client->send_failed || has_hung_up(client)))
        stop_serving(client);
    if (client->question.prompts && has_hung_up(client)) {
        client->send_failed = true;
        stop_serving(client);
    }
}

/* The answer goes straight from secret memory, and so cannot queue behind earlier replies. */
static void on_answer(void *context, const char *answer)
{
    struct fbs_client *client = context;
    size_t size = answer ? strlen(answer) : 0;
    char head[32];
    struct iovec parts[] = {{head, (size_t)snprintf(head, sizeof head, "ok %zu\n", size)},
                            {(void *)(uintptr_t)answer, size}};

    fbs_client_flush(client);
    if (!answer || client->output.size > 0) {
        if (answer)
            fbs_set_error("earlier replies have not been read");
        fbs_client_reply(client, FBS_ERROR_INTERRUPTED, 1);
    } else if (sendmsg(client->source.fd, &(struct msghdr){.msg_iov = parts, .msg_iovlen = 2},
                       MSG_NOSIGNAL) != (ssize_t)(parts[0].iov_len + size)) {
        client->send_failed = true;
        stop_serving(client);
    }
}

void fbs_client_init(struct fbs_client *client, struct fbs_poller *poller, int fd,
                     enum fbs_access access)
{
    memset(client, 0, offsetof(struct fbs_client, input));
    client->source = (struct fbs_event_source){
        .prepare = prepare, .on_ready = on_ready, .context = client, .fd = fd, .urgent = true};
    client->access = access;
    client->question = (struct fbs_question){.on_answer = on_answer, .context = client};
    client->last_activity = fbs_now();
    fbs_poller_add(poller, &client->source);
    receive(client);
}

bool fbs_client_has_request(const struct fbs_client *client)
{
    return !client->reads_events && !client->question.prompts && client->start < client->end &&
           client->output.size < BACKLOG &&
           (client->eof || is_full(client) || find_newline(client));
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

enum fbs_status fbs_client_peek_rest(const struct fbs_client *client, struct fbs_buffer *rest)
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
    client->has_requested = true;
}

/* With no memory to queue a line, it may still go at once. If not, the client is given up. */
static void add_line(struct fbs_client *client, const char *line)
{
    if (fbs_buffer_add_text(&client->output, line) == FBS_OK)
        return;
    fbs_client_flush(client);
    if (client->output.size == 0 && fbs_peer_send(client->source.fd, line))
        return;
    /* Later replies would be taken for this one. */
    client->send_failed = true;
    stop_serving(client);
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

void fbs_client_reply_with(struct fbs_client *client, const struct fbs_buffer *results)
{
    size_t queued = client->output.size;

    if (fbs_buffer_add_text(&client->output, "ok") == FBS_OK &&
        fbs_buffer_add(&client->output, results->bytes, results->size) == FBS_OK)
        return;
    client->output.size = queued;
    add_line(client, FBS_NO_MEMORY_REPLY);
}

void fbs_client_send_event(struct fbs_client *client, const char *line)
{
    struct fbs_buffer *output = &client->output;

    /* A reader that never quite catches up must not make the buffer grow. */
    if (client->sent > 0) {
        output->size -= client->sent;
        memmove(output->bytes, output->bytes + client->sent, output->size);
        client->sent = 0;
    }
    if (output->size < EVENT_BACKLOG) {
        add_line(client, line);
    } else {
        fbs_client_reply(client,
                         fbs_fail(FBS_ERROR_LIMIT, "this reader fell behind by over the limit of "
                                                   "64 KiB of events, and is dropped"),
                         1);
        stop_serving(client);
    }
    fbs_client_flush(client);
}

bool fbs_client_is_unfinished(const struct fbs_client *client)
{
    return !client->has_requested || client->skipping || client->output.size > 0 ||
           (client->start < client->end && !find_newline(client));
}

bool fbs_client_is_done(const struct fbs_client *client)
{
    return client->eof && !client->reads_events && client->start == client->end &&
           client->output.size == 0 &&
           ((client->deferred == 0 && !client->question.prompts) || client->send_failed);
}
