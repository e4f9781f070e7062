#include "daemon/plymouth/progress.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file_name.h"
#include "base/in_file.h"
#include "base/out_file.h"
#include "base/system.h"

/* Only the end of the boot fills the bar. */
#define HIGHEST 99.0

/* At least this share of the duration always counts as left, so a late boot only slows the bar. */
#define LEAST_LEFT 0.12

/* When the next unit is overdue by this share of the duration, the bar has a quarter of its speed.
 */
#define PATIENCE 0.02

/* With no times to go by, a unit stands for this share of the duration. */
#define UNIT_SHARE 0.005

#define LONGEST_LINE 32 /* without its unit */

static void advance(struct fbs_progress *progress, double seconds)
{
    double left = progress->duration - progress->position, least = LEAST_LEFT * progress->duration;
    double share = seconds / (left > least + seconds ? left : least + seconds);

    if (seconds > 0)
        fbs_progress_reach(progress, progress->percent + (HIGHEST - progress->percent) * share);
    progress->position += seconds;
}

void fbs_progress_reach(struct fbs_progress *progress, double percent)
{
    if (percent > progress->percent)
        progress->percent = percent;
}

void fbs_progress_pass_time(struct fbs_progress *progress, double seconds)
{
    double overdue = progress->next_unit > 0 ? progress->position - progress->next_unit : 0;
    double drag = 1 + (overdue > 0 ? overdue / (PATIENCE * progress->duration) : 0);

    progress->elapsed += seconds;
    advance(progress, seconds / (drag * drag));
}

struct entry {
    double time;
    const char *unit; /* up to a newline */
    size_t length;
};

/* Passes the next line that is well formed. `*at` may be NULL. */
static bool read_entry(const char **at, struct entry *entry)
{
    for (const char *line = *at, *end; line && (end = strchr(line, '\n')); line = end + 1) {
        size_t digits = strspn(line, "0123456789");

        if (digits > 0 && digits < 10 && line[digits] == ' ') {
            *entry = (struct entry){(double)strtol(line, NULL, 10) / 1000, line + digits + 1,
                                    (size_t)(end - line) - digits - 1};
            *at = end + 1;
            return true;
        }
    }
    return false;
}

/* When the unit started, or a negative number. */
static double find_time(const struct fbs_buffer *times, const char *unit)
{
    size_t length = strlen(unit);
    struct entry entry;

    for (const char *at = times->bytes; read_entry(&at, &entry);)
        if (entry.length == length && memcmp(entry.unit, unit, length) == 0)
            return entry.time;
    return -1;
}

static void expect_next_unit(struct fbs_progress *progress, double since)
{
    struct entry entry;

    progress->next_unit = 0;
    for (const char *at = progress->last_times.bytes;
         progress->next_unit == 0 && read_entry(&at, &entry);)
        progress->next_unit = entry.time > since ? entry.time : 0;
}

void fbs_progress_note_unit(struct fbs_progress *progress, const char *unit)
{
    struct fbs_buffer *times = &progress->times;
    size_t before = times->size;
    char time[LONGEST_LINE];

    if (!*unit || find_time(times, unit) >= 0)
        return;

    double last = find_time(&progress->last_times, unit);

    if (last >= 0) {
        advance(progress, last - progress->position);
        expect_next_unit(progress, last);
    } else if (progress->last_times.size == 0) {
        advance(progress, UNIT_SHARE * progress->duration);
    }
    snprintf(time, sizeof time, "%.0f ", progress->elapsed * 1000);
    if (before + strlen(unit) + 2 * sizeof time < FBS_MAX_BOOT_TIMES &&
        (fbs_buffer_add_text(times, time) != FBS_OK || fbs_buffer_add_text(times, unit) != FBS_OK ||
         fbs_buffer_add_text(times, "\n") != FBS_OK) &&
        times->bytes)
        times->bytes[times->size = before] = '\0';
}

void fbs_progress_load(struct fbs_progress *progress, const char *path)
{
    struct fbs_buffer times = {0};
    char piece[4096];
    FILE *file;
    size_t size;

    if (fbs_in_file_open(path, &file) != FBS_OK)
        return;
    while (times.size < FBS_MAX_BOOT_TIMES && (size = fread(piece, 1, sizeof piece, file)) > 0 &&
           fbs_buffer_add(&times, piece, size) == FBS_OK)
        continue;
    fclose(file);

    double duration = find_time(&times, "");

    if (duration <= 0) {
        free(times.bytes);
        return;
    }
    free(progress->last_times.bytes);
    progress->last_times = times;
    progress->duration = duration;
    expect_next_unit(progress, progress->position);
}

enum fbs_status fbs_progress_save(const struct fbs_progress *progress, const char *path)
{
    struct fbs_out_file output;
    char *folder = fbs_resolve_path(path, "");

    if (!folder)
        return FBS_ERROR_MEMORY;
    mkdir(folder, 0755);
    free(folder);
    FBS_TRY(fbs_out_file_open(&output, path));

    int count =
        fprintf(output.stream, "%s%.0f \n", progress->times.size ? progress->times.bytes : "",
                progress->elapsed * 1000);

    return fbs_out_file_close(&output, count > 0 ? FBS_OK : fbs_system_failure());
}

void fbs_progress_finish(struct fbs_progress *progress)
{
    free(progress->last_times.bytes);
    free(progress->times.bytes);
    progress->last_times = progress->times = (struct fbs_buffer){0};
}
