#include "daemon/control/server.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"

/* With none, the loops over clients are compiled away. */
#define CLIENT_SLOTS (FBS_WITH_CONTROL ? FBS_MAX_CLIENTS : 0)

/* How long requests may put off the next frame. */
#define TIME_SLICE (4 * FBS_MILLISECOND)

/* After so long, a client that is stuck in the middle of something may lose its slot. */
#define STALL_TIME (2 * FBS_SECOND)

/* Without a descriptor to spare, the listener would stay readable and the loop would spin. */
#define ACCEPT_PAUSE (FBS_SECOND / 4)

/* The most requests that are merged into one. */
#define MAX_MERGED 256

#define TOO_MANY "the daemon is at its limit of 32 clients"

struct request {
    struct fbs_buffer text, following;
    struct fbs_tokens words;
    const struct fbs_verb *verb; /* if there are words */
    int count;                   /* of the client's requests that were merged into this */
};

static void reply_to_deferred(struct fbs_client *client, enum fbs_status status)
{
    fbs_client_reply(client, status, client->deferred);
    client->deferred = 0;
    fbs_client_flush(client);
}

static void drop_client(struct fbs_server *server, struct fbs_client **slot)
{
    fbs_client_finish(*slot);
    if (server->spare)
        free(*slot);
    else
        server->spare = *slot;
    *slot = NULL;
}

void fbs_server_close(struct fbs_server *server)
{
    fbs_poller_remove(&server->source);
    fbs_listener_close(&server->listener);
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        struct fbs_client *client = server->clients[i];

        if (!client)
            continue;
        if (client == server->quitter || client->reads_events)
            fbs_client_reply(client, FBS_OK, 1);
        if (client->turn)
            client->deferred += client->batch;
        reply_to_deferred(client,
                          fbs_fail(FBS_ERROR_INTERRUPTED, "the daemon quit before showing that"));
        drop_client(server, &server->clients[i]);
    }
    free(server->spare);
    server->quitter = server->spare = NULL;
}

static void drop_finished_clients(struct fbs_server *server)
{
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        const struct fbs_client *client = server->clients[i];

        if (client && client != server->quitter && client != server->serving &&
            fbs_client_is_done(client))
            drop_client(server, &server->clients[i]);
    }
}

static bool can_serve(const struct fbs_server *server, const struct fbs_client *client)
{
    return fbs_state_takes_requests(*server->state) && client && client->deferred == 0 &&
           fbs_client_has_request(client) &&
           (!client->turn || fbs_player_may_retry(server->player, &client->wait));
}

/* A stalled client is dropped for any newcomer, and a group member for an owner. */
static struct fbs_client **find_slot(struct fbs_server *server, bool is_owner)
{
    struct fbs_client **quietest = NULL;
    int64_t now = fbs_now();

    for (int i = 0; i < CLIENT_SLOTS; i++) {
        const struct fbs_client *client = server->clients[i];

        if (!client)
            return &server->clients[i];
        if (client == server->quitter || client == server->serving)
            continue;

        bool stalled = now - client->last_activity > STALL_TIME && fbs_client_is_unfinished(client);

        if ((stalled || (is_owner && client->access != FBS_ACCESS_OWNER)) &&
            (!quietest || client->last_activity < (*quietest)->last_activity))
            quietest = &server->clients[i];
    }
    if (quietest) {
        fbs_client_reply(*quietest, fbs_fail(FBS_ERROR_LIMIT, TOO_MANY), 1);
        drop_client(server, quietest);
    }
    return quietest;
}

static struct fbs_client *allocate_client(struct fbs_server *server, bool is_owner)
{
    struct fbs_client *client = fbs_allocate(1, sizeof *client);

    if (!client && is_owner) {
        client = server->spare;
        server->spare = NULL;
    }
    return client;
}

static void accept_client(void *context)
{
    struct fbs_server *server = context;
    int fd = accept4(server->listener.fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd < 0) {
        if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
            server->accept_after = fbs_now() + ACCEPT_PAUSE;
        return;
    }

    drop_finished_clients(server);

    enum fbs_access access = fbs_peer_access(fd);
    bool is_owner = access == FBS_ACCESS_OWNER;
    struct fbs_client **slot = find_slot(server, is_owner);

    if (slot && (*slot = allocate_client(server, is_owner))) {
        fbs_client_init(*slot, server->poller, fd, access);
    } else {
        fbs_peer_send(fd, slot ? FBS_NO_MEMORY_REPLY : "error \"" TOO_MANY "\"\n");
        close(fd);
    }
}

