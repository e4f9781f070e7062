/*
 * `show --state`: keeps the vars that have been set in a file, as one `set` request to a line. The
 * file is replaced whole, and seldom, since it is often on an SD card. Once open, it only warns.
 */
#ifndef FBS_DAEMON_STATE_FILE_H
#define FBS_DAEMON_STATE_FILE_H

#include "base/buffer.h"
#include "daemon/player.h"

struct fbs_state_file {
    struct fbs_event_source source;
    struct fbs_player *player; /* NULL unless it is open */
    const char *path;
    uint64_t revision;         /* the player's, at the latest try to save */
    int64_t next_save;         /* the earliest time for another */
    struct fbs_buffer content; /* what would not be worth writing again */
    bool failing;
};

/*
 * Gives the player's scene the values of the file, except where a var has been set already. `path`
 * is borrowed. Errors: ARGUMENT if it names something other than a regular file.
 */
enum fbs_status fbs_state_file_open(struct fbs_state_file *file, const char *path,
                                    struct fbs_poller *poller, struct fbs_player *player);

/* Saves what has changed. It does nothing to one that is zeroed or closed. */
void fbs_state_file_close(struct fbs_state_file *file);

#endif
