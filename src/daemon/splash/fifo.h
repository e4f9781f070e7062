/*
 * Reads psplash's or fbsplash's commands from a FIFO, and sets the variables `progress` and
 * `message`. A command that cannot be applied is ignored, with a warning the first time.
 */
#ifndef FBS_DAEMON_SPLASH_FIFO_H
#define FBS_DAEMON_SPLASH_FIFO_H

#include "daemon/player.h"
#include "daemon/splash/command.h"
#include "daemon/state.h"

/* With its end. It is Linux's PIPE_BUF, so commands from several writers never mingle. */
#define FBS_MAX_SPLASH_COMMAND 4096

/* Set the first two, and zero the rest. */
struct fbs_splash_fifo {
    struct fbs_player *player;
    enum fbs_state *state;
    struct fbs_event_source source;
    bool is_open;
    enum fbs_splash_protocol protocol;
    int folder_fd; /* psplash's: the folder may be moved while we run, as /run is at boot */
    int lock_fd;   /* psplash's FIFO, never read */
    char pending[FBS_MAX_SPLASH_COMMAND];
    size_t pending_size;
    bool overlong; /* the pending command has lost its start, and is to be dropped */
    bool warned;
    /* The latest values not yet set, or "". Setting is slow, so the earlier ones are skipped. */
    char progress[sizeof "-100"], message[FBS_MAX_SPLASH_COMMAND];
};

/* Makes psplash's FIFO, which is removed again on closing. Errors: IO. */
enum fbs_status fbs_psplash_open(struct fbs_splash_fifo *splash, struct fbs_poller *poller);

/* The FIFO must exist. "-" is standard input, whose end quits. Errors: IO. */
enum fbs_status fbs_fbsplash_open(struct fbs_splash_fifo *splash, struct fbs_poller *poller,
                                  const char *path);

/* It does nothing unless the FIFO is open. */
void fbs_splash_fifo_close(struct fbs_splash_fifo *splash);

/* Whether a value has been read and is yet to be set. */
static inline bool fbs_splash_fifo_has_values(const struct fbs_splash_fifo *splash)
{
    return *splash->progress || *splash->message;
}

/* Sends one command without blocking. Errors: DEVICE if no splash is listening; LIMIT, IO. */
enum fbs_status fbs_psplash_send(const char *command);

#endif
