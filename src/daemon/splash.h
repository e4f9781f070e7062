/* A feed that obeys a splash protocol on a FIFO, by setting `progress` and `message`. */
#ifndef FBS_DAEMON_SPLASH_H
#define FBS_DAEMON_SPLASH_H

#include "daemon/feed.h"
#include "daemon/splash_protocol.h"

/* With its end. It is Linux's PIPE_BUF, so commands from several writers never mingle. */
#define FBS_MAX_SPLASH_COMMAND 4096

struct fbs_splash {
    struct fbs_feed feed;
    enum fbs_splash_protocol protocol;
    const char *path; /* fbsplash's FIFO, or NULL for standard input */
    int folder_fd;    /* psplash's: the folder may be moved while we run, as /run is at boot */
    int lock_fd;      /* psplash's FIFO, never read */
    char pending[FBS_MAX_SPLASH_COMMAND];
    size_t pending_size;
    bool overlong; /* the pending command has lost its start, and is to be dropped */
    bool warned;
    /* The latest values not yet set, or "". Setting is dear, so the earlier ones are skipped. */
    char progress[sizeof "-100"], message[FBS_MAX_SPLASH_COMMAND];
};

/* psplash's FIFO is made when the feed is opened, and removed when it is closed. */
struct fbs_feed *fbs_psplash_init(struct fbs_splash *splash);

/* The FIFO is the user's, and `path` the caller's. "-" is standard input, whose end quits. */
struct fbs_feed *fbs_fbsplash_init(struct fbs_splash *splash, const char *path);

/* Sends one command without blocking. Errors: DEVICE if no splash is listening; LIMIT, IO. */
enum fbs_status fbs_psplash_send(const char *command);

#endif
