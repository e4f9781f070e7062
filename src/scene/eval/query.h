/*
 * A query is a run of the program that makes no frame. It either finds the target at a pixel
 * (hit_test.h), or what the handlers of an event would set (handlers.h).
 */
#ifndef FBS_SCENE_EVAL_QUERY_H
#define FBS_SCENE_EVAL_QUERY_H

#include "base/buffer.h"
#include "scene/data.h"
#include "scene/trigger.h"

struct fbs_assignment {
    bool made;
    struct fbs_element value; /* with a reference of its own */
};

struct fbs_query {
    const struct fbs_trigger *trigger;  /* NULL in a hit test */
    struct fbs_assignment *assignments; /* one for each of the program's variables */

    int x, y;                     /* the pixel of a hit test */
    struct fbs_buffer candidates; /* the names of the targets near it, each with its NUL */
    uint32_t candidate_count;
};

#endif
