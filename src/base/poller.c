#include "base/poller.h"

#include <alloca.h>
#include <errno.h>
#include <string.h>

#define FOR_EACH_SOURCE(source, poller)                                                            \
    for (struct fbs_event_source * (source) = (poller)->sources; (source);                         \
         (source) = (source)->next)

void fbs_poller_add(struct fbs_poller *poller, struct fbs_event_source *source)
{
    source->events = POLLIN;
    source->deadline = FBS_NEVER;
    source->fd_pending = source->timer_pending = false;
    source->next = poller->sources;
    if (source->next)
        source->next->link = &source->next;
    source->link = &poller->sources;
    poller->sources = source;
}

void fbs_poller_remove(struct fbs_event_source *source)
{
    if (!source->link)
        return;
    *source->link = source->next;
    if (source->next)
        source->next->link = source->link;
    source->link = NULL;
}

static bool is_polled(const struct fbs_event_source *source, bool only_urgent)
{
    return source->on_ready && source->fd >= 0 && source->events &&
           (source->urgent || !only_urgent);
}

/* Counts the descriptors to poll, and brings `deadline` forward to that of the first timer. */
static nfds_t prepare_sources(struct fbs_poller *poller, bool only_urgent, int64_t *deadline)
{
    nfds_t count = 0;

    FOR_EACH_SOURCE (source, poller) {
        if (only_urgent && !source->urgent)
            continue;
        if (source->prepare)
            source->prepare(source->context);
        /* An outer dispatch may have marked it, and must not read again what this one reads. */
        source->fd_pending = false;
        count += is_polled(source, only_urgent);
        *deadline = fbs_earlier(*deadline, source->deadline);
    }
    return count;
}

static void list_descriptors(const struct fbs_poller *poller, bool only_urgent, struct pollfd *fds)
{
    FOR_EACH_SOURCE (source, poller)
        if (is_polled(source, only_urgent))
            *fds++ = (struct pollfd){source->fd, source->events, 0};
}

static int poll_until(struct pollfd *fds, nfds_t count, int64_t deadline)
{
    int64_t left = deadline - fbs_earlier(deadline, fbs_now());
    struct timespec timeout = {(time_t)(left / FBS_SECOND), (long)(left % FBS_SECOND)};

    return ppoll(fds, count, deadline == FBS_NEVER ? NULL : &timeout, NULL);
}

/* Marks the sources whose descriptors are ready. Returns false, with errno, if it cannot tell. */
static bool wait_for_sources(struct fbs_poller *poller, bool only_urgent, int64_t deadline)
{
    nfds_t count = prepare_sources(poller, only_urgent, &deadline);
    /* On the stack, so that a daemon without memory can still be told to quit. */
    struct pollfd *fds = alloca((count + 1) * sizeof *fds);

    list_descriptors(poller, only_urgent, fds);
    if (poll_until(fds, count, deadline) < 0)
        return errno == EINTR;
    FOR_EACH_SOURCE (source, poller)
        if (is_polled(source, only_urgent))
            source->fd_pending = (fds++)->revents != 0;
    return true;
}

void fbs_poller_sleep(struct fbs_poller *poller, pthread_mutex_t *lock, int wake_fd)
{
    int64_t deadline = FBS_NEVER;
    nfds_t count = prepare_sources(poller, false, &deadline);
    struct pollfd *fds = alloca((count + 1) * sizeof *fds);

    list_descriptors(poller, false, fds);
    fds[count] = (struct pollfd){wake_fd, POLLIN, 0};
    pthread_mutex_unlock(lock);
    poll_until(fds, count + 1, deadline);
    pthread_mutex_lock(lock);
}

/* A callback may change the list, so the search starts again from its head after each. */
static void run_descriptors(struct fbs_poller *poller, bool only_urgent)
{
    for (struct fbs_event_source *source = poller->sources; source;) {
        if (source->fd_pending && is_polled(source, only_urgent)) {
            source->fd_pending = false;
            source->on_ready(source->context);
            source = poller->sources;
        } else {
            source = source->next;
        }
    }
}

static bool take_timer(struct fbs_event_source *source)
{
    if (!source->timer_pending)
        return false;
    source->timer_pending = false;
    if (source->prepare)
        source->prepare(source->context);
    if (source->deadline > fbs_now())
        return false;
    source->deadline = FBS_NEVER;
    return true;
}

static void run_timers(struct fbs_poller *poller)
{
    FOR_EACH_SOURCE (source, poller)
        source->timer_pending = source->on_timer != NULL;
    for (struct fbs_event_source *source = poller->sources; source;) {
        if (take_timer(source)) {
            source->on_timer(source->context);
            source = poller->sources;
        } else {
            source = source->next;
        }
    }
}

enum fbs_status fbs_poller_dispatch(struct fbs_poller *poller, int64_t deadline)
{
    if (!wait_for_sources(poller, false, deadline))
        return fbs_fail(FBS_ERROR_IO, "cannot wait for events: %s", strerror(errno));
    run_descriptors(poller, false);
    run_timers(poller);
    return FBS_OK;
}

/* A failure that lasts is reported by the next fbs_poller_dispatch(). */
void fbs_poller_dispatch_urgent(struct fbs_poller *poller)
{
    if (wait_for_sources(poller, true, 0))
        run_descriptors(poller, true);
}
