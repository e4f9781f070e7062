/*
 * The player keeps a scene on every output of the seat. It evaluates each change first, and applies
 * it only if the result can be drawn. Long steps fail with INTERRUPTED if the cancel check says so.
 */
#ifndef FBS_DAEMON_PLAYER_H
#define FBS_DAEMON_PLAYER_H

#include "base/error.h"
#include "daemon/output_frame.h"
#include "daemon/watch.h"
#include "display/seat.h"

/*
 * What is kept of a change that waits for images. The change has failed with INTERRUPTED, and left
 * `postponed` set. Its maker repeats it, with the same wait, whenever fbs_player_may_retry() says.
 * Start with a zeroed one; it is zeroed again when the change succeeds or fails for good.
 */
struct fbs_wait {
    bool postponed;
    bool tried;                     /* it has been evaluated, */
    double first_tried_at;          /* at this time of the background's, */
    enum fbs_image_lack shown_lack; /* when the picture already lacked this much */
    uint64_t round;                 /* the player's `retry_round` at the latest try */
    struct fbs_scene *scene;        /* that a load has read, */
    uint64_t scene_count;           /* and the player's count then */
};

/* Gives the change up. */
void fbs_wait_finish(struct fbs_wait *wait);

/* Set `scene` and `options`, and zero the rest. The caller opens the seat and the watch. */
struct fbs_player {
    struct fbs_scene *scene;
    char *path; /* owned; NULL if the scene cannot be read again */
    struct fbs_watch watch;
    struct fbs_seat seat;
    struct fbs_frame_options options;
    struct fbs_output_frame frames[FBS_MAX_OUTPUTS]; /* in the order of the outputs */
    unsigned generation; /* of the seat, when the frames were matched to it */
    int64_t started;     /* when `t` was 0; itself 0 until the first frame */
    uint64_t revision;   /* counts the changes that were asked for */
    uint64_t frame_count;
    uint64_t scene_count;           /* counts the scenes that have replaced another */
    uint64_t retry_round;           /* rises when a postponed change may get further */
    bool has_prompted;              /* so `prompt`, `typed` and `capslock` are the daemon's */
    bool has_postponed;             /* since it last rose */
    enum fbs_image_lack shown_lack; /* of the frames that were last to be painted */
    int64_t evaluated_at;           /* the time that the scene was last given */
    int64_t held_at; /* if not 0, the scene stays at this time until that frame has its images */
    enum fbs_status draw_status;         /* a failure while the screen lags behind the scene */
    char draw_error[FBS_MESSAGE_SIZE];   /* its message */
    char reload_error[FBS_MESSAGE_SIZE]; /* why the scene lags behind its file, or "" */
    char json_error[FBS_MESSAGE_SIZE];   /* the same for the values and a watched JSON file */
};

/* Leaves the scene, the seat and the watch to the caller. */
void fbs_player_finish(struct fbs_player *player);

/*
 * Changes. Each makes a new revision, or fails and leaves the scene as it was. An update or a
 * `set` may have no `wait`: then it is applied at once, and it is the picture that waits.
 */
enum fbs_status fbs_player_update(struct fbs_player *player, const struct fbs_update *update,
                                  struct fbs_wait *wait);
enum fbs_status fbs_player_set(struct fbs_player *player, const struct fbs_setting *settings,
                               size_t count, struct fbs_wait *wait);
enum fbs_status fbs_player_load(struct fbs_player *player, const char *path, struct fbs_wait *wait);
enum fbs_status fbs_player_reload(struct fbs_player *player, struct fbs_wait *wait);
enum fbs_status fbs_player_append(struct fbs_player *player, const char *statements,
                                  struct fbs_wait *wait);
void fbs_player_clear(struct fbs_player *player);

/* Postpones a change, and gives INTERRUPTED. */
enum fbs_status fbs_player_postpone(struct fbs_player *player, struct fbs_wait *wait);

static inline bool fbs_player_may_retry(const struct fbs_player *player,
                                        const struct fbs_wait *wait)
{
    return wait->round != player->retry_round;
}

/* Gives the scene the present time, as each frame and each change does. */
void fbs_player_update_time(struct fbs_player *player);

/* Queues the images that the outputs will need at that time. */
void fbs_player_look_ahead(struct fbs_player *player, int64_t time);

/* As fbs_seat_reclaim(), and counts as a change. */
enum fbs_status fbs_player_reclaim(struct fbs_player *player);

/* As fbs_seat_set_blank(), and counts as a change. */
void fbs_player_set_blank(struct fbs_player *player, bool blank);

/* Has the scene drawn again for each output, as soon as that can take a frame. */
void fbs_player_invalidate(struct fbs_player *player);

/* Finds whether the scene can be drawn on every output, without touching any. */
enum fbs_status fbs_player_dry_run(struct fbs_player *player);

/* Brings every output that can take a frame up to date. Only the display fails with DEVICE. */
enum fbs_status fbs_player_paint(struct fbs_player *player);

/* The same, but a failure only warns. The last picture stays. */
void fbs_player_paint_or_warn(struct fbs_player *player);

/* What the picture on any output depends on. */
enum fbs_motion fbs_player_motion(const struct fbs_player *player);

/* Whether a revision is on screen, or cannot get there; and then, whether it failed to draw. */
bool fbs_player_is_done_with(const struct fbs_player *player, uint64_t revision);
enum fbs_status fbs_player_draw_status(const struct fbs_player *player);

/* The picture of the seat's output `index`, upright. Free its pixels if it owns them. */
enum fbs_status fbs_player_capture(struct fbs_player *player, int index,
                                   struct fbs_surface *picture);

#endif
