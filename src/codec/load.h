/* Reading an image file of any type. Any thread may do it, and it never warns. */
#ifndef FBS_CODEC_LOAD_H
#define FBS_CODEC_LOAD_H

#include "codec/animation.h"
#include "codec/file_stamp.h"

/*
 * If `stamp` is zeroed it is filled in, when the file can be opened. Otherwise the file must still
 * match it. The message names the path. Errors: those of fbs_image_load(), and INTERRUPTED.
 */
enum fbs_status fbs_decode_file(const char *path, struct fbs_file_stamp *stamp,
                                struct fbs_decoding *decoding);

/* The same for a file's bytes, of which there is at least one. The message names no file. */
enum fbs_status fbs_decode_bytes(void *bytes, size_t size, struct fbs_decoding *decoding);

/* The same from a stream that is at its start and can seek, such as one from fmemopen(). */
enum fbs_status fbs_decode_stream(FILE *stream, struct fbs_decoding *decoding);

/* As fbs_animation_read(), for a file that must still match `stamp`. The message names the path. */
enum fbs_status fbs_load_animation(const char *path, struct fbs_file_stamp stamp,
                                   struct fbs_cancel_check *cancel,
                                   struct fbs_animation **animation);

#endif
