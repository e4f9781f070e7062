/* Writes uncompressed BMP files, as the sample programs of e-paper panels read them. */
#ifndef FBS_CODEC_BMP_WRITER_H
#define FBS_CODEC_BMP_WRITER_H

#include <stdio.h>

#include "pixel/surface.h"

/*
 * The surface has no rotation and no alpha. Grey formats get 1, 4 or 8 bits a pixel, with black as
 * colour 0, and others 24. `row` is working space for one row. Errors: IO.
 */
enum fbs_status fbs_bmp_write(const struct fbs_surface *surface, fbs_color *row, FILE *stream);

#endif
