/* Finds what changed on screen by comparing one display list with the last. */
#ifndef FBS_RENDER_DAMAGE_H
#define FBS_RENDER_DAMAGE_H

#include "render/bar.h"

/* An item, as far as comparing needs it. */
struct fbs_digest {
    uint64_t hash;
    struct fbs_box box;
    const struct fbs_bar *bar; /* or NULL */
};

struct fbs_digests {
    struct fbs_digest *at;
    size_t count, capacity;
    struct fbs_arena bars;
};

/* A zeroed history knows no picture. */
struct fbs_history {
    bool known;
    fbs_color background;
    struct fbs_digests last, spare;
};

/* Adds the differences to `damage`, and remembers `list` for the next call. */
enum fbs_status fbs_history_compare(struct fbs_history *history, const struct fbs_list *list,
                                    struct fbs_box frame, struct fbs_region *damage);

void fbs_history_finish(struct fbs_history *history);

#endif
