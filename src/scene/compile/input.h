/* Gets the bytes of a scene or of JSON, from a file or from memory, for the caller to free(). */
#ifndef FBS_SCENE_COMPILE_INPUT_H
#define FBS_SCENE_COMPILE_INPUT_H

#include "scene/decode.h"

/* Reads a whole file, or standard input if `path` is NULL, of no more than `limit` bytes. */
enum fbs_status fbs_read_text(const char *path, bool regular_only, size_t limit,
                              struct fbs_text *text);

enum fbs_status fbs_copy_text(const char *bytes, size_t size, size_t limit, struct fbs_text *text);

#endif
