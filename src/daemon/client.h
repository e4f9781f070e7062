/* One connection to the control socket: lines in, replies out, and never a wait. */
#ifndef FBS_DAEMON_CLIENT_H
#define FBS_DAEMON_CLIENT_H

#include "daemon/protocol.h"

#define FBS_NO_MEMORY "error \"the daemon is out of memory\"\n"

struct fbs_client {
    int fd;
    bool trusted;     /* it may use every verb */
    bool served;      /* it has made a whole request */
    bool ended;       /* it will send no more */
    bool deaf;        /* replies cannot reach it, but what it has sent still counts */
    bool skipping;    /* the rest of a request that was too long */
    int64_t heard_at; /* when a byte last moved either way */

    int owed;         /* changes that it has made, and that are not answered yet */
    uint64_t awaited; /* the revision that shows them all */
    int suspects;     /* of its next requests, so many have failed as one; or 0 */

    struct fbs_buffer output;
    size_t sent;
    size_t start, end; /* of what is left in `input` */
    char input[FBS_MAX_REQUEST + 1];
};

/* Whether the other end is root, or the daemon's own user. */
bool fbs_peer_is_trusted(int fd);

/* Sends a reply at once, which takes no memory. False if it did not fit. */
bool fbs_peer_tell(int fd, const char *line);

/* The client owns `fd` from here on. */
void fbs_client_init(struct fbs_client *client, int fd, bool trusted);

/* Sends what fits without waiting, and hangs up. */
void fbs_client_finish(struct fbs_client *client);

/* What to poll for; with 0, do not poll at all. */
short fbs_client_events(const struct fbs_client *client);

/* Sends and receives what can be. */
void fbs_client_exchange(struct fbs_client *client);
void fbs_client_flush(struct fbs_client *client);

/* Whether there is a request to take, and room for its reply. */
bool fbs_client_has_request(const struct fbs_client *client);

/* Copies the next request, which stays the next until it is dropped. It fails if malformed. */
enum fbs_status fbs_client_peek(const struct fbs_client *client, struct fbs_buffer *request);
void fbs_client_drop_request(struct fbs_client *client);

/* Copies all that has come after the next request, which must be well formed. */
enum fbs_status fbs_client_peek_behind(const struct fbs_client *client, struct fbs_buffer *rest);

/* Whether the next request is `quit`, or `quit --keep`. Unlike peeking, this takes no memory. */
bool fbs_client_asks_to_quit(const struct fbs_client *client, bool *keep);

/* Answers so many requests with "ok", or with "error" and the thread's message. */
void fbs_client_reply(struct fbs_client *client, enum fbs_status status, int count);

/* Answers one with "ok" and then `results`, which have their own newline. */
void fbs_client_give_results(struct fbs_client *client, const struct fbs_buffer *results);

/* Whether it is in the middle of something, or has yet to begin. */
bool fbs_client_is_unfinished(const struct fbs_client *client);

/* Whether nothing more can come of it. */
bool fbs_client_is_done(const struct fbs_client *client);

#endif
