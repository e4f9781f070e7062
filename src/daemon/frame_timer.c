#include "daemon/frame_timer.h"

#define MINUTE (60 * FBS_SECOND)

/* A throttled timer's period is this multiple of a frame's processor time, up to a limit. */
#define PERIOD_PER_COST 10
#define LONGEST_PERIOD FBS_SECOND

static int64_t find_period(const struct fbs_frame_timer *timer)
{
    int64_t throttled = fbs_earlier(timer->cost * PERIOD_PER_COST, LONGEST_PERIOD);

    return throttled > timer->period ? throttled : timer->period;
}

/* The first time after `since` at which the real clock is `early` before a multiple of `unit`. */
static int64_t find_boundary(int64_t since, int64_t unit, int64_t early)
{
    int64_t real = fbs_read_clock(CLOCK_REALTIME), offset = real - fbs_now();

    return since + unit - (since + offset + early) % unit;
}

/* When the picture may next change by itself. */
static int64_t find_next_tick(const struct fbs_frame_timer *timer)
{
    const struct fbs_player *player = timer->player;
    enum fbs_motion motion = fbs_player_motion(player);
    /* Not the present time: a minute may have begun while the frame was being painted. */
    int64_t since = player->evaluated_at > timer->woken_at ? player->evaluated_at : timer->woken_at;

    if (motion == FBS_MOTION_TIME)
        return timer->last_tick + find_period(timer);
    if (motion == FBS_MOTION_CLOCK)
        return find_boundary(fbs_now(), FBS_SECOND, 0);
    if (motion == FBS_MOTION_NONE)
        return FBS_NEVER;

    /* The preloader must be awake in time to decode the images of the next minute. */
    int64_t lead = (int64_t)(fbs_scene_lead_time(player->scene) * FBS_SECOND);

    return fbs_earlier(find_boundary(since, MINUTE, 0), find_boundary(since, MINUTE, lead));
}

static void prepare(void *context)
{
    struct fbs_frame_timer *timer = context;

    if (fbs_seat_is_showing(&timer->player->seat))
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
    timer->woken_at = now;
    if (timer->is_throttled) {
        int64_t used = fbs_read_clock(CLOCK_THREAD_CPUTIME_ID);

        /* An average, so that one repaint of the whole screen makes no long pause. */
        timer->cost += timer->used ? (used - timer->used - timer->cost) / 4 : 0;
        timer->used = used;
    }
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