static enum fbs_status read_request(const struct fbs_client *client, struct request *request)
{
    struct fbs_tokens *words = &request->words;

    request->count = 1;
    FBS_TRY(fbs_client_peek(client, &request->text));
    FBS_TRY(fbs_request_split(words, request->text.bytes));
    if (words->count == 0)
        return FBS_OK;
    return fbs_request_check(words->at, words->count, client->access, &request->verb);
}

/* Adds the operands of `line` to the request, if it is well formed and has the same verb. */
static bool merge_line(struct request *request, char *line, struct fbs_tokens *more)
{
    struct fbs_tokens *words = &request->words;
    const struct fbs_verb *verb;

    if (fbs_request_split(more, line) != FBS_OK || more->count == 0 ||
        fbs_request_check(more->at, more->count, FBS_ACCESS_OWNER, &verb) != FBS_OK ||
        verb != request->verb ||
        FBS_RESERVE(words->at, words->capacity, words->count + more->count) != FBS_OK)
        return false;
    for (size_t i = 1; i < more->count; i++)
        words->at[words->count++] = more->at[i];
    request->count++;
    return true;
}

/*
 * Each change costs an evaluation of the scene, so a run of them is merged. If that fails, the run
 * is halved until the request at fault stands alone.
 */
static void merge_requests(const struct fbs_client *client, struct request *request)
{
    int most = client->failed_batch > 0 ? client->failed_batch / 2 : MAX_MERGED;
    struct fbs_tokens more = {0};

    /* If newer values kept joining a postponed request, its images might never be ready. */
    if (client->wait.tried)
        most = client->batch;
    if (fbs_client_peek_rest(client, &request->following) != FBS_OK)
        return;
    for (char *line = request->following.bytes, *end;
         request->count < most && (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        if (!merge_line(request, line, &more))
            break;
    }
    free(more.at);
}

/* Changes to one thing are made in the order in which they came, whichever clients sent them. */
static bool has_earlier_conflict(const struct fbs_server *server, const struct fbs_client *client)
{
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        const struct fbs_client *other = server->clients[i];

        if (other && other->turn && (!client->turn || other->turn < client->turn) &&
            other->targets & client->targets)
            return true;
    }
    return false;
}

static void leave_queue(struct fbs_server *server, struct fbs_client *client)
{
    /* Those behind it need not wait for the next retry. */
    if (client->turn)
        server->player->retry_round++;
    client->turn = 0;
    fbs_wait_finish(&client->wait);
}

static int count_readers(const struct fbs_server *server)
{
    int count = 0;

    for (int i = 0; i < CLIENT_SLOTS; i++)
        count += server->clients[i] && server->clients[i]->reads_events;
    return count;
}

static enum fbs_status run_request(struct fbs_server *server, struct fbs_client *client,
                                   struct request *request, struct fbs_buffer *reply)
{
    if (request->verb->batching == FBS_BATCH_MERGE)
        merge_requests(client, request);

    struct fbs_verb_call call = {server->player,
                                 server->state,
                                 request->words.at + 1,
                                 request->words.count - 1,
                                 reply,
                                 &client->wait,
                                 &client->upload,
                                 server->interaction,
                                 &client->reads_events,
                                 count_readers(server),
                                 &client->question};

    client->targets = request->verb->find_targets ? request->verb->find_targets(&call) : 0;
    client->batch = request->count;
    client->wait.postponed = false;

    enum fbs_status status = has_earlier_conflict(server, client)
                                 ? fbs_player_postpone(server->player, &client->wait)
                                 : request->verb->run(&call);

    if (client->wait.postponed)
        return status;
    if (status != FBS_OK)
        client->failed_batch = request->count;
    else if (client->failed_batch > 0)
        client->failed_batch -= request->count;
    return status;
}

/* It takes no memory, and nothing from the player, so a daemon in any trouble can be ended. */
static bool take_quit(struct fbs_server *server, struct fbs_client *client)
{
    bool keep;

    if (client->access != FBS_ACCESS_OWNER || client->deferred > 0 ||
        !fbs_client_asks_to_quit(client, &keep))
        return false;
    server->quitter = client;
    fbs_state_advance(server->state, keep ? FBS_EVENT_QUIT_KEEP : FBS_EVENT_QUIT);
    return true;
}

/*
 * Replies keep the order of requests. So while some are deferred, only a change that can share
 * their frame is taken. If it fails it has changed nothing, and is tried again after them. One that
 * was interrupted stays deferred until the socket closes. One that is postponed stays the client's
 * next, and is run again later.
 */
