/*
 * Calls back when one of a scene's files changes. It has inotify watch their folders, since editors
 * save by renaming. A file that cannot be watched is only a warning.
 */
#ifndef FBS_DAEMON_WATCH_H
#define FBS_DAEMON_WATCH_H

#include "base/poller.h"
#include "scene/scene.h"

/* Zeroed, it is off, and the functions after fbs_watch_open() do nothing. */
struct fbs_watch {
    struct fbs_event_source source;
    void (*on_change)(void *context);
    void *context;
    struct fbs_watched *entries;
    size_t count, capacity;
    bool reload_failed; /* so files that the present scene does not use still matter */
    bool synced;        /* the scene's files have been added, as of this version of their list: */
    uint64_t version;
};

/* Changes that come close together make one call. Errors: IO. */
enum fbs_status fbs_watch_open(struct fbs_watch *watch, struct fbs_poller *poller,
                               void (*on_change)(void *context), void *context);
void fbs_watch_close(struct fbs_watch *watch);

/* The file need not exist. */
void fbs_watch_add(struct fbs_watch *watch, const char *path);

/* Has the next fbs_watch_sync() drop every file that has not been added again by then. */
void fbs_watch_mark_unused(struct fbs_watch *watch);

/* Watches just this file. Call it again after a change, which may have moved a link or folder. */
void fbs_watch_only(struct fbs_watch *watch, const char *path);

/* Adds the scene's files, if they have changed since the last call. */
void fbs_watch_sync(struct fbs_watch *watch, const struct fbs_scene *scene);

#endif
