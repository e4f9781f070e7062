/* Serves Plymouth's socket: reads requests, keeps those that wait for keys, and sends replies. */
#ifndef FBS_DAEMON_PLYMOUTH_SERVER_H
#define FBS_DAEMON_PLYMOUTH_SERVER_H

#include "daemon/plymouth/boot.h"
#include "daemon/plymouth/password_cache.h"

#define FBS_MAX_PLYMOUTH_CLIENTS 64

/* Set `poller` and `boot`, and zero the rest. */
struct fbs_plymouth_server {
    struct fbs_poller *poller;
    struct fbs_boot *boot;
    struct fbs_event_source listener;
    bool is_listening;
    int64_t accept_after;
    const char *pid_file;                                          /* if it has been written */
    struct fbs_plymouth_client *clients[FBS_MAX_PLYMOUTH_CLIENTS]; /* with gaps */
    struct fbs_password_cache passwords;
};

/* Has the prompts send it their keys. */
void fbs_plymouth_server_open(struct fbs_plymouth_server *server);

/* Binds Plymouth's socket, and writes `pid_file` unless NULL. Errors: IO. Close it in any case. */
enum fbs_status fbs_plymouth_server_listen(struct fbs_plymouth_server *server,
                                           const char *pid_file);

/* Takes over a connection that does not block. One that is not `trusted` gets only NAKs. */
void fbs_plymouth_server_add(struct fbs_plymouth_server *server, int fd, bool trusted);

/* Answers `quit`, once a successor could start, and hangs up. A second call does nothing. */
void fbs_plymouth_server_close(struct fbs_plymouth_server *server);

#endif
