#include "render/filters.h"

#include "base/color.h"

#define LINES_PER_TASK 16
#define NANOSECONDS_PER_PIXEL 8

/* Between the passes of a blur, a channel has this many bits of fraction. */
#define EXTRA_BITS 8

/* In reduced pixels. Interpolating a blur this wide is less than one level in 255 off. */
#define LEAST_REDUCED_SIGMA 4

typedef int32_t channels __attribute__((vector_size(16)));
typedef float real_channels __attribute__((vector_size(16)));

/* Blurs the rows of one image into the columns of another. Doing that twice blurs both ways. */
struct blur_pass {
    const struct fbs_image *in;
    struct fbs_image *out;
    int offset; /* where in a row of `in` a column of `out` starts */
    double sigma;
};

/* Each channel times `factor` / 255, rounded. */
static uint32_t scale_pixel(uint32_t pixel, uint32_t factor)
{
    const uint32_t even_bytes = 0x00ff00ff;
    uint32_t even = (pixel & even_bytes) * factor + 0x00800080,
             odd = (pixel >> 8 & even_bytes) * factor + 0x00800080;

    return ((even + (even >> 8 & even_bytes)) >> 8 & even_bytes) |
           ((odd + (odd >> 8 & even_bytes)) & ~even_bytes);
}

void fbs_apply_mask(const struct fbs_tile *tile, const struct fbs_tile *mask, bool by_luminance)
{
    for (int64_t i = 0, count = fbs_box_area(tile->box); i < count; i++) {
        uint32_t by = mask->image->pixels[i];
        /* SVG's weights, of 65536. The channels are premultiplied, so the alpha counts too. */
        uint32_t luminance =
            (13926 * (by >> 16 & 255) + 46885 * (by >> 8 & 255) + 4725 * (by & 255) + 32768) >> 16;

        tile->image->pixels[i] =
            scale_pixel(tile->image->pixels[i], by_luminance ? luminance : by >> 24);
    }
}

/*
 * A box filter with a third of the variance of the blur, so that three of them come close to its
 * Gaussian. The pixel beyond each end has the weight that makes the variance exact. `in` is longer
 * than `out` by the radius and one more at each end.
 */
static void filter_line(channels *out, const channels *in, int count, double sigma)
{
    int radius = fbs_blur_radius(sigma), width = 2 * radius + 1;
    double variance = sigma * sigma / 3;
    double end = width * (3 * variance - radius * (radius + 1)) /
                 (6 * ((radius + 1) * (radius + 1) - variance));
    float inner_weight = (float)(1 / (width + 2 * end)),
          end_weight = (float)(end / (width + 2 * end));
    channels sum = {0};

    for (int i = 1; i <= width; i++)
        sum += in[i];
    for (int i = 0; i < count; i++) {
        channels next = in[i + width + 1];
        real_channels mean = __builtin_convertvector(sum, real_channels) * inner_weight +
                             __builtin_convertvector(in[i] + next, real_channels) * end_weight;

        sum += next - in[i + 1];
        out[i] = __builtin_convertvector(mean + 0.5f, channels);
    }
}

static void blur_line(const struct blur_pass *pass, int row, channels *line)
{
    const fbs_color *pixels = pass->in->pixels + (size_t)row * pass->in->width;
    int reach = fbs_blur_reach(pass->sigma), count = pass->out->height + 2 * reach;

    for (int i = 0, x = pass->offset - reach; i < count; i++, x++) {
        uint32_t pixel = x >= 0 && x < pass->in->width ? pixels[x] : 0;

        line[i] = (channels){(int32_t)(pixel & 255), (int32_t)(pixel >> 8 & 255),
                             (int32_t)(pixel >> 16 & 255), (int32_t)(pixel >> 24)}
                  << EXTRA_BITS;
    }
    /* Each pass writes behind where it reads, so it can work in place. */
    while (count > pass->out->height)
        filter_line(line, line, count -= 2 * reach / 3, pass->sigma);
    for (int i = 0; i < count; i++) {
        channels value = (line[i] + (1 << (EXTRA_BITS - 1))) >> EXTRA_BITS;

        pass->out->pixels[(size_t)i * pass->out->width + row] =
            (uint32_t)(value[0] | value[1] << 8 | value[2] << 16) | (uint32_t)value[3] << 24;
    }
}

