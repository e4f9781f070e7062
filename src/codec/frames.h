/* The frames of an animated file, as its format's reader lists them for codec/animation.h. */
#ifndef FBS_CODEC_FRAMES_H
#define FBS_CODEC_FRAMES_H

#include "codec/decoding.h"

#define FBS_MAX_FRAMES 65536

/* What becomes of a frame's box before the next frame is drawn. */
enum fbs_disposal { FBS_DISPOSE_KEEP, FBS_DISPOSE_CLEAR, FBS_DISPOSE_RESTORE };

struct fbs_frame {
    struct fbs_box box; /* it may reach past the picture's right and bottom */
    enum fbs_disposal disposal;
    bool blends;           /* it goes over what is there, and does not replace that */
    int transparent_index; /* of a GIF's; or -1 */
    int64_t offset, size;  /* of its data in the file */
    int64_t end;           /* in microseconds from the start of a play */
};

/* Start with a zeroed one. Its owner frees `frames`. */
struct fbs_frame_list {
    struct fbs_frame *frames;
    size_t count, capacity;
    int64_t plays; /* 0 is for ever */

    /* Decodes one frame, as an image of its box's size, with no colour profile or turn. */
    enum fbs_status (*read)(FILE *stream, const struct fbs_frame *frame,
                            struct fbs_decoding *decoding);
};

/* Sets the frame's `end`, and appends it. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_frame_list_add(struct fbs_frame_list *list, struct fbs_frame frame,
                                   int64_t microseconds);

#endif
