#include "pixel/image.h"

#include <inttypes.h>

#include "base/budget.h"
#include "base/color.h"
#include "base/hash.h"
#include "base/memory.h"
#include "kernels/kernels.h"

static size_t pixel_bytes(int64_t width, int64_t height)
{
    return (size_t)(width * height) * sizeof(fbs_color);
}

static size_t allocated_bytes(int64_t width, int64_t height)
{
    return sizeof(struct fbs_image) + pixel_bytes(width, height) +
           FBS_IMAGE_PADDING * sizeof(fbs_color);
}

static void destroy(void *object)
{
    struct fbs_image *image = object;

    fbs_image_release(image->half);
    fbs_budget_free(image, allocated_bytes(image->width, image->height));
}

enum fbs_status fbs_check_image_size(int64_t width, int64_t height, int limit)
{
    if (width < 1 || height < 1)
        return fbs_fail(FBS_ERROR_ARGUMENT, "an image of %" PRId64 "x%" PRId64 " has no pixels",
                        width, height);
    if (width > limit / height)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "an image of %" PRId64 "x%" PRId64 " is over the limit of %d megapixels",
                        width, height, limit >> 20);
    return FBS_OK;
}

enum fbs_status fbs_image_allocate(int64_t width, int64_t height, struct fbs_image **image)
{
    *image = NULL;
    FBS_TRY(fbs_check_image_size(width, height, FBS_MAX_IMAGE_PIXELS));
    *image = fbs_budget_allocate(allocated_bytes(width, height));
    if (!*image)
        return FBS_ERROR_MEMORY;
    (*image)->object = (struct fbs_object){.references = 1, .destroy = destroy};
    (*image)->width = (int)width;
    (*image)->height = (int)height;
    return FBS_OK;
}

bool fbs_pixels_are_opaque(const fbs_color *pixels, size_t count)
{
    fbs_color common[4] = {FBS_OPAQUE, FBS_OPAQUE, FBS_OPAQUE, FBS_OPAQUE};

    /* The compiler vectorizes the inner loop, since its length is fixed. */
    for (; count >= 4; count -= 4, pixels += 4)
        for (int i = 0; i < 4; i++)
            common[i] &= pixels[i];
    while (count-- > 0)
        common[0] &= *pixels++;
    return (common[0] & common[1] & common[2] & common[3]) == FBS_OPAQUE;
}

void fbs_image_finish_as(struct fbs_image *image, bool opaque)
{
    image->opaque = opaque;
    image->object.hash = fbs_hash_bytes((uint64_t)image->width << 1 | opaque, image->pixels,
                                        pixel_bytes(image->width, image->height));
}

void fbs_image_finish(struct fbs_image *image)
{
    fbs_image_finish_as(image,
                        fbs_pixels_are_opaque(image->pixels, (size_t)image->width * image->height));
}

enum fbs_status fbs_image_create(const fbs_color *pixels, int width, int height,
                                 struct fbs_image **image)
{
    FBS_TRY(fbs_image_allocate(width, height, image));
    memcpy((*image)->pixels, pixels, pixel_bytes(width, height));
    fbs_image_finish(*image);
    return FBS_OK;
}

void fbs_image_size(const struct fbs_image *image, int *width, int *height)
{
    *width = image->width;
    *height = image->height;
}

void fbs_image_release(struct fbs_image *image)
{
    if (image)
        fbs_object_release(&image->object);
}
