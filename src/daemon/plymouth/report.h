/* What the boot has said of itself: its mode, its units and messages, and so how far it has got. */
#ifndef FBS_DAEMON_PLYMOUTH_REPORT_H
#define FBS_DAEMON_PLYMOUTH_REPORT_H

#include "daemon/plymouth/progress.h"
#include "daemon/plymouth/protocol.h"

/* Set `times_file`, zero the rest, and give it a mode. Its texts are fit to be displayed. */
struct fbs_boot_report {
    const char *times_file; /* or NULL */
    const char *mode;
    char status[FBS_PLYMOUTH_MAX_TEXT + 1], message[2 * (FBS_PLYMOUTH_MAX_TEXT + 1)];
    bool status_changed, message_changed; /* for the owner to clear */

    struct fbs_progress progress;
    bool paused;        /* by request */
    bool is_told;       /* `system-update` moves the bar, which no longer moves by itself */
    bool checking;      /* a disk, */
    double check_start; /* since the bar was here */
    char cancel_hint[FBS_PLYMOUTH_MAX_TEXT + 1];
    size_t listed; /* bytes of `progress.times` */
};

/* The scene's name for one of Plymouth's modes, or NULL. */
const char *fbs_boot_find_mode(const char *name);

/* A new mode starts a bar of its own. False if there is no such mode. */
bool fbs_report_mode(struct fbs_boot_report *report, const char *name);

/* A unit's name, or the state of a disk check. */
void fbs_report_status(struct fbs_boot_report *report, const char *text);

/* False if it is not shown by itself, being a part of a disk check's. */
bool fbs_report_message(struct fbs_boot_report *report, const char *text);

/* Takes the message away if it is that one, or if `text` is empty. */
void fbs_report_hide_message(struct fbs_boot_report *report, const char *text);

/* False unless `text` is a number from 0 to 100. */
bool fbs_report_percent(struct fbs_boot_report *report, const char *text);

bool fbs_report_bar_moves(const struct fbs_boot_report *report);

/* Describes the next unit that it has not yet described. False if there is none. */
bool fbs_report_list_unit(struct fbs_boot_report *report, char *line, size_t capacity);

/* Both do nothing but in the mode "boot". A failure is silent: the root may be read-only. */
void fbs_report_load_times(struct fbs_boot_report *report);
void fbs_report_save_times(const struct fbs_boot_report *report);

#endif