static enum fbs_status blur_lines(void *context, int task, int worker,
                                  struct fbs_cancel_check *cancel)
{
    const struct blur_pass *pass = context;
    int length = pass->out->height + 2 * fbs_blur_reach(pass->sigma);
    struct fbs_plane line = {0};

    (void)worker;
    FBS_TRY(fbs_plane_ensure(&line, (size_t)length * 4));
    for (int row = task * LINES_PER_TASK;
         row < fbs_min((task + 1) * LINES_PER_TASK, pass->in->height); row++)
        blur_line(pass, row, (channels *)(void *)line.at);
    free(line.allocation);
    return fbs_cancel_requested(cancel, (int64_t)length * LINES_PER_TASK * NANOSECONDS_PER_PIXEL)
               ? FBS_ERROR_INTERRUPTED
               : FBS_OK;
}

/* The caller releases `out`, whatever happens. */
static enum fbs_status blur_across(struct fbs_renderer *renderer, const struct fbs_image *in,
                                   int offset, int length, double sigma, struct fbs_image **out)
{
    FBS_TRY(fbs_image_allocate(in->height, length, out));

    struct blur_pass pass = {in, *out, offset, sigma};
    struct fbs_job job = {blur_lines, &pass, (in->height - 1) / LINES_PER_TASK + 1, 1};

    FBS_TRY(fbs_renderer_reserve_workers(renderer, &job,
                                         (int64_t)length * in->height * NANOSECONDS_PER_PIXEL));
    return fbs_parallel_for(&job, &renderer->canvas->cancel);
}

/* The caller releases the image of `out`, whatever happens. */
static enum fbs_status blur_both_ways(struct fbs_renderer *renderer, const struct fbs_tile *in,
                                      struct fbs_point sigma, struct fbs_tile *out)
{
    struct fbs_box box = out->box;
    struct fbs_image *turned;
    enum fbs_status status =
        blur_across(renderer, in->image, box.x0 - in->box.x0, box.x1 - box.x0, sigma.x, &turned);

    if (status == FBS_OK)
        status = blur_across(renderer, turned, box.y0 - in->box.y0, box.y1 - box.y0, sigma.y,
                             &out->image);
    fbs_image_release(turned);
    return status;
}

/* Averaging and interpolating blur too: together, with a quarter of a reduced pixel's square. */
static double reduce_sigma(double sigma, int shift)
{
    return sqrt(sigma * sigma / (1 << 2 * shift) - 0.25);
}

/* As blur_both_ways(), in a reduced copy if the blur is wide. */
static enum fbs_status blur_into(struct fbs_renderer *renderer, const struct fbs_tile *in,
                                 struct fbs_point sigma, struct fbs_tile *out)
{
    int shift = FBS_MAX_TILE_SHIFT;

    while (shift > 0 && fbs_fmin(sigma.x, sigma.y) < LEAST_REDUCED_SIGMA << shift)
        shift--;
    if (shift == 0)
        return blur_both_ways(renderer, in, sigma, out);

    struct fbs_box box = fbs_box_move(out->box, -in->box.x0, -in->box.y0);
    struct fbs_tile reduced, blurred = {fbs_tile_source_box(box, shift), NULL};
    enum fbs_status status = fbs_tile_reduce(in, shift, &reduced);

    sigma = (struct fbs_point){reduce_sigma(sigma.x, shift), reduce_sigma(sigma.y, shift)};
    if (status == FBS_OK)
        status = blur_both_ways(renderer, &reduced, sigma, &blurred);
    if (status == FBS_OK)
        status = fbs_tile_allocate(out);
    if (status == FBS_OK)
        fbs_tile_enlarge(&blurred, shift, box, out->image);
    fbs_image_release(reduced.image);
    fbs_image_release(blurred.image);
    return status;
}

