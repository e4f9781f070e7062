/* JPEG through libjpeg. Without that library, reading fails with FBS_ERROR_UNSUPPORTED. */
#ifndef FBS_CODEC_JPEG_H
#define FBS_CODEC_JPEG_H

#include <stdio.h>

#include "codec/decoding.h"

/* Grey, colour or CMYK, of 8 bits. A fault that loses no pixel gives only a warning. */
enum fbs_status fbs_jpeg_read(FILE *stream, struct fbs_decoding *decoding);

#endif
