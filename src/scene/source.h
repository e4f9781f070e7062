/* The texts that a scene was read from, which are kept so that messages can quote them. */
#ifndef FBS_SCENE_SOURCE_H
#define FBS_SCENE_SOURCE_H

#include "scene/decode.h"
#include "scene/word.h"

/* A position is an offset into all of a scene's texts, laid end to end. */
struct fbs_source {
    char *name;
    struct fbs_text text;
    uint32_t first_position;
};

struct fbs_sources {
    struct fbs_source *list;
    size_t count, capacity;
};

/* The latest line that a message named, so that the next need not count from the top. Start at 0.
 */
struct fbs_line_cursor {
    uint32_t position;
    size_t lines_before;
};

/* Adds a decoded text, and owns it from then on, even after a failure. */
enum fbs_status fbs_sources_add(struct fbs_sources *sources, const char *name,
                                struct fbs_text text);

/* Frees all but the first `count`. */
void fbs_sources_truncate(struct fbs_sources *sources, size_t count);

/* The name of the text that `position` is in. */
const char *fbs_source_name(const struct fbs_sources *sources, uint32_t position);

/* Turns the error message into "FILE:LINE:COLUMN: error: message", the line, and a caret. */
void fbs_locate_error(const struct fbs_sources *sources, struct fbs_line_cursor *cursor,
                      uint32_t position);

/* Adds `separator` to the error message, and that it arose in the call at `position`. */
void fbs_note_call(const struct fbs_sources *sources, uint32_t position, const char *separator);

/* Warns in one line: "FILE:LINE:COLUMN: ", the error message, then `consequence`. */
void fbs_warn_at(const struct fbs_sources *sources, struct fbs_line_cursor *cursor,
                 uint32_t position, const char *consequence);

/* Escapes the control characters of the error message. */
void fbs_escape_error(void);

#endif
