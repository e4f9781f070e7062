/* The boot splash behind Plymouth's protocol: obeys requests, and sets the scene's variables. */
#ifndef FBS_DAEMON_PLYMOUTH_BOOT_H
#define FBS_DAEMON_PLYMOUTH_BOOT_H

#include "daemon/control/server.h"
#include "daemon/plymouth/report.h"
#include "daemon/plymouth/screen.h"

#define FBS_BOOT_TIMES "/var/lib/fbscene/boot-times"

struct fbs_boot_options {
    bool wanted;
    bool starts_hidden;     /* until `show-splash` */
    bool text_only;         /* the scene stands in for a bad one, and is not to be shown */
    const char *mode;       /* one that fbs_boot_find_mode() knows; NULL is "boot" */
    const char *pid_file;   /* or NULL */
    const char *times_file; /* or NULL */
};

/* Set the first four, and zero the rest. */
struct fbs_boot {
    struct fbs_player *player;
    struct fbs_prompts *prompts;
    enum fbs_state *state;
    const struct fbs_server *control;

    bool is_open;
    bool is_complete; /* the boot has asked the splash to quit */
    struct fbs_boot_report report;
    struct fbs_boot_screen screen;
    struct fbs_event_source timer;
    int64_t counted_until; /* the time that the report's progress has been told of */
    int64_t work_began;    /* processor time at this round's first cancel check; or 0 */
    bool is_set_elsewhere; /* `progress` is another program's */

    /* As of the latest values that the scene was offered: */
    char percent[16];
    int64_t offered_at;
    uint64_t scene_count;
    unsigned generation;
    bool changed; /* in a way that should show at once */
};

/* Open it after the control server, whose requests then see what was reported before them. */
void fbs_boot_open(struct fbs_boot *boot, const struct fbs_boot_options *options, int tty,
                   struct fbs_poller *poller);

/* Saves the times of a boot that has run to its end. It does nothing unless `boot` is open. */
void fbs_boot_close(struct fbs_boot *boot);

/* Before each paint: takes or gives back the screen, and sets the scene's variables. */
void fbs_boot_sync(struct fbs_boot *boot);

/* For the cancel check: whether the scene has held the boot up for too long, and is given up. */
bool fbs_boot_is_held_up(struct fbs_boot *boot);

/* Obeys a request that needs no answer. False if it is refused or unknown. */
bool fbs_boot_obey(struct fbs_boot *boot, const struct fbs_plymouth_request *request);

#endif
