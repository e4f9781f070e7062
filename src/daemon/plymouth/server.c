#include "daemon/plymouth/server.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file_name.h"
#include "base/memory.h"
#include "base/system.h"
#include "daemon/control/client.h"

/* systemd connects once for each unit. So many connections, or reads of one, share a round. */
#define TURN 32

/* Without a descriptor to spare, the listener would stay readable and the loop would spin. */
#define ACCEPT_PAUSE (FBS_SECOND / 4)

struct fbs_plymouth_client {
    struct fbs_event_source source;
    struct fbs_plymouth_server *server;
    struct fbs_plymouth_client **slot;
    bool trusted;
    bool asked_to_quit;
    struct fbs_question question;
    bool watches;                         /* for one of */
    char keys[FBS_PLYMOUTH_MAX_TEXT + 1]; /* or, if this is empty, for any key */
    size_t size;
    char input[FBS_PLYMOUTH_MAX_REQUEST];
};

/*
 * Straight from `answer`, which may be secret. systemd never reads its replies, so one that does
 * not fit is not kept. Later ones would be taken for it, and so they cannot be sent either.
 */
static void reply_with(struct fbs_plymouth_client *client, enum fbs_plymouth_reply kind,
                       const char *answer, size_t size)
{
    uint8_t head[] = {(uint8_t)kind, (uint8_t)size, (uint8_t)(size >> 8), 0, 0};
    struct iovec parts[] = {{head, answer ? sizeof head : 1}, {(void *)(uintptr_t)answer, size}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = answer ? 2 : 1};

    if (sendmsg(client->source.fd, &message, MSG_NOSIGNAL) != (ssize_t)(parts->iov_len + size))
        shutdown(client->source.fd, SHUT_WR);
}

static void reply(struct fbs_plymouth_client *client, enum fbs_plymouth_reply kind)
{
    reply_with(client, kind, NULL, 0);
}

static void drop_client(struct fbs_plymouth_client *client)
{
    /* A client that is killed at its prompt never unpauses. */
    if (client->question.prompts)
        client->server->boot->report.paused = false;
    fbs_question_withdraw(&client->question);
    fbs_poller_remove(&client->source);
    close(client->source.fd);
    *client->slot = NULL;
    free(client);
}

static void on_answer(void *context, const char *answer)
{
    struct fbs_plymouth_client *client = context;
    const char *text = answer ? answer : FBS_PLYMOUTH_CANCELLED;

    if (answer && !client->question.echo)
        fbs_password_cache_add(&client->server->passwords, answer);
    reply_with(client, FBS_PLYMOUTH_ANSWER, text, strlen(text));
}

static void ask(struct fbs_plymouth_client *client, const struct fbs_plymouth_request *request)
{
    if (client->question.prompts) {
        reply(client, FBS_PLYMOUTH_NAK);
        return;
    }
    client->question = (struct fbs_question){.on_answer = on_answer,
                                             .context = client,
                                             .echo = request->command == FBS_PLYMOUTH_QUESTION};
    if (fbs_prompts_ask(client->server->boot->prompts, &client->question, request->text) != FBS_OK)
        reply(client, FBS_PLYMOUTH_NO_ANSWER);
}

static void send_cached_passwords(struct fbs_plymouth_client *client)
{
    char *list = fbs_secret_allocate(FBS_PASSWORD_CACHE_SIZE);
    size_t size = list ? fbs_password_cache_read(&client->server->passwords, list) : 0;

    if (size > 0)
        reply_with(client, FBS_PLYMOUTH_ANSWERS, list, size);
    else
        reply(client, FBS_PLYMOUTH_NO_ANSWER);
    fbs_secret_free(list, FBS_PASSWORD_CACHE_SIZE);
}

static void count_watchers(struct fbs_plymouth_server *server)
{
    server->boot->screen.awaits_key = false;
    for (int i = 0; i < FBS_MAX_PLYMOUTH_CLIENTS; i++)
        server->boot->screen.awaits_key |= server->clients[i] && server->clients[i]->watches;
}

