#include "render/tile.h"

/* A wide pixel has 16 bits for each channel, so that one addition serves all four. */
#define EACH_CHANNEL UINT64_C(0x0001000100010001)

enum fbs_status fbs_tile_allocate(struct fbs_tile *tile)
{
    return fbs_image_allocate(tile->box.x1 - tile->box.x0, tile->box.y1 - tile->box.y0,
                              &tile->image);
}

static uint64_t widen(uint32_t pixel)
{
    return (pixel | (uint64_t)pixel << 24) & 0xff * EACH_CHANNEL;
}

/* Divides by 2 to the power of `shift`, and rounds. */
static uint32_t narrow(uint64_t wide, int shift)
{
    wide = (wide + (EACH_CHANNEL << (shift - 1))) >> shift & 0xff * EACH_CHANNEL;
    return (uint32_t)(wide | wide >> 24);
}

static uint64_t sum_pixels(const struct fbs_image *image, struct fbs_box box)
{
    uint64_t sum = 0;

    for (int y = box.y0; y < box.y1; y++)
        for (int x = box.x0; x < box.x1; x++)
            sum += widen(image->pixels[(size_t)y * image->width + x]);
    return sum;
}

enum fbs_status fbs_tile_reduce(const struct fbs_tile *in, int shift, struct fbs_tile *out)
{
    int width = in->image->width, height = in->image->height, scale = 1 << shift;

    *out = (struct fbs_tile){{0, 0, (width + scale - 1) >> shift, (height + scale - 1) >> shift},
                             NULL};
    FBS_TRY(fbs_tile_allocate(out));

    fbs_color *pixel = out->image->pixels;

    for (int y = 0; y < height; y += scale) {
        for (int x = 0; x < width; x += scale) {
            struct fbs_box square = {x, y, fbs_min(x + scale, width), fbs_min(y + scale, height)};

            *pixel++ = narrow(sum_pixels(in->image, square), 2 * shift);
        }
    }
    return FBS_OK;
}

/* The last reduced pixel whose centre is before that of pixel `at`. */
static int find_source(int at, int shift)
{
    return (at - (1 << (shift - 1))) >> shift;
}

/* The weight of the reduced pixel after that one, out of twice the scale. */
static unsigned find_weight(int at, int shift)
{
    return 2 * ((unsigned)(at - (1 << (shift - 1))) & ((1u << shift) - 1)) + 1;
}

struct fbs_box fbs_tile_source_box(struct fbs_box box, int shift)
{
    return (struct fbs_box){find_source(box.x0, shift), find_source(box.y0, shift),
                            find_source(box.x1 - 1, shift) + 2, find_source(box.y1 - 1, shift) + 2};
}

void fbs_tile_enlarge(const struct fbs_tile *in, int shift, struct fbs_box box,
                      struct fbs_image *out)
{
    const unsigned whole = 2u << shift;
    const int width = in->image->width;
    fbs_color *pixel = out->pixels;

    for (int y = box.y0; y < box.y1; y++) {
        const fbs_color *above =
            in->image->pixels + (size_t)(find_source(y, shift) - in->box.y0) * width;
        unsigned down = find_weight(y, shift);
        uint64_t right = widen(above[0]) * (whole - down) + widen(above[width]) * down;

        for (int x = box.x0, column = 1; x < box.x1; column++) {
            uint64_t left = right;

            right = widen(above[column]) * (whole - down) + widen(above[column + width]) * down;

            unsigned across = find_weight(x, shift);
            /* A channel of the step may be negative; no channel of the sum is. */
            uint64_t sum = left * (whole - across) + right * across, step = 2 * (right - left);

            for (int end = fbs_min(x + (int)(whole - across + 1) / 2, box.x1); x < end; x++) {
                *pixel++ = narrow(sum, 2 * shift + 2);
                sum += step;
            }
        }
    }
}
