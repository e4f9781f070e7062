/*
 * Estimates how far a boot has got. Each unit that starts says where this boot stands in the last
 * one's timeline; the bar covers what is left of itself in the time that is left of that. So an
 * estimate that changes alters the bar's speed, and never moves it back. It reads no clock.
 */
#ifndef FBS_DAEMON_PLYMOUTH_PROGRESS_H
#define FBS_DAEMON_PLYMOUTH_PROGRESS_H

#include "base/buffer.h"

#define FBS_MAX_BOOT_TIMES 65536 /* bytes; later units are not recorded */

/* Set `duration` to a guess, and zero the rest. Times are in seconds. */
struct fbs_progress {
    double duration; /* of the last boot */
    double percent;
    double elapsed;   /* of this boot */
    double position;  /* in the last boot */
    double next_unit; /* when the next was due then; 0 if that is not known */
    /* Lines of "MILLISECONDS UNIT". In the file, a last line with no unit has the duration. */
    struct fbs_buffer last_times, times;
};

/* Reads the last boot's times. A file that is missing or damaged changes nothing. */
void fbs_progress_load(struct fbs_progress *progress, const char *path);

/* Writes this boot's, and makes the file's folder if need be. Errors: IO, MEMORY. */
enum fbs_status fbs_progress_save(const struct fbs_progress *progress, const char *path);

void fbs_progress_pass_time(struct fbs_progress *progress, double seconds);

/* `unit` has no newline. */
void fbs_progress_note_unit(struct fbs_progress *progress, const char *unit);

/* Moves the bar on to `percent`, unless it is past that. */
void fbs_progress_reach(struct fbs_progress *progress, double percent);

void fbs_progress_finish(struct fbs_progress *progress);

#endif
