/* Opening the files that images and fonts come from. */
#ifndef FBS_BASE_IN_FILE_H
#define FBS_BASE_IN_FILE_H

#include <stdio.h>

#include "base/error.h"

/* Opens a regular file, and never waits on anything else. The message does not name the path. */
enum fbs_status fbs_in_file_open(const char *path, FILE **stream);

/* Why a read from a file of that `format` came up short: IO, or SYNTAX at its end. */
enum fbs_status fbs_in_file_failure(FILE *stream, const char *format);

#endif
