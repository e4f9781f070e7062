/* The client's end of the control socket. Its calls block, for up to the timeout. */
#ifndef FBS_CLI_CTL_CONNECTION_H
#define FBS_CLI_CTL_CONNECTION_H

#include <stdio.h>

#include "daemon/control/protocol.h"

struct fbs_connection {
    FILE *replies;
    double timeout;           /* seconds; 0 is for ever */
    struct fbs_buffer unsent; /* requests, which go out before the next reply is read */
    char *text;               /* of the latest reply */
    size_t capacity;
    struct fbs_tokens words; /* of that reply, "ok" first */
    bool broken;             /* no more replies will be read */
};

/* With `path` NULL it tries the user's socket, then root's. Close it in any case. */
enum fbs_status fbs_connection_open(struct fbs_connection *connection, const char *path,
                                    double timeout);
void fbs_connection_close(struct fbs_connection *connection);

/* Queues a request. A failure queues nothing. */
enum fbs_status fbs_connection_queue(struct fbs_connection *connection, const char *const *words,
                                     size_t count);

/* Sends what is queued, as reading a reply does by itself. */
enum fbs_status fbs_connection_send(struct fbs_connection *connection);

/* Reads the next reply. One that says "error" is a failure, with the daemon's message. */
enum fbs_status fbs_connection_read_reply(struct fbs_connection *connection);

/* Reads the bytes that the latest reply has announced. Free them in any case. */
enum fbs_status fbs_connection_read_data(struct fbs_connection *connection,
                                         struct fbs_buffer *data);

#endif
