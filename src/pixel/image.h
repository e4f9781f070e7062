/* Pictures to paint with. */
#ifndef FBS_PIXEL_IMAGE_H
#define FBS_PIXEL_IMAGE_H

#include <fbscene/paint.h>

#include "base/object.h"

struct fbs_image {
    struct fbs_object object;
    int width, height;
    bool opaque;
    struct fbs_image *half; /* made on demand by fbs_image_halve() */
    fbs_color pixels[];     /* unpadded rows */
};

/* For decoders: checks the size against the limit, then allocates. Fill it in, then seal it. */
enum fbs_status fbs_image_allocate(int64_t width, int64_t height, struct fbs_image **image);
void fbs_image_seal(struct fbs_image *image);

/* Makes sure of `image->half`: the image at half its size, rounded up, by averaging. */
enum fbs_status fbs_image_halve(struct fbs_image *image);

#endif
