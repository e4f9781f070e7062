/* The texts that a scene was read from, which are kept so that messages can quote them. */
#ifndef FBS_SCENE_SOURCE_H
#define FBS_SCENE_SOURCE_H

#include "scene/decode.h"
#include "scene/word.h"

/* A place is an offset into all of a scene's texts, laid end to end. */
struct fbs_source {
    char *name;
    struct fbs_text text;
    uint32_t first_place;
    size_t counted_bytes, counted_lines; /* so that many messages do not each count from the top */
};

struct fbs_sources {
    struct fbs_source *list;
    size_t count, capacity;
};

/* Adds a decoded text, and owns it from then on, even after a failure. */
enum fbs_status fbs_sources_add(struct fbs_sources *sources, const char *name,
                                struct fbs_text text);

/* Frees all but the first `count`. */
void fbs_sources_truncate(struct fbs_sources *sources, size_t count);

/* The name of the text that `place` is in. */
const char *fbs_source_name(const struct fbs_sources *sources, uint32_t place);

/* Turns the error message into "FILE:LINE:COLUMN: error: message", the line, and a caret. */
void fbs_locate_error(struct fbs_sources *sources, uint32_t place);

/* Warns in one line: "FILE:LINE:COLUMN: ", the error message, then `consequence`. */
void fbs_warn_at(struct fbs_sources *sources, uint32_t place, const char *consequence);

/* Escapes the control characters of the error message. */
void fbs_escape_error(void);

#endif
