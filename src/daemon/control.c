#include "daemon/control.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/memory.h"
#include "daemon/client.h"
#include "daemon/clock.h"
#include "daemon/verbs.h"

/* How long requests may put off the next frame. */
#define TURN_LENGTH (4 * FBS_MILLISECOND)

/* After so long, a client that is stuck in the middle of something may lose its place. */
#define STALL_TIME (2 * FBS_SECOND)

/* Without a descriptor to spare, the listener would stay readable and the loop would spin. */
#define ACCEPT_PAUSE (FBS_SECOND / 4)

/* The most `set` requests that are tried as one. */
#define MOST_JOINED 256

#define TOO_MANY "the daemon is at its limit of 32 clients"

struct request {
    struct fbs_buffer text, following;
    struct fbs_phrase words;
    enum fbs_verb verb; /* if there are words */
    int count;          /* of the client's requests that were joined into this */
};

enum fbs_status fbs_control_open(struct fbs_control *control,
                                 const struct fbs_socket_options *options, struct fbs_stage *stage)
{
    *control = (struct fbs_control){.stage = stage};
    FBS_TRY(fbs_listener_open(&control->listener, options));
    if (control->listener.fd >= 0 &&
        !(control->reserve = fbs_allocate(1, sizeof *control->reserve)))
        return FBS_ERROR_MEMORY;
    return FBS_OK;
}

static void settle(struct fbs_client *client, enum fbs_status status)
{
    fbs_client_reply(client, status, client->owed);
    client->owed = 0;
    fbs_client_flush(client);
}

static void dismiss(struct fbs_control *control, struct fbs_client **place)
{
    fbs_client_finish(*place);
    if (control->reserve)
        free(*place);
    else
        control->reserve = *place;
    *place = NULL;
}

void fbs_control_close(struct fbs_control *control)
{
    fbs_listener_close(&control->listener);
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        struct fbs_client *client = control->clients[i];

        if (!client)
            continue;
        if (client == control->quitter)
            fbs_client_reply(client, FBS_OK, 1);
        settle(client, fbs_fail(FBS_ERROR_INTERRUPTED, "the daemon quit before showing that"));
        dismiss(control, &control->clients[i]);
    }
    free(control->reserve);
    control->quitter = control->reserve = NULL;
}

static bool can_serve(const struct fbs_control *control, const struct fbs_client *client)
{
    return control->stage->ending == FBS_ENDING_NONE && client && client->owed == 0 &&
           fbs_client_has_request(client);
}

int64_t fbs_control_prepare(const struct fbs_control *control, struct pollfd *sources)
{
    bool paused = control->accept_after > fbs_now();
    int64_t deadline = paused ? control->accept_after : FBS_NEVER;

    sources[0] = (struct pollfd){paused ? -1 : control->listener.fd, POLLIN, 0};
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        const struct fbs_client *client = control->clients[i];
        short events = (short)(client ? fbs_client_events(client) : 0);

        sources[1 + i] = (struct pollfd){events ? client->fd : -1, events, 0};
        if (can_serve(control, client))
            deadline = 0;
    }
    return deadline;
}

/* Neither stalled clients nor less trusted ones can keep a newcomer out. */
static struct fbs_client **find_place(struct fbs_control *control, bool trusted)
{
    struct fbs_client **quietest = NULL;
    int64_t now = fbs_now();

    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        const struct fbs_client *client = control->clients[i];

        if (!client)
            return &control->clients[i];
        if (client == control->quitter || client == control->serving)
            continue;

        bool stalled = now - client->heard_at > STALL_TIME && fbs_client_is_unfinished(client);

        if ((stalled || trusted > client->trusted) &&
            (!quietest || client->heard_at < (*quietest)->heard_at))
            quietest = &control->clients[i];
    }
    if (quietest) {
        fbs_client_reply(*quietest, fbs_fail(FBS_ERROR_LIMIT, TOO_MANY), 1);
        dismiss(control, quietest);
    }
    return quietest;
}

static struct fbs_client *allocate_client(struct fbs_control *control, bool trusted)
{
    struct fbs_client *client = fbs_allocate(1, sizeof *client);

    if (!client && trusted) {
        client = control->reserve;
        control->reserve = NULL;
    }
    return client;
}

static void accept_client(struct fbs_control *control)
{
    int fd = accept4(control->listener.fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd < 0) {
        if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
            control->accept_after = fbs_now() + ACCEPT_PAUSE;
        return;
    }

    bool trusted = fbs_peer_is_trusted(fd);
    struct fbs_client **place = find_place(control, trusted);

    if (place && (*place = allocate_client(control, trusted))) {
        fbs_client_init(*place, fd, trusted);
        fbs_client_exchange(*place);
    } else {
        fbs_peer_tell(fd, place ? FBS_NO_MEMORY : "error \"" TOO_MANY "\"\n");
        close(fd);
    }
}

static void exchange(struct fbs_control *control, const struct pollfd *sources)
{
    for (int i = 0; i < FBS_MAX_CLIENTS; i++)
        if (sources[1 + i].revents && control->clients[i])
            fbs_client_exchange(control->clients[i]);
}

static enum fbs_status read_request(const struct fbs_client *client, struct request *request)
{
    struct fbs_phrase *words = &request->words;

    request->count = 1;
    FBS_TRY(fbs_client_peek(client, &request->text));
    FBS_TRY(fbs_request_split(words, request->text.bytes));
    if (words->count == 0)
        return FBS_OK;
    FBS_TRY(fbs_request_check(words->at, words->count, &request->verb));
    if (request->verb >= FBS_VERB_LOAD && !client->trusted)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "permission denied: only root and the daemon's user may %s", words->at[0]);
    return FBS_OK;
}

