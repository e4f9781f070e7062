/* All the feeds of one daemon, from their opening to their closing. */
#ifndef FBS_DAEMON_FEEDS_H
#define FBS_DAEMON_FEEDS_H

#include <poll.h>

#include "daemon/feed.h"

struct fbs_feeds {
    struct fbs_feed *const *list; /* of FBS_MAX_FEEDS, with gaps */
    struct fbs_daemon *daemon;
    int opened;    /* how many places of the list have been opened */
    bool has_news; /* one has been read since they were last applied */
};

/* Close them in any case. A second closing does nothing. */
enum fbs_status fbs_feeds_open(struct fbs_feeds *feeds);
void fbs_feeds_close(struct fbs_feeds *feeds);

/* Fills in FBS_MAX_FEEDS things to poll; unless `wanted`, with nothing. */
void fbs_feeds_prepare(const struct fbs_feeds *feeds, bool wanted, struct pollfd *sources);

/* After the poll, which may be in the middle of a frame. */
void fbs_feeds_read(struct fbs_feeds *feeds, const struct pollfd *sources);

/* Between frames: sets what has been read. */
void fbs_feeds_apply(struct fbs_feeds *feeds);

#endif
