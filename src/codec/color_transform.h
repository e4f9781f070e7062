/* Converts pixels from an ICC profile's colours to sRGB, through LittleCMS. */
#ifndef FBS_CODEC_COLOR_TRANSFORM_H
#define FBS_CODEC_COLOR_TRANSFORM_H

#include "base/error.h"
#include "codec/icc.h"

struct fbs_color_transform;

/*
 * For a profile of grey, RGB or CMYK. It keeps no pointer to the bytes. The caller destroys it.
 * Errors: SYNTAX, UNSUPPORTED (without LittleCMS), MEMORY.
 */
enum fbs_status fbs_color_transform_create(const uint8_t *profile, size_t size,
                                           struct fbs_color_transform **created);

/* `transform` may be NULL. */
void fbs_color_transform_destroy(struct fbs_color_transform *transform);

/* Alpha is kept. Under a CMYK profile each pixel comes as four bytes of ink, and ends opaque. */
void fbs_color_transform_apply(const struct fbs_color_transform *transform, fbs_color *pixels,
                               int count);

#endif
