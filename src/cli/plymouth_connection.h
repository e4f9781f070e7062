/* The client's end of Plymouth's socket. Its calls block. */
#ifndef FBS_CLI_PLYMOUTH_CONNECTION_H
#define FBS_CLI_PLYMOUTH_CONNECTION_H

#include "daemon/plymouth/password_cache.h"
#include "daemon/plymouth/protocol.h"

/* What fbs_plymouth_call() gives, in place of a reply, if the daemon is absent or has gone. */
#define FBS_PLYMOUTH_HUNG_UP 0

/* It belongs in secret memory. */
struct fbs_plymouth_answer {
    size_t size;
    char bytes[FBS_PASSWORD_CACHE_SIZE + 1]; /* and then a NUL */
};

/* Gives a descriptor; or -1 unless root, or our own user, listens there. */
int fbs_plymouth_connect(void);

/* Sends a request, and gives the kind of its reply. `fd` may be -1, and the others NULL. */
int fbs_plymouth_call(int fd, char command, const char *text, struct fbs_plymouth_answer *answer);

/* Returns once the daemon has closed the connection. */
void fbs_plymouth_wait(int fd);

#endif