/* Ends the watches for exactly these keys, or all of them for "". */
static void ignore_keys(struct fbs_plymouth_server *server, const char *keys)
{
    for (int i = 0; i < FBS_MAX_PLYMOUTH_CLIENTS; i++) {
        struct fbs_plymouth_client *client = server->clients[i];

        if (client && client->watches && (!*keys || strcmp(keys, client->keys) == 0)) {
            client->watches = false;
            reply(client, FBS_PLYMOUTH_NO_ANSWER);
        }
    }
}

/* While we read keys the terminal sends no signals, even to a daemon that was started from it. */
static bool is_in_foreground(const struct fbs_plymouth_server *server)
{
    const struct fbs_terminal *terminal = &server->boot->prompts->terminals->terminal;

    return terminal->is_open && tcgetpgrp(terminal->fd) == getpgrp();
}

static void on_key(void *context, const char *key)
{
    struct fbs_plymouth_server *server = context;

    if (*key == FBS_CONTROL('C') && !server->boot->screen.awaits_key && is_in_foreground(server))
        fbs_state_advance(server->boot->state, FBS_EVENT_QUIT);
    if (*key == FBS_ESCAPE) {
        struct fbs_boot_screen *screen = &server->boot->screen;

        screen->shows_messages = !screen->shows_messages && screen->player->seat.vt->taken;
        return;
    }
    for (int i = 0; i < FBS_MAX_PLYMOUTH_CLIENTS; i++) {
        struct fbs_plymouth_client *client = server->clients[i];

        if (client && client->watches && (!*client->keys || strstr(client->keys, key))) {
            client->watches = false;
            reply_with(client, FBS_PLYMOUTH_ANSWER, key, strlen(key));
        }
    }
    count_watchers(server);
}

static void run_request(struct fbs_plymouth_client *client,
                        const struct fbs_plymouth_request *request)
{
    struct fbs_boot *boot = client->server->boot;

    switch (client->trusted ? request->command : '\0') {
    case '\0':
        reply(client, FBS_PLYMOUTH_NAK);
        break;
    case FBS_PLYMOUTH_PASSWORD:
    case FBS_PLYMOUTH_QUESTION:
        ask(client, request);
        break;
    case FBS_PLYMOUTH_CACHED_PASSWORDS:
        send_cached_passwords(client);
        break;
    case FBS_PLYMOUTH_WATCH_KEYS:
        client->watches = true;
        snprintf(client->keys, sizeof client->keys, "%s", request->text);
        break;
    case FBS_PLYMOUTH_IGNORE_KEYS:
        ignore_keys(client->server, request->text);
        reply(client, FBS_PLYMOUTH_ACK);
        break;
    case FBS_PLYMOUTH_QUIT:
        client->asked_to_quit = boot->is_complete = true;
        fbs_state_advance(boot->state, *request->text ? FBS_EVENT_QUIT_KEEP : FBS_EVENT_QUIT);
        break;
    default:
        reply(client, fbs_boot_obey(boot, request) ? FBS_PLYMOUTH_ACK : FBS_PLYMOUTH_NAK);
    }
}

/* Runs the requests that are whole. False after a malformed one. */
static bool run_requests(struct fbs_plymouth_client *client)
{
    struct fbs_plymouth_request request;
    int size;

    while ((size = fbs_plymouth_parse(client->input, client->size, &request)) > 0) {
        run_request(client, &request);
        client->size -= (size_t)size;
        memmove(client->input, client->input + size, client->size);
    }
    if (size < 0)
        reply(client, FBS_PLYMOUTH_NAK);
    return size == 0;
}

static void receive(void *context)
{
    struct fbs_plymouth_client *client = context;
    struct fbs_plymouth_server *server = client->server;

    for (int i = 0; i < TURN; i++) {
        ssize_t count = recv(client->source.fd, client->input + client->size,
                             sizeof client->input - client->size, 0);

        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            break;
        client->size += count > 0 ? (size_t)count : 0;
        if (count > 0 && run_requests(client))
            continue;
        /* It may have closed only its sending end, and wait for the ACK. */
        if (client->asked_to_quit)
            fbs_poller_remove(&client->source);
        else
            drop_client(client);
        break;
    }
    count_watchers(server);
}

