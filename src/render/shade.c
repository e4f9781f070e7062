#include "render/shade.h"

#include <string.h>

#include "geometry/matrix.h"

/* Paint coordinates are held within this, so that a nearly flat transform overflows nothing. */
#define FARTHEST 1e12

static double limit(double value)
{
    return fbs_clamp(value, -FARTHEST, FARTHEST);
}

/* Afresh for each pixel: a running sum would depend on where the row started. */
static struct fbs_point locate(const struct fbs_shading *shading, int x, int y)
{
    struct fbs_point at = fbs_map_point(&shading->to_paint, (struct fbs_point){x + 0.5, y + 0.5});

    return (struct fbs_point){limit(at.x), limit(at.y)};
}

static int64_t floor64(double value)
{
    int64_t whole = (int64_t)value;

    return whole - ((double)whole > value);
}

static int fold(int64_t index, int size, bool tiled)
{
    if (index >= 0 && index < size)
        return (int)index;
    if (!tiled)
        return index < 0 ? 0 : size - 1;
    return (int)(index - fbs_floor_divide(index, size) * size);
}

static fbs_color pick_nearest(const struct fbs_shading *shading, struct fbs_point at)
{
    const struct fbs_image *image = shading->image;
    size_t row = fold(floor64(at.y), image->height, shading->tiled);

    return image->pixels[row * image->width + fold(floor64(at.x), image->width, shading->tiled)];
}

static void shade_nearest(const struct fbs_shading *shading, int x, int y, int count,
                          fbs_color *colors)
{
    const struct fbs_image *image = shading->image;
    struct fbs_point start = locate(shading, x, y);

    /* An image at its own size, such as a wallpaper, is a copy. */
    if (fbs_matrix_keeps_pixels(&shading->to_paint) && start.x > 0 &&
        start.x + count - 1 < image->width) {
        size_t row = fold(floor64(start.y), image->height, shading->tiled);

        memcpy(colors, &image->pixels[row * image->width + (size_t)start.x],
               count * sizeof *colors);
        return;
    }
    for (int i = 0; i < count; i++)
        colors[i] = pick_nearest(shading, locate(shading, x + i, y));
}

/* The image's columns, or rows, under one pixel, and how much of each. */
struct taps {
    int count;
    int index[2 * FBS_MAX_FILTER_REACH + 2];
    float weight[2 * FBS_MAX_FILTER_REACH + 2];
};

static void find_taps(struct taps *taps, double center, double reach, int size, bool tiled)
{
    double from = center - reach, to = center + reach, scale = 0.5 / reach;

    taps->count = 0;
    for (int64_t i = floor64(from); (double)i < to; i++) {
        taps->index[taps->count] = fold(i, size, tiled);
        taps->weight[taps->count++] =
            (float)((fbs_fmin((double)i + 1, to) - fbs_fmax((double)i, from)) * scale);
    }
}

/* Weighted by alpha, or the colour of invisible pixels would bleed into their neighbours. */
static fbs_color average(const struct fbs_image *image, const struct taps *columns,
                         const struct taps *rows)
{
    float alpha = 0, red = 0, green = 0, blue = 0;

    for (int j = 0; j < rows->count; j++) {
        const fbs_color *row = &image->pixels[(size_t)rows->index[j] * image->width];

        for (int i = 0; i < columns->count; i++) {
            fbs_color color = row[columns->index[i]];
            float weight = rows->weight[j] * columns->weight[i] * (float)(int)(color >> 24);

            alpha += weight;
            red += weight * (float)(int)(color >> 16 & 255);
            green += weight * (float)(int)(color >> 8 & 255);
            blue += weight * (float)(int)(color & 255);
        }
    }
    if (alpha < 0.5f)
        return 0;

    float scale = 1 / alpha;

    return (uint32_t)(alpha + 0.5f) << 24 | (uint32_t)(red * scale + 0.5f) << 16 |
           (uint32_t)(green * scale + 0.5f) << 8 | (uint32_t)(blue * scale + 0.5f);
}

static void shade_filtered(const struct fbs_shading *shading, int x, int y, int count,
                           fbs_color *colors)
{
    const struct fbs_image *image = shading->image;
    struct taps columns, rows;

    for (int i = 0; i < count; i++) {
        struct fbs_point at = locate(shading, x + i, y);

        if (i == 0 || shading->to_paint.b != 0)
            find_taps(&rows, at.y, shading->reach.y, image->height, shading->tiled);
        find_taps(&columns, at.x, shading->reach.x, image->width, shading->tiled);
        colors[i] = average(image, &columns, &rows);
    }
}

static void shade_triangle(const struct fbs_shading *shading, int x, int y, int count,
                           fbs_color *colors)
{
    for (int i = 0; i < count; i++) {
        struct fbs_point at = locate(shading, x + i, y);
        double rest = 1 - at.x - at.y;

        colors[i] = 0;
        for (int shift = 0; shift < 32; shift += 8) {
            double value = rest * (shading->corners[0] >> shift & 255) +
                           at.x * (shading->corners[1] >> shift & 255) +
                           at.y * (shading->corners[2] >> shift & 255);

            /* A pixel on the border has its centre outside, where the plane may leave the range. */
            colors[i] |= (uint32_t)(fbs_clamp(value, 0, 255) + 0.5) << shift;
        }
    }
}

static void shade_gradient(const struct fbs_shading *shading, const struct fbs_kernels *kernels,
                           int x, int y, int count, fbs_color *colors)
{
    const struct fbs_shader *gradient = shading->gradient;
    struct fbs_point origin = locate(shading, 0, y);
    struct fbs_gradient_row row = {.u0 = (float)origin.x,
                                   .du = (float)limit(shading->to_paint.a),
                                   .v0 = (float)origin.y,
                                   .dv = (float)limit(shading->to_paint.b),
                                   .radial = gradient->radial,
                                   .first = gradient->first,
                                   .steps = gradient->steps,
                                   .step_count = gradient->step_count};
    bool uniform = !row.radial && row.du == 0;

    kernels->shade_gradient(colors, x, uniform ? 1 : count, &row);
    if (uniform)
        kernels->fill(colors, count, colors[0]);
}

void fbs_shade_row(const struct fbs_shading *shading, const struct fbs_kernels *kernels, int x,
                   int y, int count, fbs_color *colors)
{
    switch (shading->kind) {
    case FBS_SHADE_GRADIENT:
        shade_gradient(shading, kernels, x, y, count, colors);
        break;
    case FBS_SHADE_NEAREST:
        shade_nearest(shading, x, y, count, colors);
        break;
    case FBS_SHADE_FILTERED:
        shade_filtered(shading, x, y, count, colors);
        break;
    case FBS_SHADE_TRIANGLE:
        shade_triangle(shading, x, y, count, colors);
    }
}

int fbs_shading_cost(const struct fbs_shading *shading)
{
    if (shading->kind == FBS_SHADE_GRADIENT)
        return 1 + (int)shading->gradient->step_count / 8;
    if (shading->kind == FBS_SHADE_FILTERED)
        return 5 + (int)(2 * (2 * shading->reach.x + 1) * (2 * shading->reach.y + 1));
    return 4;
}