/* Adds the operands of `line` to the request, if that is a well-formed `set` too. */
static bool join_set(struct request *request, char *line, struct fbs_phrase *more)
{
    struct fbs_phrase *words = &request->words;
    enum fbs_verb verb;

    if (fbs_request_split(more, line) != FBS_OK || more->count == 0 ||
        fbs_request_check(more->at, more->count, &verb) != FBS_OK || verb != FBS_VERB_SET ||
        FBS_RESERVE(words->at, words->capacity, words->count + more->count) != FBS_OK)
        return false;
    for (size_t i = 1; i < more->count; i++)
        words->at[words->count++] = more->at[i];
    request->count++;
    return true;
}

/*
 * A `set` is tried by evaluating the scene, so a run of them is tried as one. If that fails, it is
 * halved until the request at fault stands alone.
 */
static void join_sets(const struct fbs_client *client, struct request *request)
{
    int most = client->suspects > 0 ? client->suspects / 2 : MOST_JOINED;
    struct fbs_phrase more = {0};

    if (fbs_client_peek_behind(client, &request->following) != FBS_OK)
        return;
    for (char *line = request->following.bytes, *end;
         request->count < most && (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        if (!join_set(request, line, &more))
            break;
    }
    free(more.at);
}

static enum fbs_status run_request(struct fbs_stage *stage, struct fbs_client *client,
                                   struct request *request, struct fbs_buffer *reply)
{
    if (request->verb == FBS_VERB_SET)
        join_sets(client, request);

    enum fbs_status status = fbs_verb_run(stage, request->verb, &request->words, reply);

    if (status != FBS_OK)
        client->suspects = request->count;
    else if (client->suspects > 0)
        client->suspects -= request->count;
    return status;
}

/* It takes no memory, and nothing from the stage, so a daemon in any trouble can be ended. */
static bool take_quit(struct fbs_control *control, struct fbs_client *client)
{
    bool keep;

    if (!client->trusted || client->owed > 0 || !fbs_client_asks_to_quit(client, &keep))
        return false;
    control->quitter = client;
    control->stage->ending = keep ? FBS_ENDING_KEEP : FBS_ENDING_RESTORE;
    return true;
}

/*
 * Replies keep the order of requests. So while some are owed, only a change that can share their
 * frame is taken. If it fails it has changed nothing, and is tried again after them. One that
 * was interrupted stays owed until the socket closes.
 */
static bool take_request(struct fbs_control *control, struct fbs_client *client,
                         struct request *request)
{
    enum fbs_status status = read_request(client, request);
    uint64_t revision = control->stage->revision;
    struct fbs_buffer reply = {0};

    if (status == FBS_OK && request->words.count == 0)
        return true;
    if (status == FBS_OK) {
        if (client->owed > 0 && request->verb != FBS_VERB_SET && request->verb != FBS_VERB_DRAW)
            return false;
        status = run_request(control->stage, client, request, &reply);
    }
    if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED &&
        (client->owed > 0 || request->count > 1))
        return false;
    if (status == FBS_OK && request->verb == FBS_VERB_QUIT) {
        control->quitter = client;
    } else if (status == FBS_ERROR_INTERRUPTED ||
               (status == FBS_OK && control->stage->revision != revision)) {
        client->owed += request->count;
        client->awaited = control->stage->revision;
    } else if (status == FBS_OK && reply.size > 0) {
        fbs_client_give_results(client, &reply);
    } else {
        fbs_client_reply(client, status, 1);
    }
    free(reply.bytes);
    return true;
}

static void serve_client(struct fbs_control *control, struct fbs_client *client, int64_t deadline)
{
    struct request request = {0};

    control->serving = client;
    while (!take_quit(control, client) && take_request(control, client, &request)) {
        while (request.count-- > 0)
            fbs_client_drop_request(client);
        if (control->stage->ending != FBS_ENDING_NONE || !fbs_client_has_request(client) ||
            fbs_now() > deadline)
            break;
    }
    control->serving = NULL;
    free(request.text.bytes);
    free(request.following.bytes);
    free(request.words.at);
    fbs_client_flush(client);
}

static void dismiss_those_done(struct fbs_control *control)
{
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        const struct fbs_client *client = control->clients[i];

        if (client && client != control->quitter && fbs_client_is_done(client))
            dismiss(control, &control->clients[i]);
    }
}

void fbs_control_serve(struct fbs_control *control, const struct pollfd *sources)
{
    exchange(control, sources);
    dismiss_those_done(control);
    if (sources[0].revents)
        accept_client(control);

    int64_t deadline = fbs_now() + TURN_LENGTH;

    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        struct fbs_client *client = control->clients[control->turn];

        control->turn = (control->turn + 1) % FBS_MAX_CLIENTS;
        if (!can_serve(control, client))
            continue;
        serve_client(control, client, deadline);
        if (fbs_now() > deadline)
            break;
    }
}

void fbs_control_answer(struct fbs_control *control)
{
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        struct fbs_client *client = control->clients[i];

        if (client && client->owed > 0 && fbs_stage_has_settled(control->stage, client->awaited))
            settle(client, fbs_stage_verdict(control->stage));
    }
    dismiss_those_done(control);
}

void fbs_control_listen_for_quit(struct fbs_control *control)
{
    struct pollfd sources[FBS_CONTROL_SOURCES];

    fbs_control_prepare(control, sources);
    if (control->listener.fd < 0 || poll(sources, FBS_CONTROL_SOURCES, 0) < 0)
        return;
    exchange(control, sources);
    if (sources[0].revents)
        accept_client(control);
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        struct fbs_client *client = control->clients[i];

        if (client != control->serving && can_serve(control, client))
            take_quit(control, client);
    }
}
