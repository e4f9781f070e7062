/* Writing a file so that a failure leaves what was there before. */
#ifndef FBS_BASE_OUT_FILE_H
#define FBS_BASE_OUT_FILE_H

#include <stdio.h>

#include "base/error.h"

struct fbs_out_file {
    FILE *stream;
    const char *path; /* as it was given */
    char *target;     /* the file that `temporary` will replace, with links followed */
    char *temporary;  /* NULL when writing directly */
};

/* True for a pipe, a device, or a descriptor's name such as /dev/stdout: none can be replaced. */
bool fbs_out_file_is_direct(const char *path);

/* `path` must outlive the output. A failure leaves nothing to close. */
enum fbs_status fbs_out_file_open(struct fbs_out_file *output, const char *path);

/*
 * Puts the file in place if `status`, the result of writing it, is FBS_OK; if not, drops it. The
 * message of a failure then names the file.
 */
enum fbs_status fbs_out_file_close(struct fbs_out_file *output, enum fbs_status status);

#endif
