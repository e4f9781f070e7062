/*
 * Decides whether a boot splash's screen shows the picture or the console's text, and takes and
 * gives back the seat for that. In any trouble the text comes back, and with it the prompts.
 */
#ifndef FBS_DAEMON_PLYMOUTH_SCREEN_H
#define FBS_DAEMON_PLYMOUTH_SCREEN_H

#include "daemon/prompt/prompts.h"

/* Set the first three, and zero the rest. The seat must be released. */
struct fbs_boot_screen {
    struct fbs_player *player;
    struct fbs_prompts *prompts;
    int tty; /* 0 chooses */

    /* The picture is hidden while any of these holds. */
    bool hidden;           /* by request */
    bool shows_messages;   /* after Esc */
    bool broken;           /* the scene cannot be drawn, */
    uint64_t broken_count; /* until the player's `scene_count` is another */

    bool deactivated;     /* the screen is left to a display manager */
    bool awaits_key;      /* a client does */
    bool wants_devices;   /* the seat has them, or looks for them */
    bool has_terminal;    /* it has been taken since then, or there is none to take */
    int64_t unseen_since; /* when a prompt began to be in neither picture nor text; or 0 */
};

/* Acts on the fields above, and on what has become of the seat. */
void fbs_boot_screen_sync(struct fbs_boot_screen *screen);

/* Whether that has work to do now, which no event will bring on. */
bool fbs_boot_screen_is_due(const struct fbs_boot_screen *screen);

/* These two have taken effect on return, since their callers go on to use the terminal. */
void fbs_boot_screen_set_hidden(struct fbs_boot_screen *screen, bool hidden);
void fbs_boot_screen_set_deactivated(struct fbs_boot_screen *screen, bool deactivated);

/* Goes over to text until another scene is loaded. It warns of the cause, and does no more yet. */
void fbs_boot_screen_give_up(struct fbs_boot_screen *screen, const char *cause);

bool fbs_boot_screen_has_active_terminal(const struct fbs_boot_screen *screen);

#endif
