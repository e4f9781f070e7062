/* A feed: a source of events from outside, which joins the daemon's poll loop. */
#ifndef FBS_DAEMON_FEED_H
#define FBS_DAEMON_FEED_H

#include "scene/scene.h"

#define FBS_MAX_FEEDS 2

struct fbs_daemon;

/* Make it the first member of a larger struct, which the callbacks can then reach. */
struct fbs_feed {
    int fd; /* polled for reading unless it is -1; a callback may change it */

    /* Called before the display is opened. A failure ends the run, and must leave nothing open. */
    enum fbs_status (*open)(struct fbs_feed *feed);
    /*
     * `fd` is readable or hung up. Never block, and take a bounded bite: the loop comes back.
     * This may come in the middle of a frame, or of `apply`, so it may quit but not set.
     */
    void (*read)(struct fbs_feed *feed, struct fbs_daemon *daemon);
    /* Sets what `read` has gathered, if anything. */
    void (*apply)(struct fbs_feed *feed, struct fbs_daemon *daemon);
    /* Called once the console is restored, or left to a successor. */
    void (*close)(struct fbs_feed *feed);
};

/*
 * As fbs_scene_set_all(), but it also fails if the result cannot be drawn, and so costs an
 * evaluation. All that is set in one turn of the loop appears in one frame.
 */
enum fbs_status fbs_daemon_set(struct fbs_daemon *daemon, const struct fbs_setting *settings,
                               size_t count);

bool fbs_daemon_has_variable(const struct fbs_daemon *daemon, const char *name);

/* Ends the run, even in a slow frame. With `keep`, the picture stays for a successor. */
void fbs_daemon_quit(struct fbs_daemon *daemon, bool keep);

#endif
