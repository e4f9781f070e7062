/*
 * WebP. The container is read here, and the pixels by libwebp. Without that library, both functions
 * fail with FBS_ERROR_UNSUPPORTED.
 */
#ifndef FBS_CODEC_WEBP_H
#define FBS_CODEC_WEBP_H

#include "codec/frames.h"

/* Lossy or lossless; of an animation, the first frame. */
enum fbs_status fbs_webp_read(FILE *stream, struct fbs_decoding *decoding);

enum fbs_status fbs_webp_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                     struct fbs_frame_list *list);

#endif