enum fbs_status fbs_blur(struct fbs_renderer *renderer, struct fbs_tile *tile,
                         struct fbs_point sigma, struct fbs_box box)
{
    struct fbs_tile blurred = {box, NULL};
    enum fbs_status status = blur_into(renderer, tile, sigma, &blurred);

    fbs_image_release(tile->image);
    *tile = blurred;
    return status;
}

static fbs_color *pixel_at(const struct fbs_tile *tile, int x, int y)
{
    return &tile->image
                ->pixels[(size_t)(y - tile->box.y0) * tile->image->width + (x - tile->box.x0)];
}

static void draw_over(const struct fbs_tile *under, const struct fbs_tile *over)
{
    struct fbs_box both = fbs_box_intersect(under->box, over->box);

    for (int y = both.y0; y < both.y1; y++) {
        for (int x = both.x0; x < both.x1; x++) {
            uint32_t top = *pixel_at(over, x, y), *pixel = pixel_at(under, x, y);

            /* The xor mode can leave a channel above its alpha, where the sum could overflow. */
            *pixel =
                fbs_premultiply(fbs_unpremultiply(top)) + scale_pixel(*pixel, 255 - (top >> 24));
        }
    }
}

enum fbs_status fbs_add_shadow(struct fbs_renderer *renderer, struct fbs_tile *tile,
                               const struct fbs_layer *layer)
{
    struct fbs_tile shadow = {fbs_box_move(layer->result, -layer->shadow_x, -layer->shadow_y),
                              NULL};
    enum fbs_status status = blur_into(renderer, tile, layer->shadow_blur, &shadow);
    uint32_t color = fbs_premultiply(layer->shadow_color);

    shadow.box = layer->result;
    for (int64_t i = 0, count = fbs_box_area(shadow.box); status == FBS_OK && i < count; i++)
        shadow.image->pixels[i] = scale_pixel(color, shadow.image->pixels[i] >> 24);
    if (status == FBS_OK && !layer->shadow_only)
        draw_over(&shadow, tile);
    fbs_image_release(tile->image);
    *tile = shadow;
    return status;
}

/* As fbs_unpremultiply(). The added half keeps each quotient clear of a whole number. */
static void unpremultiply_four(fbs_color *pixels)
{
    channels in;

    memcpy(&in, pixels, sizeof in);

    channels alpha = in >> 24 & 255, out = in & ~0xffffff;
    real_channels inverse = 1 / __builtin_convertvector(alpha - (alpha == 0), real_channels),
                  bias = __builtin_convertvector(alpha >> 1, real_channels) + 0.5f;

#pragma GCC unroll 3
    for (int shift = 0; shift < 24; shift += 8) {
        real_channels value = __builtin_convertvector(in >> shift & 255, real_channels);
        channels level = __builtin_convertvector((value * 255 + bias) * inverse, channels);

        out |= ((level | (level > 255)) & 255) << shift;
    }
    out &= alpha != 0;
    memcpy(pixels, &out, sizeof out);
}

void fbs_unpremultiply_tile(const struct fbs_tile *tile)
{
    fbs_color *pixels = tile->image->pixels, *end = pixels + fbs_box_area(tile->box);

    for (; end - pixels >= 4; pixels += 4)
        unpremultiply_four(pixels);
    for (; pixels < end; pixels++)
        *pixels = fbs_unpremultiply(*pixels);
}

void fbs_scale_tile_alpha(const struct fbs_tile *tile, double factor)
{
    fbs_color *pixels = tile->image->pixels;

    for (int64_t i = 0, count = fbs_box_area(tile->box); i < count; i++)
        pixels[i] = (pixels[i] & ~FBS_OPAQUE) |
                    (uint32_t)fbs_min(fbs_round((pixels[i] >> 24) * factor), 255) << 24;
}
