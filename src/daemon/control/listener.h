/* Creates the listening socket with its file, mode and group, and removes it again. */
#ifndef FBS_DAEMON_CONTROL_LISTENER_H
#define FBS_DAEMON_CONTROL_LISTENER_H

#include <sys/stat.h>

#include "daemon/control/protocol.h"

struct fbs_socket_options {
    bool wanted;
    const char *path;  /* NULL for the default */
    const char *group; /* a name or a number; NULL lets in the owner alone */
};

struct fbs_listener {
    int fd; /* or -1 */
    struct sockaddr_un address;
    struct stat node; /* so that a successor's socket is not taken for ours */
};

/*
 * Listens, replacing a dead socket but nothing else. Where the options name nothing and the default
 * has no place, it warns and succeeds without a socket. Close it in any case.
 */
enum fbs_status fbs_listener_open(struct fbs_listener *listener,
                                  const struct fbs_socket_options *options);

/* A second call does nothing. */
void fbs_listener_close(struct fbs_listener *listener);

#endif
