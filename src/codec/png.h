/* PNG through libpng. Without that library, every function fails with FBS_ERROR_UNSUPPORTED. */
#ifndef FBS_CODEC_PNG_H
#define FBS_CODEC_PNG_H

#include <stdio.h>

#include "codec/decoding.h"

struct fbs_png_source {
    int width, height;
    bool has_alpha;
    const uint8_t *(*row)(void *context, int y); /* bytes of R, G, B and perhaps A */
    void *context;
};

enum fbs_status fbs_png_write(const struct fbs_png_source *source, FILE *stream);

/*
 * Any colour type and depth; of an animation, the still picture. Without a profile, samples are
 * taken as sRGB, whatever gamma is stated.
 */
enum fbs_status fbs_png_read(FILE *stream, struct fbs_decoding *decoding);

/* Sets the size, the turn and the profile, and reads no pixels. */
enum fbs_status fbs_png_read_header(FILE *stream, struct fbs_decoding *decoding);

#endif
