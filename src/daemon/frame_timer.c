#include "daemon/frame_timer.h"

/* When the picture may next change by itself. */
static int64_t find_next_tick(const struct fbs_frame_timer *timer)
{
    enum fbs_motion motion = fbs_player_motion(timer->player);

    if (motion == FBS_MOTION_TIME)
        return timer->last_tick + timer->period;
    if (motion == FBS_MOTION_CLOCK) {
        int64_t past = fbs_read_clock(CLOCK_REALTIME) % FBS_SECOND;

        return fbs_now() + FBS_SECOND - past;
    }
    return FBS_NEVER;
}

static void prepare(void *context)
{
    struct fbs_frame_timer *timer = context;

    if (fbs_seat_is_ready(&timer->player->seat))
        timer->next_tick = fbs_earlier(timer->next_tick, find_next_tick(timer));
    else
        timer->next_tick = FBS_NEVER;
    timer->source.deadline = timer->next_tick;
}

static void on_tick(void *context)
{
    struct fbs_frame_timer *timer = context;
    int64_t now = fbs_now();

    /* Counting from the deadline keeps the rate; a frame that was missed is not made up. */
    timer->last_tick = now - timer->next_tick > timer->period ? now : timer->next_tick;
    timer->next_tick = FBS_NEVER;
    fbs_player_invalidate(timer->player);
}

void fbs_frame_timer_init(struct fbs_frame_timer *timer, struct fbs_poller *poller,
                          struct fbs_player *player, int fps)
{
    *timer = (struct fbs_frame_timer){
        .source = {.prepare = prepare, .on_timer = on_tick, .context = timer},
        .player = player,
        .period = FBS_SECOND / fps,
        .next_tick = FBS_NEVER};
    fbs_poller_add(poller, &timer->source);
}
