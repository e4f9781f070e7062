/* Schedules the frames of a scene that depends on the time. For a still scene the timer is off. */
#ifndef FBS_DAEMON_FRAME_TIMER_H
#define FBS_DAEMON_FRAME_TIMER_H

#include "daemon/player.h"

struct fbs_frame_timer {
    struct fbs_event_source source;
    struct fbs_player *player;
    int64_t period; /* of a scene that uses `t` */
    int64_t last_tick, next_tick;
    int64_t woken_at;
    bool is_throttled;  /* the rate falls until the daemon takes a tenth of a processor */
    int64_t used, cost; /* processor time: the total at the last tick, and the mean of a frame */
};

/* It holds no resource, and needs no closing. */
void fbs_frame_timer_init(struct fbs_frame_timer *timer, struct fbs_poller *poller,
                          struct fbs_player *player, int fps);

#endif
