/*
 * The boot splash behind Plymouth's protocol: what the boot has reported, as variables for the
 * scene, and whether the screen shows the picture or the console's text. Nothing here can fail: in
 * any trouble the text comes back, and with it the prompts.
 */
#ifndef FBS_DAEMON_PLYMOUTH_BOOT_H
#define FBS_DAEMON_PLYMOUTH_BOOT_H

#include "daemon/plymouth/progress.h"
#include "daemon/plymouth/protocol.h"
#include "daemon/prompt/prompts.h"
#include "daemon/state.h"

#define FBS_BOOT_TIMES "/var/lib/fbscene/boot-times"

struct fbs_boot_options {
    bool wanted;
    bool starts_hidden;     /* until `show-splash` */
    bool text_only;         /* the scene stands in for a bad one, and is not to be shown */
    const char *mode;       /* from fbs_boot_find_mode(); NULL is "boot" */
    const char *pid_file;   /* or NULL */
    const char *times_file; /* or NULL */
};

/* Set the first four, and zero the rest. */
struct fbs_boot {
    struct fbs_player *player;
    struct fbs_prompts *prompts;
    enum fbs_state *state;
    int tty; /* 0 chooses */

    struct fbs_boot_options options;
    struct fbs_event_source timer;

    /* The picture is hidden while any of these holds. */
    bool hidden;           /* by request */
    bool shows_messages;   /* after Esc */
    bool broken;           /* the scene cannot be drawn, */
    uint64_t broken_count; /* until the player's `scene_count` is another */

    bool deactivated;     /* the screen has been left to a display manager */
    bool is_text;         /* the seat has been hidden */
    bool has_terminal;    /* it has been taken since then, or there is none to take */
    bool is_complete;     /* the boot has asked the splash to quit */
    int64_t unseen_since; /* when a prompt began to be in neither picture nor text; or 0 */

    const char *mode;
    char status[FBS_PLYMOUTH_MAX_TEXT + 1], message[2 * (FBS_PLYMOUTH_MAX_TEXT + 1)];
    char cancel_hint[FBS_PLYMOUTH_MAX_TEXT + 1]; /* of a disk check */
    bool checking;                               /* a disk, since the bar was at */
    double check_start;
    struct fbs_progress progress;
    int64_t counted_until; /* the time that `progress` has been told of */
    bool paused;           /* by request */
    bool is_told;          /* `system-update` moves the bar, which no longer moves by itself */
    bool is_set_elsewhere; /* `progress` is another program's */
    size_t printed;        /* of the units in `progress.times`, in bytes */

    /* As of the latest values that the scene was offered: */
    char percent[16];
    int64_t offered_at;
    uint64_t scene_count;
    unsigned generation;
    bool changed; /* in a way that should show at once */
    bool status_changed, message_changed;
};

/* The scene's name for one of Plymouth's modes, or NULL. */
const char *fbs_boot_find_mode(const char *name);

void fbs_boot_open(struct fbs_boot *boot, const struct fbs_boot_options *options,
                   struct fbs_poller *poller);

/* Saves the times of a boot that has run to its end. It does nothing unless `boot` is open. */
void fbs_boot_close(struct fbs_boot *boot);

/* Before each paint: takes or gives back the screen, and sets the scene's variables. */
void fbs_boot_sync(struct fbs_boot *boot);

/* Goes over to text until another scene is loaded, with the error message as a warning. */
void fbs_boot_give_up_picture(struct fbs_boot *boot);

/* Obeys a request that needs no answer. False if it is refused or unknown. */
bool fbs_boot_obey(struct fbs_boot *boot, const struct fbs_plymouth_request *request);

/* For Esc. */
void fbs_boot_toggle_messages(struct fbs_boot *boot);

#endif
