/*
 * The control socket's server: accepts clients, which it owns, and runs their requests in turn. The
 * reply to a change is deferred until that is on screen. No client can make it fail or block.
 */
#ifndef FBS_DAEMON_CONTROL_SERVER_H
#define FBS_DAEMON_CONTROL_SERVER_H

#include "daemon/control/client.h"
#include "daemon/control/listener.h"

#define FBS_MAX_CLIENTS 32

/* Set the first four, and zero the rest. */
struct fbs_server {
    struct fbs_poller *poller;
    struct fbs_player *player;
    enum fbs_state *state;
    struct fbs_interaction *interaction;
    struct fbs_listener listener;
    struct fbs_event_source source; /* the listener, and the timer that runs requests */
    struct fbs_client *clients[FBS_MAX_CLIENTS]; /* with gaps */
    struct fbs_client *serving;                  /* whose request is under way */
    struct fbs_client *quitter;                  /* sent `quit`, and is answered last of all */
    struct fbs_client *spare; /* memory for an owner's connection, when there is no other */
    int next_client;
    uint64_t turns; /* how many have been given to postponed requests */
    int64_t accept_after;
};

/* It fails as fbs_listener_open() does. Close it in any case. */
enum fbs_status fbs_server_open(struct fbs_server *server,
                                const struct fbs_socket_options *options);

/* Removes the socket and only then answers `quit`. A second call does nothing. */
void fbs_server_close(struct fbs_server *server);

/* After painting: answers the changes that are now on screen, or cannot get there. */
void fbs_server_send_deferred(struct fbs_server *server);

/* Sends a line to each client that reads events, and may read this one. */
void fbs_server_announce(void *server, enum fbs_trigger_kind kind, const char *line);

/* Whether a request is about to be run. */
bool fbs_server_has_requests(const struct fbs_server *server);

/* During long work: runs a `quit` that has arrived, and leaves other requests for later. */
void fbs_server_check_for_quit(struct fbs_server *server);

#endif
