/* Compares what was drawn with a golden picture. */
#ifndef FBS_CLI_COMPARE_H
#define FBS_CLI_COMPARE_H

#include <stdio.h>

#include <fbscene/surface.h>

struct fbs_expectation {
    const char *path;
    const char *diff_path; /* where to draw the differences, or NULL */
    int tolerance;         /* for each channel */
};

/* Compares the stored pixels, as they would be saved, and prints the verdict to `report`. */
enum fbs_status fbs_cli_compare(const struct fbs_surface *surface,
                                const struct fbs_expectation *expectation, FILE *report,
                                bool *differs);

#endif
