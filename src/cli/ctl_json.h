/* `ctl set --json`: reads a file, and sends it in parts that each fit a request. */
#ifndef FBS_CLI_CTL_JSON_H
#define FBS_CLI_CTL_JSON_H

#include "cli/ctl_connection.h"

struct fbs_json_request {
    const char *path;            /* "-" is standard input */
    const char *const *settings; /* NAME=VALUE, which are set along with it */
    size_t count;
};

/* Returns once the daemon has answered. No earlier reply may be outstanding. */
enum fbs_status fbs_ctl_set_json(struct fbs_connection *connection,
                                 const struct fbs_json_request *request);

/*
 * Does that now and whenever the file changes, and prints each failure. It returns only when the
 * daemon has gone, or the file cannot be watched.
 */
enum fbs_status fbs_ctl_follow_json(struct fbs_connection *connection,
                                    const struct fbs_json_request *request);

#endif
