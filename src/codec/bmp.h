/* Windows and OS/2 bitmaps. */
#ifndef FBS_CODEC_BMP_H
#define FBS_CODEC_BMP_H

#include "codec/decoding.h"

/* Of 1 to 32 bits a pixel: plain, with bit fields, or run-length encoded. */
enum fbs_status fbs_bmp_read(FILE *stream, struct fbs_decoding *decoding);

#endif
