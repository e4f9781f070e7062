#include "daemon/control.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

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

struct request {
    struct fbs_buffer text;
    struct fbs_phrase words;
    enum fbs_verb verb; /* if there are words */
};

enum fbs_status fbs_control_open(struct fbs_control *control,
                                 const struct fbs_socket_options *options, struct fbs_stage *stage)
{
    *control = (struct fbs_control){.stage = stage};
    return fbs_listener_open(&control->listener, options);
}

static void settle(struct fbs_client *client, enum fbs_status status)
{
    for (; client->owed > 0; client->owed--)
        fbs_client_reply(client, status, NULL);
    fbs_client_flush(client);
}

static void dismiss(struct fbs_client **place)
{
    fbs_client_destroy(*place);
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
            fbs_client_reply(client, FBS_OK, NULL);
        settle(client, fbs_fail(FBS_ERROR_INTERRUPTED, "the daemon quit before showing that"));
        dismiss(&control->clients[i]);
    }
    control->quitter = NULL;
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

static struct fbs_client **find_free_place(struct fbs_control *control)
{
    for (int i = 0; i < FBS_MAX_CLIENTS; i++)
        if (!control->clients[i])
            return &control->clients[i];
    return NULL;
}

static void turn_away(struct fbs_client *client)
{
    fbs_client_reply(client, fbs_fail(FBS_ERROR_LIMIT, "the daemon is at its limit of 32 clients"),
                     NULL);
    fbs_client_destroy(client);
}

/* Neither stalled clients nor less trusted ones can keep a newcomer out. */
static void make_room(struct fbs_control *control, const struct fbs_client *newcomer)
{
    struct fbs_client **quietest = NULL;

    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        const struct fbs_client *client = control->clients[i];
        bool stalled =
            newcomer->heard_at - client->heard_at > STALL_TIME && fbs_client_is_unfinished(client);

        if (client != control->quitter && (stalled || newcomer->trusted > client->trusted) &&
            (!quietest || client->heard_at < (*quietest)->heard_at))
            quietest = &control->clients[i];
    }
    if (quietest) {
        turn_away(*quietest);
        *quietest = NULL;
    }
}

static void accept_client(struct fbs_control *control)
{
    int fd = accept4(control->listener.fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd < 0 && errno != EAGAIN && errno != EINTR && errno != ECONNABORTED)
        control->accept_after = fbs_now() + ACCEPT_PAUSE;

    struct fbs_client *client = fd < 0 ? NULL : fbs_client_create(fd);

    if (!client)
        return;
    if (!find_free_place(control))
        make_room(control, client);

    struct fbs_client **place = find_free_place(control);

    if (place) {
        *place = client;
        fbs_client_exchange(client);
    } else {
        turn_away(client);
    }
}

static void exchange(struct fbs_control *control, const struct pollfd *sources)
{
    for (int i = 0; i < FBS_MAX_CLIENTS; i++)
        if (sources[1 + i].revents)
            fbs_client_exchange(control->clients[i]);
}

static enum fbs_status read_request(const struct fbs_client *client, struct request *request)
{
    struct fbs_phrase *words = &request->words;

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

static void finish_request(struct request *request)
{
    free(request->text.bytes);
    free(request->words.at);
}

/*
 * Replies keep the order of requests. So while some are owed, only a change that can share their
 * frame is taken. If it fails it has changed nothing, and is tried again after them.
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
        status = fbs_verb_run(control->stage, request->verb, &request->words, &reply);
    }
    if (status != FBS_OK && client->owed > 0)
        return false;
    if (status == FBS_OK && request->verb == FBS_VERB_QUIT) {
        control->quitter = client;
    } else if (status == FBS_OK && control->stage->revision != revision) {
        client->owed++;
        client->awaited = control->stage->revision;
    } else {
        fbs_client_reply(client, status, &reply);
    }
    free(reply.bytes);
    return true;
}

static void serve_client(struct fbs_control *control, struct fbs_client *client, int64_t deadline)
{
    struct request request = {0};

    control->serving = client;
    while (take_request(control, client, &request)) {
        fbs_client_drop_request(client);
        if (control->stage->ending != FBS_ENDING_NONE || !fbs_client_has_request(client) ||
            fbs_now() > deadline)
            break;
    }
    control->serving = NULL;
    finish_request(&request);
    fbs_client_flush(client);
}

static void dismiss_those_done(struct fbs_control *control)
{
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        const struct fbs_client *client = control->clients[i];

        if (client && client != control->quitter && fbs_client_is_done(client))
            dismiss(&control->clients[i]);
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

static bool asks_to_quit(const struct fbs_client *client)
{
    struct request request = {0};
    bool quit = read_request(client, &request) == FBS_OK && request.words.count == 1 &&
                request.verb == FBS_VERB_QUIT;

    finish_request(&request);
    return quit;
}

void fbs_control_listen_for_quit(struct fbs_control *control)
{
    struct pollfd sources[FBS_CONTROL_SOURCES];

    fbs_control_prepare(control, sources);
    if (control->listener.fd < 0 || poll(sources, FBS_CONTROL_SOURCES, 0) < 0)
        return;
    exchange(control, sources);
    /* Making room might remove the client that is being served. */
    if (sources[0].revents && find_free_place(control))
        accept_client(control);
    for (int i = 0; i < FBS_MAX_CLIENTS; i++) {
        struct fbs_client *client = control->clients[i];

        if (client != control->serving && can_serve(control, client) && asks_to_quit(client)) {
            control->quitter = client;
            control->stage->ending = FBS_ENDING_RESTORE;
        }
    }
}
