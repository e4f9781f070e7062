/*
 * An event loop: waits for the descriptors and timers that its parts have registered,
 * and calls them back. Each part owns its sources, so registering takes no memory and cannot fail.
 * A callback may add or remove any source, its own included. There is no periodic wake-up.
 */
#ifndef FBS_BASE_POLLER_H
#define FBS_BASE_POLLER_H

#include <poll.h>
#include <pthread.h>

#include "base/clock.h"
#include "base/error.h"

/* A descriptor, a one-shot timer, or one of each. Any callback may be NULL. */
struct fbs_event_source {
    /* Sets `fd`, `events` or `deadline`, and nothing else. It runs before they are looked at. */
    void (*prepare)(void *context);
    void (*on_ready)(void *context); /* `fd` has one of `events`, an error or a hang-up */
    void (*on_timer)(void *context); /* `deadline` has passed, and is FBS_NEVER again */
    void *context;
    int fd;           /* is not polled while it is -1, or while `events` is 0 */
    short events;     /* as for poll() */
    int64_t deadline; /* 0 runs the timer as soon as the descriptors have been handled */
    bool urgent;      /* on_ready() also runs during long work, so it must not touch the scene */

    /* The poller's own. */
    struct fbs_event_source *next, **link;
    bool fd_pending, timer_pending;
};

/* Zeroed, it has no sources. */
struct fbs_poller {
    struct fbs_event_source *sources; /* the latest first, which is the order of the callbacks */
};

/* Sets `events` to POLLIN and stops the timer. The source must not move until it is removed. */
void fbs_poller_add(struct fbs_poller *poller, struct fbs_event_source *source);

/* No callback of the source runs after this. It does nothing to one that is zeroed or removed. */
void fbs_poller_remove(struct fbs_event_source *source);

/*
 * Sleeps until a descriptor is ready, a timer is due or `deadline` has passed. Then it calls back
 * the ready descriptors, and after them the due timers, each once at most. Errors: IO.
 */
enum fbs_status fbs_poller_dispatch(struct fbs_poller *poller, int64_t deadline);

/*
 * For a poller that threads share under `lock`, which this lets go meanwhile: sleeps until a source
 * is ready or due, or `wake_fd` is readable. It calls nothing back.
 */
void fbs_poller_sleep(struct fbs_poller *poller, pthread_mutex_t *lock, int wake_fd);

/* Calls back the urgent descriptors that are ready now. Any other callback may call this. */
void fbs_poller_dispatch_urgent(struct fbs_poller *poller);

#endif
