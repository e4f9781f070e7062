/* Puts a prompt in the picture: through the scene's own variables, or else as an overlay. */
#ifndef FBS_DAEMON_PROMPT_VIEW_H
#define FBS_DAEMON_PROMPT_VIEW_H

#include "daemon/player.h"

struct fbs_prompt_view {
    const char *prompt;  /* "" takes it away */
    const char *message; /* for the overlay, if the scene does not show it */
    size_t typed;
    bool caps_lock;
};

/* After a failure the prompt is not in the picture. */
enum fbs_status fbs_prompt_view_show(struct fbs_player *player, const struct fbs_prompt_view *view);

#endif
