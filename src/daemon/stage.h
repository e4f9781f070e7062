/* The stage: the scene, the changes that are made to it, and their way to every output. */
#ifndef FBS_DAEMON_STAGE_H
#define FBS_DAEMON_STAGE_H

#include "base/error.h"
#include "daemon/seat.h"
#include "daemon/view.h"
#include "daemon/watch.h"

enum fbs_ending {
    FBS_ENDING_NONE,
    FBS_ENDING_KEEP,    /* leave the picture to a successor */
    FBS_ENDING_RESTORE, /* give the console back */
};

/* Zeroed but for `scene`, `painting` and the watch, it is ready for the seat to be opened. */
struct fbs_stage {
    struct fbs_scene *scene;
    char *path; /* owned; NULL if the scene cannot be read again */
    struct fbs_watch watch;
    struct fbs_seat seat;
    struct fbs_painting painting;
    struct fbs_view views[FBS_MAX_OUTPUTS]; /* in the order of the outputs */
    unsigned generation;                    /* of the seat, when the views were matched to it */
    int64_t started;                        /* when `t` was 0; itself 0 until the first frame */
    uint64_t revision;                      /* counts the changes that were asked for */
    uint64_t frames;
    enum fbs_ending ending;
    enum fbs_status draw_status;         /* a failure while the screen lags behind the scene */
    char draw_error[FBS_MESSAGE_SIZE];   /* its message */
    char reload_error[FBS_MESSAGE_SIZE]; /* why the scene lags behind its file, or "" */
};

/* Leaves the scene, the seat and the watch to the caller. */
void fbs_stage_finish(struct fbs_stage *stage);

/* Changes. One fails if its result cannot be drawn, and one that fails has changed nothing. */
enum fbs_status fbs_stage_set(struct fbs_stage *stage, const struct fbs_setting *settings,
                              size_t count);
enum fbs_status fbs_stage_load(struct fbs_stage *stage, const char *path);
enum fbs_status fbs_stage_reload(struct fbs_stage *stage);
enum fbs_status fbs_stage_append(struct fbs_stage *stage, const char *statements);
void fbs_stage_clear(struct fbs_stage *stage);

/* As fbs_seat_reclaim(), and counts as a change. */
enum fbs_status fbs_stage_reclaim(struct fbs_stage *stage);

/* Has the scene drawn again for each output, as soon as that can take a frame. */
void fbs_stage_invalidate(struct fbs_stage *stage);

/* Finds whether the scene can be drawn on every output, without touching any. */
enum fbs_status fbs_stage_rehearse(struct fbs_stage *stage);

/* Brings every output that can take a frame up to date. Only the display fails with DEVICE. */
enum fbs_status fbs_stage_paint(struct fbs_stage *stage);

/* The same, but it copes: it warns, keeps the last picture, and lets go of a failing display. */
void fbs_stage_paint_or_warn(struct fbs_stage *stage);

/* What the picture on any output depends on. */
enum fbs_motion fbs_stage_motion(const struct fbs_stage *stage);

/* Whether a revision has gone as far as it can. The verdict then tells if it failed to draw. */
bool fbs_stage_has_settled(const struct fbs_stage *stage, uint64_t revision);
enum fbs_status fbs_stage_verdict(const struct fbs_stage *stage);

/* The first output's picture, upright. Free its pixels if it owns them. */
enum fbs_status fbs_stage_capture(struct fbs_stage *stage, struct fbs_surface *picture);

#endif
