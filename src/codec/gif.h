/* GIF through giflib. Without that library, both functions fail with FBS_ERROR_UNSUPPORTED. */
#ifndef FBS_CODEC_GIF_H
#define FBS_CODEC_GIF_H

#include "codec/frames.h"

/* Of an animation, the first frame. */
enum fbs_status fbs_gif_read(FILE *stream, struct fbs_decoding *decoding);

enum fbs_status fbs_gif_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                    struct fbs_frame_list *list);

#endif
