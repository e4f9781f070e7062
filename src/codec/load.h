/* Reading an image file of any type. Any thread may do it, and it never warns. */
#ifndef FBS_CODEC_LOAD_H
#define FBS_CODEC_LOAD_H

#include "codec/decoding.h"
#include "codec/file_stamp.h"

/*
 * If `stamp` is zeroed it is filled in, when the file can be opened. Otherwise the file must still
 * match it. The message names the path. Errors: those of fbs_image_load(), and INTERRUPTED.
 */
enum fbs_status fbs_decode_file(const char *path, struct fbs_file_stamp *stamp,
                                struct fbs_decoding *decoding);

/* The same for a file's bytes, of which there is at least one. The message names no file. */
enum fbs_status fbs_decode_bytes(void *bytes, size_t size, struct fbs_decoding *decoding);

#endif
