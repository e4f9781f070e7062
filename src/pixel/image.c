#include "pixel/image.h"

#include <inttypes.h>

#include "base/hash.h"
#include "base/memory.h"
#include "pixel/color.h"

static size_t pixel_bytes(int64_t width, int64_t height)
{
    return (size_t)(width * height) * sizeof(fbs_color);
}

static void destroy(void *object)
{
    struct fbs_image *image = object;

    fbs_image_release(image->half);
    free(image);
}

enum fbs_status fbs_image_allocate(int64_t width, int64_t height, struct fbs_image **image)
{
    *image = NULL;
    if (width < 1 || height < 1)
        return fbs_fail(FBS_ERROR_ARGUMENT, "an image of %" PRId64 "x%" PRId64 " has no pixels",
                        width, height);
    if (width > FBS_MAX_IMAGE_PIXELS / height)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "an image of %" PRId64 "x%" PRId64 " is over the limit of 64 megapixels",
                        width, height);
    *image = fbs_allocate(1, sizeof **image + pixel_bytes(width, height));
    if (!*image)
        return FBS_ERROR_MEMORY;
    (*image)->object = (struct fbs_object){.references = 1, .destroy = destroy};
    (*image)->width = (int)width;
    (*image)->height = (int)height;
    return FBS_OK;
}

void fbs_image_seal(struct fbs_image *image)
{
    fbs_color common = FBS_OPAQUE;

    for (size_t i = 0; i < (size_t)image->width * image->height; i++)
        common &= image->pixels[i];
    image->opaque = common == FBS_OPAQUE;
    image->object.hash =
        fbs_hash_bytes(image->width, image->pixels, pixel_bytes(image->width, image->height));
}

enum fbs_status fbs_image_create(const fbs_color *pixels, int width, int height,
                                 struct fbs_image **image)
{
    FBS_TRY(fbs_image_allocate(width, height, image));
    memcpy((*image)->pixels, pixels, pixel_bytes(width, height));
    fbs_image_seal(*image);
    return FBS_OK;
}

void fbs_image_release(struct fbs_image *image)
{
    if (image)
        fbs_object_release(&image->object);
}

/* Weighted by alpha, or the colour of invisible pixels would bleed into their neighbours. */
static fbs_color average(const fbs_color four[4])
{
    uint32_t alpha = (four[0] >> 24) + (four[1] >> 24) + (four[2] >> 24) + (four[3] >> 24);
    fbs_color color = (alpha + 2) / 4 << 24;

    for (int shift = 0; alpha > 0 && shift < 24; shift += 8) {
        uint32_t sum = alpha / 2;

        for (int i = 0; i < 4; i++)
            sum += (four[i] >> shift & 255) * (four[i] >> 24);
        color |= sum / alpha << shift;
    }
    return color;
}

enum fbs_status fbs_image_halve(struct fbs_image *image)
{
    if (image->half)
        return FBS_OK;
    FBS_TRY(fbs_image_allocate((image->width + 1) / 2, (image->height + 1) / 2, &image->half));

    fbs_color *out = image->half->pixels;

    for (int y = 0; y < image->height; y += 2) {
        const fbs_color *upper = image->pixels + (size_t)y * image->width;
        const fbs_color *lower = y + 1 < image->height ? upper + image->width : upper;

        for (int x = 0; x < image->width; x += 2) {
            int next = fbs_min(x + 1, image->width - 1);

            *out++ = average((fbs_color[]){upper[x], upper[next], lower[x], lower[next]});
        }
    }
    return FBS_OK;
}
