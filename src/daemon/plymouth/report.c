#include "daemon/plymouth/report.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/number.h"
#include "daemon/offer.h"

/* Guesses, in seconds. */
#define BOOT_DURATION 30
#define SHUTDOWN_DURATION 8

/* A disk check takes this share of what is left of the bar. */
#define CHECK_SHARE 0.25

#define CHECK_PREFIX "fsckd:"
#define CHECK_UNIT_PREFIX "systemd-fsck"
#define CANCEL_HINT_PREFIX "fsckd-cancel-msg:"

static const char boot_mode[] = "boot", updates_mode[] = "updates";

const char *fbs_boot_find_mode(const char *name)
{
    static const char *const modes[][2] = {
        {"boot", boot_mode},
        {"boot-up", boot_mode},
        {"shutdown", "shutdown"},
        {"reboot", "reboot"},
        {"updates", updates_mode},
        {"system-upgrade", updates_mode},
        {"firmware-upgrade", updates_mode},
        {"system-reset", updates_mode},
    };

    for (size_t i = 0; i < FBS_COUNT(modes); i++)
        if (strcmp(name, modes[i][0]) == 0)
            return modes[i][1];
    return NULL;
}

static const char *after_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

bool fbs_report_bar_moves(const struct fbs_boot_report *report)
{
    return !report->paused && !report->is_told && !report->checking && report->mode != updates_mode;
}

void fbs_report_load_times(struct fbs_boot_report *report)
{
    if (report->mode == boot_mode && report->times_file)
        fbs_progress_load(&report->progress, report->times_file);
}

void fbs_report_save_times(const struct fbs_boot_report *report)
{
    if (report->mode == boot_mode && report->times_file && report->progress.times.size > 0)
        fbs_progress_save(&report->progress, report->times_file);
}

bool fbs_report_mode(struct fbs_boot_report *report, const char *name)
{
    const char *mode = fbs_boot_find_mode(name);

    if (mode && mode != report->mode) {
        report->mode = mode;
        fbs_progress_finish(&report->progress);
        report->progress = (struct fbs_progress){.duration = mode == boot_mode ? BOOT_DURATION
                                                                               : SHUTDOWN_DURATION};
        report->is_told = report->checking = false;
        report->listed = 0;
        fbs_report_load_times(report);
    }
    return mode != NULL;
}

static void set_message(struct fbs_boot_report *report, const char *text)
{
    fbs_copy_printable(report->message, sizeof report->message, text);
    report->message_changed = true;
}

/* From systemd-fsckd: "DISKS:PERCENT:text". */
static void note_disk_check(struct fbs_boot_report *report, const char *check)
{
    double disks = 0, percent = 0;
    const char *at = fbs_scan_number(check, &disks);
    char text[sizeof report->message], own[48];

    if (!at || *at != ':' || !(at = fbs_scan_number(at + 1, &percent)) || !(percent >= 0))
        return;
    percent = fmin(percent, 100);
    if (!report->checking)
        report->check_start = report->progress.percent;
    report->checking = disks > 0 && percent < 100;
    fbs_progress_reach(&report->progress, report->check_start + (99 - report->check_start) *
                                                                    CHECK_SHARE * percent / 100);
    snprintf(own, sizeof own, "Checking disks: %.0f%%", percent);
    snprintf(text, sizeof text, "%s%s%s", *at == ':' && at[1] ? at + 1 : own,
             *report->cancel_hint ? "\n" : "", report->cancel_hint);
    set_message(report, report->checking ? text : "");
}

void fbs_report_status(struct fbs_boot_report *report, const char *text)
{
    const char *check = after_prefix(text, CHECK_PREFIX);

    if (check) {
        note_disk_check(report, check);
        return;
    }
    /* A check that is cancelled reports no end. That of another disk reports again at once. */
    if (report->checking && after_prefix(text, CHECK_UNIT_PREFIX)) {
        set_message(report, "");
        report->checking = false;
    }
    fbs_copy_printable(report->status, sizeof report->status, text);
    report->status[strcspn(report->status, "\n")] = '\0';
    report->status_changed = true;
    if (!report->is_told && report->mode != updates_mode)
        fbs_progress_note_unit(&report->progress, report->status);
}

bool fbs_report_message(struct fbs_boot_report *report, const char *text)
{
    const char *hint = after_prefix(text, CANCEL_HINT_PREFIX);

    if (hint)
        snprintf(report->cancel_hint, sizeof report->cancel_hint, "%s", hint);
    else
        set_message(report, text);
    return !hint;
}

void fbs_report_hide_message(struct fbs_boot_report *report, const char *text)
{
    char printable[sizeof report->message];

    fbs_copy_printable(printable, sizeof printable, text);
    if (!*text || strcmp(printable, report->message) == 0)
        set_message(report, "");
}

bool fbs_report_percent(struct fbs_boot_report *report, const char *text)
{
    double percent;
    const char *end = fbs_scan_number(text, &percent);

    if (!end || *end || !(percent >= 0 && percent <= 100))
        return false;
    report->is_told = true;
    fbs_progress_reach(&report->progress, percent);
    return true;
}

bool fbs_report_list_unit(struct fbs_boot_report *report, char *line, size_t capacity)
{
    const struct fbs_buffer *times = &report->progress.times;
    char *unit;

    if (report->listed == times->size)
        return false;

    double seconds = (double)strtol(times->bytes + report->listed, &unit, 10) / 1000;
    int length = (int)strcspn(unit, "\n");

    snprintf(line, capacity, "[%7.2f]%.*s", seconds, length, unit);
    report->listed = (size_t)(unit + length + 1 - times->bytes);
    return true;
}
