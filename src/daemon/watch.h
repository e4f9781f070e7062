/* Notices when a scene's files change. It watches their folders, since editors save by renaming. */
#ifndef FBS_DAEMON_WATCH_H
#define FBS_DAEMON_WATCH_H

#include "scene/scene.h"

/* With `fd` at -1 and the rest zeroed, it is off: every function but `open` then does nothing. */
struct fbs_watch {
    int fd;
    struct fbs_watched *entries;
    size_t count, capacity;
    bool mending;   /* a reload has failed, so files that the scene does not know still matter */
    bool following; /* the scene's files have been added, as of this version of their list: */
    uint64_t version;
};

enum fbs_status fbs_watch_open(struct fbs_watch *watch);
void fbs_watch_close(struct fbs_watch *watch);

/* The file need not exist. A failure is only a warning. */
void fbs_watch_add(struct fbs_watch *watch, const char *path);

/* Has the next fbs_watch_follow() forget every file that has not been added again by then. */
void fbs_watch_begin_again(struct fbs_watch *watch);

/* Adds the scene's files, if they have changed since the last call. */
void fbs_watch_follow(struct fbs_watch *watch, const struct fbs_scene *scene);

/* Reads some of the waiting events, and tells whether any concerns a file. */
bool fbs_watch_read(const struct fbs_watch *watch);

#endif
