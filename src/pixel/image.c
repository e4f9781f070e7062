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
    *image = fbs_budget_allocate(allocated_bytes(width, height));
    if (!*image)
        return FBS_ERROR_MEMORY;
    (*image)->object = (struct fbs_object){.references = 1, .destroy = destroy};
    (*image)->width = (int)width;
    (*image)->height = (int)height;
    return FBS_OK;
}

void fbs_image_finish(struct fbs_image *image)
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

/* The pixels of a row or column that one pixel of the half covers, with weights that sum to 256. */
struct cover {
    int first;
    uint32_t weights[3];
};

/* On an odd side, a pixel of the half is a little under two wide, and may reach into a third. */
static struct cover find_cover(int index, int size)
{
    int half = (size + 1) / 2;

    if (size % 2 == 0)
        return (struct cover){2 * index, {128, 128, 0}};
    if (size == 1)
        return (struct cover){0, {256, 0, 0}};

    uint32_t before = (uint32_t)((int64_t)index * 256 / size),
             after = (uint32_t)((int64_t)(half - 1 - index) * 256 / size);

    if (index == 0)
        return (struct cover){0, {256 - after, after, 0}};
    return (struct cover){2 * index - 1, {before, 256 - before - after, after}};
}

/* Weighted by alpha, or the colour of invisible pixels would bleed into their neighbours. */
static fbs_color average(const struct fbs_image *image, struct cover columns, struct cover rows)
{
    uint32_t alpha = 0, red = 0, green = 0, blue = 0;

    for (int j = 0; j < 3; j++) {
        for (int i = 0; i < 3; i++) {
            uint32_t weight = rows.weights[j] * columns.weights[i];

            if (weight == 0)
                continue;

            fbs_color color =
                image->pixels[(size_t)(rows.first + j) * image->width + columns.first + i];

            weight *= color >> 24;
            alpha += weight;
            red += weight * (color >> 16 & 255);
            green += weight * (color >> 8 & 255);
            blue += weight * (color & 255);
        }
    }
    if (alpha == 0)
        return 0;
    return (alpha + 32768) >> 16 << 24 | (red + alpha / 2) / alpha << 16 |
           (green + alpha / 2) / alpha << 8 | (blue + alpha / 2) / alpha;
}

enum fbs_status fbs_image_halve(struct fbs_image *image)
{
    if (image->half)
        return FBS_OK;
    FBS_TRY(fbs_image_allocate((image->width + 1) / 2, (image->height + 1) / 2, &image->half));

    fbs_color *out = image->half->pixels;

    for (int y = 0; y < image->half->height; y++) {
        struct cover rows = find_cover(y, image->height);

        for (int x = 0; x < image->half->width; x++)
            *out++ = average(image, find_cover(x, image->width), rows);
    }
    return FBS_OK;
}
