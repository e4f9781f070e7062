/*
 * One connection to the control socket: it buffers request lines and replies, and never blocks.
 * After a socket error it only stops receiving or sending; the server drops it once it is done.
 */
#ifndef FBS_DAEMON_CONTROL_CLIENT_H
#define FBS_DAEMON_CONTROL_CLIENT_H

#include "daemon/control/verbs.h"

#define FBS_NO_MEMORY_REPLY "error \"the daemon is out of memory\"\n"

struct fbs_client {
    struct fbs_event_source source;
    enum fbs_access access;
    bool has_requested;    /* it has made a whole request */
    bool eof;              /* it will send no more */
    bool send_failed;      /* replies cannot reach it, but what it has sent still counts */
    bool skipping;         /* the rest of a request that was too long */
    bool reads_events;     /* it has asked for them, and so can make no further request */
    int64_t last_activity; /* when a byte last moved either way */

    int deferred;              /* replies that wait for its changes to be on screen */
    uint64_t awaited_revision; /* which has all those changes */
    int failed_batch;          /* so many of its next requests have failed when merged; or 0 */

    /* While its next request is postponed: */
    struct fbs_wait wait;
    uint64_t turn;    /* its place among such requests, from 1; otherwise 0 */
    uint64_t targets; /* what it changes, as its verb gives that */
    int batch;        /* how many requests were merged into it */

    struct fbs_question question; /* of `ask`; its later requests wait for the answer */
    struct fbs_buffer upload;     /* see struct fbs_verb_call */
    struct fbs_buffer output;
    size_t sent;
    size_t start, end; /* of what is left in `input` */
    char input[FBS_MAX_REQUEST + 1];
};

/* OWNER if the other end is root, or the daemon's own user. */
enum fbs_access fbs_peer_access(int fd);

/* Sends a reply at once, which takes no memory. False if it did not fit. */
bool fbs_peer_send(int fd, const char *line);

/* The client owns `fd` from here on. It receives what has arrived already. */
void fbs_client_init(struct fbs_client *client, struct fbs_poller *poller, int fd,
                     enum fbs_access access);

/* Sends what fits without waiting, and hangs up. */
void fbs_client_finish(struct fbs_client *client);

/* Sends what fits without waiting. */
void fbs_client_flush(struct fbs_client *client);

/* Whether there is a request to take, and room for its reply. */
bool fbs_client_has_request(const struct fbs_client *client);

/* Copies the next request, which stays the next until it is dropped. It fails if malformed. */
enum fbs_status fbs_client_peek(const struct fbs_client *client, struct fbs_buffer *request);
void fbs_client_drop_request(struct fbs_client *client);

/* Copies all that has come after the next request, which must be well formed. */
enum fbs_status fbs_client_peek_rest(const struct fbs_client *client, struct fbs_buffer *rest);

/* Whether the next request is `quit`, or `quit --keep`. Unlike peeking, this takes no memory. */
bool fbs_client_asks_to_quit(const struct fbs_client *client, bool *keep);

/* Answers so many requests with "ok", or with "error" and the thread's message. */
void fbs_client_reply(struct fbs_client *client, enum fbs_status status, int count);

/* Answers one with "ok" and then `results`, which have their own newline. */
void fbs_client_reply_with(struct fbs_client *client, const struct fbs_buffer *results);

/* Sends a line at once if it can. A client that is too far behind is told so, and hung up on. */
void fbs_client_send_event(struct fbs_client *client, const char *line);

/* Whether it is in the middle of something, or has yet to begin. */
bool fbs_client_is_unfinished(const struct fbs_client *client);

/* Whether nothing more can come of it. */
bool fbs_client_is_done(const struct fbs_client *client);

#endif
