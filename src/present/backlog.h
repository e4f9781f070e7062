/* The events of input that a program is yet to take. It takes no memory beyond itself. */
#ifndef FBS_PRESENT_BACKLOG_H
#define FBS_PRESENT_BACKLOG_H

#include <stdbool.h>

#include "input/event.h"

#define FBS_MAX_BACKLOG 256

/* A ring. Zeroed, it is empty. */
struct fbs_backlog {
    struct fbs_input_event at[FBS_MAX_BACKLOG];
    unsigned first, count;
};

static inline struct fbs_input_event *fbs_backlog_at(struct fbs_backlog *backlog, unsigned place)
{
    return &backlog->at[(backlog->first + place) % FBS_MAX_BACKLOG];
}

/* It must not be empty. */
static inline struct fbs_input_event fbs_backlog_take(struct fbs_backlog *backlog)
{
    struct fbs_input_event event = *fbs_backlog_at(backlog, 0);

    backlog->first = (backlog->first + 1) % FBS_MAX_BACKLOG;
    backlog->count--;
    return event;
}

/* A move replaces its contact's last, if only moves came since. A full one drops its oldest. */
static inline void fbs_backlog_add(struct fbs_backlog *backlog, const struct fbs_input_event *event)
{
    for (unsigned place = backlog->count; event->kind == FBS_INPUT_MOVE && place-- > 0;) {
        struct fbs_input_event *earlier = fbs_backlog_at(backlog, place);

        if (earlier->kind != FBS_INPUT_MOVE)
            break;
        if (earlier->contact == event->contact) {
            *earlier = *event;
            return;
        }
    }
    if (backlog->count == FBS_MAX_BACKLOG)
        fbs_backlog_take(backlog);
    *fbs_backlog_at(backlog, backlog->count++) = *event;
}

#endif
