/* Events that wait to be taken, oldest first. Zeroed, it is empty; free `at` at the end. */
#ifndef FBS_INPUT_QUEUE_H
#define FBS_INPUT_QUEUE_H

#include "base/memory.h"
#include "input/event.h"

struct fbs_input_queue {
    struct fbs_input_event *at;
    size_t taken, count, capacity;
};

/* Without memory the event is lost, with a warning. */
static inline void fbs_input_queue_add(struct fbs_input_queue *queue,
                                       const struct fbs_input_event *event)
{
    if (FBS_RESERVE(queue->at, queue->capacity, queue->count + 1) == FBS_OK)
        queue->at[queue->count++] = *event;
    else
        fbs_warn("an input event is lost: %s", fbs_error_message());
}

static inline bool fbs_input_queue_take(struct fbs_input_queue *queue,
                                        struct fbs_input_event *event)
{
    if (queue->count == 0)
        return false;
    *event = queue->at[queue->taken++];
    if (queue->taken == queue->count)
        queue->taken = queue->count = 0;
    return true;
}

#endif
