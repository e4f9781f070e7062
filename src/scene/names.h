/* A stack of named values, in which the latest of a name hides the others. Zeroed, it is empty. */
#ifndef FBS_SCENE_NAMES_H
#define FBS_SCENE_NAMES_H

#include "scene/suggest.h"
#include "scene/value.h"

struct fbs_name {
    struct fbs_word word; /* borrowed from the scene's text */
    struct fbs_value value;
    uint32_t older; /* 1 + the index of the next in its bucket, or 0 */
};

struct fbs_name_range {
    size_t first, end;
};

struct fbs_names {
    struct fbs_name *entries;
    size_t count, capacity;
    uint32_t *buckets;
    size_t bucket_count;
    struct fbs_name_range hidden; /* these entries are neither found nor suggested */
};

enum fbs_status fbs_names_push(struct fbs_names *names, struct fbs_word word,
                               const struct fbs_value *value);

/* NULL if there is none. Good until the next push. */
const struct fbs_value *fbs_names_find(const struct fbs_names *names, struct fbs_word word);

void fbs_names_suggest(const struct fbs_names *names, struct fbs_suggestion *suggestion);

/* Pops all but the first `count`. */
void fbs_names_truncate(struct fbs_names *names, size_t count);

void fbs_names_finish(struct fbs_names *names);

#endif
