/*
 * Runs the background decoding of the player's images. It takes finished decodes, has waiting
 * changes and frames tried again, and queues the images that a moving scene will soon need. Its
 * timer runs only while something waits.
 */
#ifndef FBS_DAEMON_PRELOADER_H
#define FBS_DAEMON_PRELOADER_H

#include "daemon/player.h"

/* Zeroed, it is closed, and the player decodes images as it needs them. */
struct fbs_preloader {
    struct fbs_event_source source;
    struct fbs_player *player;
    struct fbs_background background;
    int64_t last_round;
    int64_t seen_until;     /* the scene has been evaluated ahead up to this time */
    int64_t restarted;      /* when that last began anew, */
    uint64_t seen_revision; /* and for which revision */
};

/* Errors: IO. */
enum fbs_status fbs_preloader_open(struct fbs_preloader *preloader, struct fbs_poller *poller,
                                   struct fbs_player *player);

/* Abandons any decode. Finish every fbs_wait first. A second call does nothing. */
void fbs_preloader_close(struct fbs_preloader *preloader);

/* From now on the player does not wait for images. */
void fbs_preloader_start(struct fbs_preloader *preloader);

/* Call this before each sleep of the event loop. */
void fbs_preloader_work(struct fbs_preloader *preloader);

#endif
