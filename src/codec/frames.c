#include "codec/frames.h"

#include "base/memory.h"

/* Browsers slow down a frame of 10 ms or less, and files are made to look right in them. */
#define TOO_SHORT 10000
#define USUAL_LENGTH 100000

enum fbs_status fbs_frame_list_add(struct fbs_frame_list *list, struct fbs_frame frame,
                                   int64_t microseconds)
{
    if (list->count == FBS_MAX_FRAMES)
        return fbs_fail(FBS_ERROR_LIMIT, "the animation is over the limit of %d frames",
                        FBS_MAX_FRAMES);
    FBS_TRY(FBS_RESERVE(list->frames, list->capacity, list->count + 1));
    frame.end = (list->count > 0 ? list->frames[list->count - 1].end : 0) +
                (microseconds > TOO_SHORT ? microseconds : USUAL_LENGTH);
    list->frames[list->count++] = frame;
    return FBS_OK;
}
