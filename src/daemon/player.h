/*
 * The player keeps a scene on every output of the seat. It evaluates each change first, and applies
 * it only if the result can be drawn. Long steps fail with INTERRUPTED if the cancel check says so.
 */
#ifndef FBS_DAEMON_PLAYER_H
#define FBS_DAEMON_PLAYER_H

#include "base/error.h"
#include "daemon/output_frame.h"
#include "daemon/seat.h"
#include "daemon/watch.h"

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
    enum fbs_status draw_status;         /* a failure while the screen lags behind the scene */
    char draw_error[FBS_MESSAGE_SIZE];   /* its message */
    char reload_error[FBS_MESSAGE_SIZE]; /* why the scene lags behind its file, or "" */
};

/* Leaves the scene, the seat and the watch to the caller. */
void fbs_player_finish(struct fbs_player *player);

/* Changes. Each makes a new revision, or fails and leaves the scene as it was. */
enum fbs_status fbs_player_set(struct fbs_player *player, const struct fbs_setting *settings,
                               size_t count);
enum fbs_status fbs_player_load(struct fbs_player *player, const char *path);
enum fbs_status fbs_player_reload(struct fbs_player *player);
enum fbs_status fbs_player_append(struct fbs_player *player, const char *statements);
void fbs_player_clear(struct fbs_player *player);

/* As fbs_seat_reclaim(), and counts as a change. */
enum fbs_status fbs_player_reclaim(struct fbs_player *player);

/* Has the scene drawn again for each output, as soon as that can take a frame. */
void fbs_player_invalidate(struct fbs_player *player);

/* Finds whether the scene can be drawn on every output, without touching any. */
enum fbs_status fbs_player_dry_run(struct fbs_player *player);

/* Brings every output that can take a frame up to date. Only the display fails with DEVICE. */
enum fbs_status fbs_player_paint(struct fbs_player *player);

/* The same, but a failure only warns. The last picture stays, and a failing display is let go. */
void fbs_player_paint_or_warn(struct fbs_player *player);

/* What the picture on any output depends on. */
enum fbs_motion fbs_player_motion(const struct fbs_player *player);

/* Whether a revision is on screen, or cannot get there; and then, whether it failed to draw. */
bool fbs_player_is_done_with(const struct fbs_player *player, uint64_t revision);
enum fbs_status fbs_player_draw_status(const struct fbs_player *player);

/* The first output's picture, upright. Free its pixels if it owns them. */
enum fbs_status fbs_player_capture(struct fbs_player *player, struct fbs_surface *picture);

#endif
