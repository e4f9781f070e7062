/* Netpbm's colour and grey formats. */
#ifndef FBS_CODEC_PPM_H
#define FBS_CODEC_PPM_H

#include <stdio.h>

#include "codec/decoding.h"

/* The first picture of a P2, P3, P5 or P6 file, with samples of up to 16 bits. */
enum fbs_status fbs_ppm_read(FILE *stream, struct fbs_decoding *decoding);

#endif
