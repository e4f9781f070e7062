/*
 * The definition of an image: 32-bit colours, not premultiplied, which never change once it is
 * made.
 */
#ifndef FBS_PIXEL_IMAGE_H
#define FBS_PIXEL_IMAGE_H

#include <fbscene/paint.h>

#include "base/object.h"

struct fbs_image {
    struct fbs_object object;
    int width, height;
    bool opaque;
    struct fbs_image *half; /* made when a canvas first needs it */
    fbs_color pixels[];     /* unpadded rows, then FBS_IMAGE_PADDING */
};

/* For decoders: checks the size against the limit, then allocates. Fill in its pixels, then call
 * fbs_image_finish(), which computes its hash and whether it is opaque. */
enum fbs_status fbs_image_allocate(int64_t width, int64_t height, struct fbs_image **image);
void fbs_image_finish(struct fbs_image *image);

/* The same for a copy of an image, which counts as opaque only if that one is. */
void fbs_image_finish_as(struct fbs_image *image, bool opaque);

/* `limit` is in pixels. Errors: ARGUMENT, LIMIT. */
enum fbs_status fbs_check_image_size(int64_t width, int64_t height, int limit);

bool fbs_pixels_are_opaque(const fbs_color *pixels, size_t count);

#endif
