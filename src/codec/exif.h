/* Reads a photo's orientation from its EXIF data. */
#ifndef FBS_CODEC_EXIF_H
#define FBS_CODEC_EXIF_H

#include "codec/input.h"
#include "pixel/orientation.h"

/*
 * EXIF's code, 1 to 8; 0 if the bytes give none. They may start with the name that a JPEG's APP1
 * marker has, which some writers copy into other formats too.
 */
int fbs_exif_orientation(const uint8_t *bytes, size_t size);

/* The same for a part of a file. Errors: IO, SYNTAX, MEMORY. */
enum fbs_status fbs_exif_read_orientation(const struct fbs_input *input, int64_t offset,
                                          int64_t size, int *code);

static inline struct fbs_orientation fbs_exif_turn(int code)
{
    return (struct fbs_orientation){code >= 5, code % 4 >= 2, (code - 1) % 4 >= 2};
}

#endif
