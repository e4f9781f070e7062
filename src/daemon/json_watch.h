/* Under --watch, sets the scene's variables from a JSON file whenever that changes. */
#ifndef FBS_DAEMON_JSON_WATCH_H
#define FBS_DAEMON_JSON_WATCH_H

#include "daemon/player.h"
#include "daemon/state.h"

/* Set `player`, `state` and `path`, which it borrows, and zero the rest. */
struct fbs_json_watch {
    struct fbs_player *player;
    const enum fbs_state *state;
    const char *path;
    struct fbs_watch watch;
};

/* Afterwards a file that cannot be read or applied only warns. Close `watch` to end. Errors: IO. */
enum fbs_status fbs_json_watch_open(struct fbs_json_watch *json, struct fbs_poller *poller);

#endif
