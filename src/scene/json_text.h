/*
 * JSON as text, before and after Jansson parses it: reading a file in any common encoding,
 * rewriting what Jansson would refuse or round, and finding places for messages.
 */
#ifndef FBS_SCENE_JSON_TEXT_H
#define FBS_SCENE_JSON_TEXT_H

#include "base/buffer.h"
#include "scene/decode.h"

#define FBS_MAX_JSON_BYTES ((size_t)4 * 1024 * 1024)
#define FBS_MAX_JSON_DEPTH 64
#define FBS_LONG_JSON "the JSON is over the limit of 4 MiB"
#define FBS_JSON_BLANKS " \t\r\n"

/* What messages call the file at `path`, which is "-" for standard input. */
const char *fbs_json_file_name(const char *path);

/*
 * Reads that file as UTF-8 with no NUL, for the caller to free() in any case. It checks only that
 * the file is not empty, nor of some other format. Errors: IO, SYNTAX, LIMIT, MEMORY.
 */
enum fbs_status fbs_json_load(const char *path, bool regular_only, struct fbs_text *text);

/*
 * Adds `text` to `out`, with U+FFFD for \u0000 and lone surrogates, and with quotes round each
 * number that a double might not give back. It stops once `out` has `most` bytes. `*at` is where in
 * `text` it stopped or failed. Errors: LIMIT for too deep a nesting, MEMORY.
 */
enum fbs_status fbs_json_rewrite(const char *text, size_t most, struct fbs_buffer *out,
                                 const char **at);

/*
 * In valid JSON, where the value with that key starts in the object at `container`; or, if `key` is
 * NULL, the one with that index in the array. NULL if none is written just so.
 */
const char *fbs_json_find(const char *container, const char *key, size_t index);

/* Puts the file's name, line and column before the thread's message, and a caret after it. */
void fbs_json_locate_error(const char *name, const char *text, const char *at);

#endif
