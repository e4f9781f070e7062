/* Reads a photo's orientation from its EXIF data. */
#ifndef FBS_CODEC_EXIF_H
#define FBS_CODEC_EXIF_H

#include <stddef.h>
#include <stdint.h>

/* EXIF's code, 1 to 8, from the contents of a JPEG's APP1 marker; 0 if they give none. */
int fbs_exif_orientation(const uint8_t *marker, size_t size);

#endif