static bool take_request(struct fbs_server *server, struct fbs_client *client,
                         struct request *request)
{
    enum fbs_status status = read_request(client, request);
    uint64_t revision = server->player->revision;
    struct fbs_buffer reply = {0};

    if (status == FBS_OK && request->words.count == 0)
        return true;
    if (status == FBS_OK) {
        if (client->deferred > 0 && request->verb->batching == FBS_BATCH_NONE)
            return false;
        status = run_request(server, client, request, &reply);
        if (client->wait.postponed) {
            client->turn = client->turn ? client->turn : ++server->turns;
            return false;
        }
    }
    leave_queue(server, client);
    if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED &&
        (client->deferred > 0 || request->count > 1))
        return false;
    if (client->question.prompts)
        return true;
    if (status == FBS_OK && strcmp(request->verb->name, "quit") == 0) {
        server->quitter = client;
    } else if (status == FBS_ERROR_INTERRUPTED ||
               (status == FBS_OK && server->player->revision != revision)) {
        client->deferred += request->count;
        client->awaited_revision = server->player->revision;
    } else if (status == FBS_OK && reply.size > 0) {
        fbs_client_reply_with(client, &reply);
    } else {
        fbs_client_reply(client, status, 1);
    }
    free(reply.bytes);
    return true;
}

static void serve_client(struct fbs_server *server, struct fbs_client *client, int64_t deadline)
{
    struct request request = {0};

    server->serving = client;
    while (!take_quit(server, client) && take_request(server, client, &request)) {
        while (request.count-- > 0)
            fbs_client_drop_request(client);
        if (!fbs_state_takes_requests(*server->state) || !fbs_client_has_request(client) ||
            fbs_now() > deadline)
            break;
    }
    server->serving = NULL;
    free(request.text.bytes);
    free(request.following.bytes);
    free(request.words.at);
    fbs_client_flush(client);
}

/* Runs requests for a few milliseconds at most, or a single slow one. */
static void serve_clients(void *context)
{
    struct fbs_server *server = context;
    int64_t deadline = fbs_now() + TIME_SLICE;

    drop_finished_clients(server);
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        struct fbs_client *client = server->clients[server->next_client];

        server->next_client = (server->next_client + 1) % FBS_MAX_CLIENTS;
        if (!can_serve(server, client))
            continue;
        serve_client(server, client, deadline);
        if (fbs_now() > deadline)
            break;
    }
}

void fbs_server_send_deferred(struct fbs_server *server)
{
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        struct fbs_client *client = server->clients[i];

        if (client && client->deferred > 0 &&
            fbs_player_is_done_with(server->player, client->awaited_revision))
            reply_to_deferred(client, fbs_player_draw_status(server->player));
    }
    drop_finished_clients(server);
}

void fbs_server_announce(void *server, enum fbs_trigger_kind kind, const char *line)
{
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        struct fbs_client *client = ((struct fbs_server *)server)->clients[i];

        /* Keys may spell a password. */
        if (client && client->reads_events &&
            (kind != FBS_TRIGGER_KEY || client->access == FBS_ACCESS_OWNER))
            fbs_client_send_event(client, line);
    }
}

void fbs_server_check_for_quit(struct fbs_server *server)
{
    for (int i = 0; i < CLIENT_SLOTS; i++) {
        struct fbs_client *client = server->clients[i];

        if (client != server->serving && can_serve(server, client))
            take_quit(server, client);
    }
}

bool fbs_server_has_requests(const struct fbs_server *server)
{
    for (int i = 0; i < CLIENT_SLOTS; i++)
        if (can_serve(server, server->clients[i]))
            return true;
    return false;
}

static void prepare(void *context)
{
    struct fbs_server *server = context;
    bool paused = server->accept_after > fbs_now();

    server->source.fd = paused ? -1 : server->listener.fd;
    server->source.deadline = paused ? server->accept_after : FBS_NEVER;
    if (fbs_server_has_requests(server))
        server->source.deadline = 0;
}

enum fbs_status fbs_server_open(struct fbs_server *server, const struct fbs_socket_options *options)
{
    FBS_TRY(fbs_listener_open(&server->listener, options));
    if (!FBS_WITH_CONTROL || server->listener.fd < 0)
        return FBS_OK;
    server->source = (struct fbs_event_source){.prepare = prepare,
                                               .on_ready = accept_client,
                                               .on_timer = serve_clients,
                                               .context = server,
                                               .urgent = true};
    fbs_poller_add(server->poller, &server->source);
    server->spare = fbs_allocate(1, sizeof *server->spare);
    return server->spare ? FBS_OK : FBS_ERROR_MEMORY;
}
