/* Opens and reads regular files, such as images and fonts. No message names the path. */
#ifndef FBS_BASE_IN_FILE_H
#define FBS_BASE_IN_FILE_H

#include <stdio.h>

#include "base/buffer.h"
#include "base/error.h"

/* Opens a regular file, and never waits on anything else. */
enum fbs_status fbs_in_file_open(const char *path, FILE **stream);

/* Adds a whole file to `bytes`. Errors: IO, MEMORY; LIMIT, whose message is left to the caller. */
enum fbs_status fbs_in_file_read(const char *path, size_t limit, struct fbs_buffer *bytes);

/* Why a read from a file of that `format` came up short: IO, or SYNTAX at its end. */
enum fbs_status fbs_in_file_failure(FILE *stream, const char *format);

#endif
