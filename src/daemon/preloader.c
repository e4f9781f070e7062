#include "daemon/preloader.h"

#include <sys/eventfd.h>
#include <unistd.h>

#include "base/feature.h"
#include "base/system.h"

/* Each try renews the need for the images, without which their decoding would be abandoned. */
#define RETRY_PERIOD (FBS_SECOND / 10)

/* The most that a round adds to the background's time, so that slow frames let no need lapse. */
#define LONGEST_ROUND (FBS_SECOND / 4)

/* An image that shows for less than this may be missed by looking ahead. */
#define LOOK_STEP (FBS_SECOND / 4)
#define LOOKS_PER_ROUND 2

static bool is_waiting(const struct fbs_player *player)
{
    return player->has_postponed || player->shown_lack != FBS_LACK_NOTHING;
}

static void prepare(void *context)
{
    struct fbs_preloader *preloader = context;

    if (is_waiting(preloader->player) && preloader->source.deadline == FBS_NEVER)
        preloader->source.deadline = fbs_now() + RETRY_PERIOD;
}

static void try_again(void *context)
{
    struct fbs_preloader *preloader = context;
    struct fbs_player *player = preloader->player;

    player->has_postponed = false;
    player->retry_round++;
    if (player->shown_lack != FBS_LACK_NOTHING)
        fbs_player_invalidate(player);
}

static void on_wake(void *context)
{
    struct fbs_preloader *preloader = context;

    eventfd_read(preloader->source.fd, &(eventfd_t){0});
    fbs_scene_poll_images(preloader->player->scene);
    try_again(preloader);
}

enum fbs_status fbs_preloader_open(struct fbs_preloader *preloader, struct fbs_poller *poller,
                                   struct fbs_player *player)
{
    int fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

    if (fd < 0)
        return fbs_fail(FBS_ERROR_IO, "cannot make an eventfd: %s", strerror(errno));
    *preloader = (struct fbs_preloader){.source = {.prepare = prepare,
                                                   .on_ready = on_wake,
                                                   .on_timer = try_again,
                                                   .context = preloader,
                                                   .fd = fd},
                                        .player = player,
                                        .background.wake_fd = fd};
    fbs_poller_add(poller, &preloader->source);
    return FBS_OK;
}

void fbs_preloader_start(struct fbs_preloader *preloader)
{
    preloader->last_round = fbs_now();
    preloader->player->options.background = &preloader->background;
    fbs_scene_set_background(preloader->player->scene, &preloader->background);
}

void fbs_preloader_close(struct fbs_preloader *preloader)
{
    if (!preloader->player)
        return;
    preloader->player->options.background = NULL;
    fbs_scene_set_background(preloader->player->scene, NULL);
    fbs_poller_remove(&preloader->source);
    close(preloader->source.fd);
    preloader->player = NULL;
}

/* It pauses while anything is queued, so it never gets far ahead of the decoding. */
static void look_ahead(struct fbs_preloader *preloader, int64_t now)
{
    struct fbs_player *player = preloader->player;
    enum fbs_motion motion = fbs_player_motion(player);
    int64_t lead = (int64_t)(fbs_scene_lead_time(player->scene) * FBS_SECOND),
            step = motion == FBS_MOTION_MINUTE  ? lead
                   : motion == FBS_MOTION_CLOCK ? FBS_SECOND
                                                : LOOK_STEP;

    if (lead == 0 || motion == FBS_MOTION_NONE || !fbs_seat_is_showing(&player->seat))
        return;
    if (preloader->seen_revision != player->revision && now > preloader->restarted + LOOK_STEP) {
        preloader->seen_revision = player->revision;
        preloader->seen_until = preloader->restarted = now;
    }
    if (preloader->seen_until < now)
        preloader->seen_until = now;
    for (int i = 0; i < LOOKS_PER_ROUND && preloader->seen_until + step <= now + lead &&
                    !fbs_scene_is_loading(player->scene, INFINITY);
         i++) {
        preloader->seen_until += step;
        fbs_player_look_ahead(player, preloader->seen_until);
    }
}

void fbs_preloader_work(struct fbs_preloader *preloader)
{
    if (!FBS_WITH_IMAGES || !preloader->player || !preloader->player->options.background)
        return;

    int64_t now = fbs_now();

    preloader->background.now +=
        (double)fbs_earlier(now - preloader->last_round, LONGEST_ROUND) / FBS_SECOND;
    preloader->last_round = now;
    look_ahead(preloader, now);
    fbs_scene_poll_images(preloader->player->scene);
}
