/* Reading image files. */
#ifndef FBS_MEDIA_LOAD_H
#define FBS_MEDIA_LOAD_H

#include "pixel/image.h"

/*
 * Reads a PNG, which must be a regular file. Its size is checked against the limit before any of it
 * is decoded, and a failure's message names `path`. Errors: IO, SYNTAX, LIMIT, UNSUPPORTED, MEMORY.
 */
enum fbs_status fbs_image_load(const char *path, struct fbs_image **image);

#endif
