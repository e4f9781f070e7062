/* The commands of `plymouth` that wait for the user, and pass what was typed on. */
#ifndef FBS_CLI_PLYMOUTH_ASK_H
#define FBS_CLI_PLYMOUTH_ASK_H

#include <stdbool.h>

struct fbs_plymouth_query {
    char command;        /* PASSWORD, QUESTION or WATCH_KEYS */
    const char *text;    /* the prompt or the keys; or NULL */
    const char *program; /* a command line that reads the answer; NULL prints it */
    int tries;           /* of a password, until the program succeeds; 0 is no limit */
    bool keeps_progress; /* the bar is not to pause */
};

/*
 * Gives the exit status, which is the program's if that has run. `fd` is -1 if there is no daemon.
 * If the daemon dies, the prompt is put on the consoles.
 */
int fbs_plymouth_ask(int fd, const struct fbs_plymouth_query *query);

#endif
