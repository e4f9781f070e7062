#include "render/shade.h"

#include <string.h>

#include "geometry/matrix.h"

/* A box of the greatest reach touches this many pixels each way, if rounding widens it. */
#define MOST_TAPS (2 * FBS_MAX_FILTER_REACH + 2)

static double limit(double value)
{
    return fbs_clamp(value, -FBS_FARTHEST_SAMPLE, FBS_FARTHEST_SAMPLE);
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

static const fbs_color *find_nearest(const struct fbs_shading *shading, struct fbs_point at)
{
    const struct fbs_image *image = shading->image;
    size_t row = fold(floor64(at.y), image->height, shading->tiled);

    return &image->pixels[row * image->width + fold(floor64(at.x), image->width, shading->tiled)];
}

const fbs_color *fbs_shading_pixels(const struct fbs_shading *shading, struct fbs_box box)
{
    const struct fbs_image *image = shading->image;
    const struct fbs_matrix *shift = &shading->to_paint;

    if (shading->kind != FBS_SHADE_NEAREST || !fbs_matrix_keeps_pixels(shift) ||
        box.x0 + shift->e < 0 || box.x1 + shift->e > image->width || box.y0 + shift->f < 0 ||
        box.y1 + shift->f > image->height)
        return NULL;
    return &image->pixels[(size_t)(box.y0 + shift->f) * image->width + (size_t)(box.x0 + shift->e)];
}

static void shade_nearest(const struct fbs_shading *shading, int x, int y, int count,
                          fbs_color *colors)
{
    const struct fbs_image *image = shading->image;

    if (!fbs_matrix_keeps_pixels(&shading->to_paint)) {
        for (int i = 0; i < count; i++)
            colors[i] = *find_nearest(shading, locate(shading, x + i, y));
        return;
    }
    /* At its own size, each stretch up to the image's right side is a copy. */
    for (int i = 0, length; i < count; i += length) {
        struct fbs_point at = locate(shading, x + i, y);
        bool inside = fabs(at.x) < FBS_FARTHEST_SAMPLE && (shading->tiled || at.x > 0);
        int column = fold(floor64(at.x), image->width, shading->tiled);

        length = inside ? fbs_min(count - i, image->width - column) : 1;
        memcpy(colors + i, find_nearest(shading, at), length * sizeof *colors);
    }
}

enum fbs_status fbs_sampler_reserve(struct fbs_sampler *sampler, ptrdiff_t stride)
{
    stride += (ptrdiff_t)2 * FBS_ROW_PADDING;
    /* Offsets and weights, of columns and of rows. Only the taps in use are ever touched. */
    FBS_TRY(fbs_plane_ensure(&sampler->taps, (size_t)stride * MOST_TAPS * 4));
    sampler->stride = stride;
    return FBS_OK;
}

static struct fbs_taps place_taps(const struct fbs_sampler *sampler, int which)
{
    uint32_t *offsets = sampler->taps.at + sampler->stride * MOST_TAPS * 2 * which;

    return (struct fbs_taps){offsets, (float *)(offsets + sampler->stride * MOST_TAPS),
                             sampler->stride, 0};
}

static void find_column_taps(struct fbs_sampler *sampler, int x, int y, int count)
{
    const struct fbs_shading *shading = sampler->shading;
    const struct fbs_matrix *m = &shading->to_paint;

    sampler->kernels->find_taps(&sampler->filter.columns, x, count,
                                &(struct fbs_filter_axis){m->a, m->c * (y + 0.5), m->e,
                                                          shading->reach.x, shading->image->width,
                                                          1, shading->tiled});
}

static void find_row_taps(struct fbs_sampler *sampler, int x, int y, int count)
{
    const struct fbs_shading *shading = sampler->shading;
    const struct fbs_matrix *m = &shading->to_paint;
    const struct fbs_image *image = shading->image;

    sampler->kernels->find_taps(&sampler->filter.rows, x, count,
                                &(struct fbs_filter_axis){m->b, m->d * (y + 0.5), m->f,
                                                          shading->reach.y, image->height,
                                                          image->width, shading->tiled});
}

void fbs_sampler_begin(struct fbs_sampler *sampler, const struct fbs_shading *shading,
                       struct fbs_span columns)
{
    const struct fbs_matrix *m = &shading->to_paint;

    sampler->shading = shading;
    sampler->columns = columns;
    if (shading->kind != FBS_SHADE_FILTERED)
        return;
    sampler->filter = (struct fbs_filter){
        shading->image->pixels, place_taps(sampler, 0),
        place_taps(sampler, 1), shading->opaque,
        shading->tiled,         .upright = m->b == 0 && m->a >= 0 && m->a <= 2 && !shading->tiled};
    /* Then every row has the same columns. A row may start at any, and read a vector from there. */
    if (m->c == 0)
        find_column_taps(sampler, columns.x0, 0, columns.x1 - columns.x0 + FBS_ROW_PADDING - 1);
}

static void shade_filtered(struct fbs_sampler *sampler, int x, int y, int count, fbs_color *colors)
{
    bool same_columns = sampler->shading->to_paint.c == 0;

    if (!same_columns)
        find_column_taps(sampler, x, y, count);
    find_row_taps(sampler, x, y, sampler->filter.upright ? 1 : count);

    struct fbs_filter filter = sampler->filter;

    if (same_columns) {
        filter.columns.offsets += x - sampler->columns.x0;
        filter.columns.weights += x - sampler->columns.x0;
    }
    sampler->kernels->filter(colors, count, &filter);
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

/* The kernel has only padded gradients, whose circles are concentric. */
static bool suits_kernel(const struct fbs_gradient_geometry *geometry)
{
    return geometry->spread == FBS_SPREAD_PAD && !fbs_gradient_is_focal(geometry);
}

/* The offset of the latest circle of a radial gradient that passes through `at`, if any does. */
static bool find_circle(const struct fbs_gradient_geometry *geometry, struct fbs_point at,
                        double *offset)
{
    struct fbs_point from_focus = fbs_subtract(at, geometry->focus);
    double radius = geometry->focal_radius, growth = 1 - radius;
    /* The offset t solves a t^2 - 2 b t + c = 0. */
    double a = fbs_dot(geometry->focus, geometry->focus) - growth * growth;
    double b = radius * growth - fbs_dot(from_focus, geometry->focus);
    double c = fbs_dot(from_focus, from_focus) - radius * radius;
    double discriminant = b * b - a * c, root = sqrt(fbs_fmax(discriminant, 0));

    if (fabs(a) < 1e-9) {
        *offset = b != 0 ? c / (2 * b) : 0;
        return b != 0 && radius + *offset * growth >= 0;
    }
    *offset = (a < 0 ? b - root : b + root) / a;
    if (a < 0 && growth > 0)
        return true;
    if (radius + *offset * growth < 0)
        *offset = (a < 0 ? b + root : b - root) / a;
    return discriminant >= 0 && radius + *offset * growth >= 0;
}

static fbs_color find_ramp_color(const struct fbs_shader *gradient, double offset)
{
    enum fbs_spread spread = gradient->geometry.spread;
    float channels[4];
    fbs_color color = 0;

    offset = limit(offset);
    if (spread == FBS_SPREAD_REPEAT)
        offset -= (double)floor64(offset);
    else if (spread == FBS_SPREAD_REFLECT)
        offset = fabs(offset - 2 * (double)floor64(offset / 2 + 0.5));
    for (int c = 0; c < 4; c++)
        channels[c] = (float)(gradient->first >> 8 * c & 255) + 0.5f;
    for (size_t i = 0; i < gradient->step_count && offset > gradient->steps[i].offset; i++) {
        const struct fbs_ramp_step *step = &gradient->steps[i];
        float share = (float)fbs_fmin((offset - step->offset) * step->steepness, 1);

        for (int c = 0; c < 4; c++)
            channels[c] += share * step->change[c];
    }
    for (int c = 0; c < 4; c++)
        color |= (uint32_t)fbs_clamp(channels[c], 0, 255) << 8 * c;
    return color;
}

static void shade_any_gradient(const struct fbs_shading *shading, int x, int y, int count,
                               fbs_color *colors)
{
    const struct fbs_gradient_geometry *geometry = &shading->gradient->geometry;

    for (int i = 0; i < count; i++) {
        struct fbs_point at = locate(shading, x + i, y);
        double offset = at.x;

        colors[i] = !geometry->radial || find_circle(geometry, at, &offset)
                        ? find_ramp_color(shading->gradient, offset)
                        : 0;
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
                                   .radial = gradient->geometry.radial,
                                   .first = gradient->first,
                                   .steps = gradient->steps,
                                   .step_count = gradient->step_count};
    bool uniform = !row.radial && row.du == 0;

    kernels->shade_gradient(colors, x, uniform ? 1 : count, &row);
    if (uniform)
        kernels->fill(colors, count, colors[0]);
}

void fbs_shade_row(struct fbs_sampler *sampler, int x, int y, int count, fbs_color *colors)
{
    const struct fbs_shading *shading = sampler->shading;

    switch (shading->kind) {
    case FBS_SHADE_GRADIENT:
        if (suits_kernel(&shading->gradient->geometry))
            shade_gradient(shading, sampler->kernels, x, y, count, colors);
        else
            shade_any_gradient(shading, x, y, count, colors);
        break;
    case FBS_SHADE_NEAREST:
        shade_nearest(shading, x, y, count, colors);
        break;
    case FBS_SHADE_FILTERED:
        if (FBS_WITH_IMAGES)
            shade_filtered(sampler, x, y, count, colors);
        break;
    case FBS_SHADE_TRIANGLE:
        shade_triangle(shading, x, y, count, colors);
        break;
    case FBS_SHADE_LAYER: /* none that shows is left by now */
        break;
    }
}

int fbs_shading_cost(const struct fbs_shading *shading)
{
    if (shading->kind == FBS_SHADE_GRADIENT)
        return (3 + (int)shading->gradient->step_count / 4) *
               (suits_kernel(&shading->gradient->geometry) ? 1 : 10);
    if (shading->kind == FBS_SHADE_FILTERED)
        return 5 + (int)(3 * (2 * shading->reach.x + 1) * (2 * shading->reach.y + 1));
    return shading->kind == FBS_SHADE_NEAREST && fbs_matrix_keeps_pixels(&shading->to_paint) ? 2
                                                                                             : 32;
}
