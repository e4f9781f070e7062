/* The control socket: serves its clients in turn, and answers a change once it is on screen. */
#ifndef FBS_DAEMON_CONTROL_H
#define FBS_DAEMON_CONTROL_H

#include <poll.h>

#include "daemon/listener.h"
#include "daemon/stage.h"

#define FBS_MAX_CLIENTS 32
#define FBS_CONTROL_SOURCES (1 + FBS_MAX_CLIENTS)

struct fbs_control {
    struct fbs_stage *stage;
    struct fbs_listener listener;
    struct fbs_client *clients[FBS_MAX_CLIENTS]; /* with gaps */
    struct fbs_client *serving;                  /* whose request is under way */
    struct fbs_client *quitter;                  /* is answered last of all */
    struct fbs_client *reserve; /* memory for a trusted client, when there is no other */
    int turn;                   /* the client to serve next */
    int64_t accept_after;
};

/* Close it in any case. */
enum fbs_status fbs_control_open(struct fbs_control *control,
                                 const struct fbs_socket_options *options, struct fbs_stage *stage);

/* Removes the socket and only then answers `quit`. A second call does nothing. */
void fbs_control_close(struct fbs_control *control);

/* Fills in FBS_CONTROL_SOURCES things to poll, and gives the time by which to stop polling. */
int64_t fbs_control_prepare(const struct fbs_control *control, struct pollfd *sources);

/* After the poll: carries out requests for a few milliseconds at most, or a single slow one. */
void fbs_control_serve(struct fbs_control *control, const struct pollfd *sources);

/* After painting: answers the changes that are now on screen, or cannot get there. */
void fbs_control_answer(struct fbs_control *control);

/* For the middle of a frame: carries out `quit`, and leaves other requests for later. */
void fbs_control_listen_for_quit(struct fbs_control *control);

#endif
