/* JPEG through libjpeg. Without that library, reading fails with FBS_ERROR_UNSUPPORTED. */
#ifndef FBS_CODEC_JPEG_H
#define FBS_CODEC_JPEG_H

#include <stdio.h>

#include "pixel/image.h"

/*
 * Grey, colour or CMYK, of 8 bits, turned upright as its EXIF data says. Colour profiles are
 * ignored. `name` is for warnings.
 */
enum fbs_status fbs_jpeg_read(FILE *stream, const char *name, struct fbs_image **image);

#endif
