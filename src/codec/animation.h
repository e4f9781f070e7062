/*
 * Playing an animated GIF, WebP or PNG. It holds the file's bytes and one composed picture, and
 * decodes frames as they are asked for. A frame's pixels do not depend on what was asked before.
 * Only one thread may use it at a time.
 */
#ifndef FBS_CODEC_ANIMATION_H
#define FBS_CODEC_ANIMATION_H

#include "codec/frames.h"

struct fbs_animation;

/*
 * Takes a stream at its start, and does not keep it. Gives NULL for a file with no more than one
 * frame. `cancel` may be NULL, here and below. Errors: those of fbs_decode_stream().
 */
enum fbs_status fbs_animation_read(FILE *stream, struct fbs_cancel_check *cancel,
                                   struct fbs_animation **read);

/* `animation` may be NULL. */
void fbs_animation_destroy(struct fbs_animation *animation);

/* The most that it holds, with one image that it has made. */
size_t fbs_animation_bytes(const struct fbs_animation *animation);

/* The frame that shows at that time. `*until` is when it ends, which may be INFINITY. */
size_t fbs_animation_frame_at(const struct fbs_animation *animation, double seconds, double *until);

/*
 * Makes the whole picture at that frame, upright and in sRGB, for the caller to release.
 * Errors: SYNTAX, if it or a frame that it is drawn over is damaged; MEMORY; INTERRUPTED.
 */
enum fbs_status fbs_animation_render(struct fbs_animation *animation, size_t frame,
                                     struct fbs_cancel_check *cancel, struct fbs_image **image);

#endif