/* Any user can connect to an abstract socket, and must not be able to keep root out. */
static struct fbs_plymouth_client **find_slot(struct fbs_plymouth_server *server, bool trusted)
{
    for (int i = 0; i < FBS_MAX_PLYMOUTH_CLIENTS; i++)
        if (!server->clients[i])
            return &server->clients[i];
    for (int i = 0; trusted && i < FBS_MAX_PLYMOUTH_CLIENTS; i++) {
        if (!server->clients[i]->trusted) {
            drop_client(server->clients[i]);
            return &server->clients[i];
        }
    }
    return NULL;
}

void fbs_plymouth_server_add(struct fbs_plymouth_server *server, int fd, bool trusted)
{
    struct fbs_plymouth_client **slot = find_slot(server, trusted);
    struct fbs_plymouth_client *client = slot ? fbs_allocate(1, sizeof *client) : NULL;

    if (!client) {
        close(fd);
        return;
    }
    *client =
        (struct fbs_plymouth_client){.source = {.on_ready = receive, .context = client, .fd = fd},
                                     .server = server,
                                     .slot = slot,
                                     .trusted = trusted};
    *slot = client;
    fbs_poller_add(server->poller, &client->source);
    receive(client);
}

static void accept_clients(void *context)
{
    struct fbs_plymouth_server *server = context;

    for (int i = 0; i < TURN; i++) {
        int fd = accept4(server->listener.fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

        if (fd < 0) {
            if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
                server->accept_after = fbs_now() + ACCEPT_PAUSE;
            return;
        }
        fbs_plymouth_server_add(server, fd, fbs_peer_access(fd) == FBS_ACCESS_OWNER);
    }
}

static void prepare(void *context)
{
    struct fbs_plymouth_server *server = context;
    bool paused = server->accept_after > fbs_now();

    server->listener.events = paused ? 0 : POLLIN;
    server->listener.deadline = paused ? server->accept_after : FBS_NEVER;
}

static enum fbs_status write_pid_file(const char *path)
{
    char *folder = fbs_resolve_path(path, "");

    if (folder)
        mkdir(folder, 0755);
    free(folder);

    FILE *file = fopen(path, "we");
    bool written = file && fprintf(file, "%d\n", (int)getpid()) > 0;

    if ((file && fclose(file) != 0) || !written)
        return fbs_fail(FBS_ERROR_IO, "cannot write %s: %s", path, strerror(errno));
    return FBS_OK;
}

void fbs_plymouth_server_open(struct fbs_plymouth_server *server)
{
    server->boot->prompts->on_key = on_key;
    server->boot->prompts->context = server;
}

enum fbs_status fbs_plymouth_server_listen(struct fbs_plymouth_server *server, const char *pid_file)
{
    struct sockaddr_un address;
    socklen_t size = fbs_plymouth_address(&address);
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);

    server->is_listening = fd >= 0;
    server->listener = (struct fbs_event_source){
        .prepare = prepare, .on_ready = accept_clients, .context = server, .fd = fd};
    if (fd < 0 || bind(fd, (struct sockaddr *)&address, size) < 0 || listen(fd, SOMAXCONN) < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot listen on Plymouth's socket: %s",
                        errno == EADDRINUSE ? "another splash is running" : strerror(errno));
    fbs_poller_add(server->poller, &server->listener);
    if (pid_file && write_pid_file(pid_file) != FBS_OK)
        fbs_warn("%s", fbs_error_message());
    server->pid_file = pid_file;
    return FBS_OK;
}

void fbs_plymouth_server_close(struct fbs_plymouth_server *server)
{
    if (server->pid_file)
        unlink(server->pid_file);
    server->pid_file = NULL;
    fbs_poller_remove(&server->listener);
    if (server->is_listening)
        close(server->listener.fd);
    server->is_listening = false;
    fbs_password_cache_wipe(&server->passwords);
    for (int i = 0; i < FBS_MAX_PLYMOUTH_CLIENTS; i++) {
        struct fbs_plymouth_client *client = server->clients[i];

        if (!client)
            continue;
        if (client->question.prompts || client->watches)
            reply(client, FBS_PLYMOUTH_NO_ANSWER);
        if (client->asked_to_quit)
            reply(client, FBS_PLYMOUTH_ACK);
        drop_client(client);
    }
}
