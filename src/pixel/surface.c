#include "pixel/surface.h"

#include "base/memory.h"

enum fbs_status fbs_check_surface_size(int width, int height)
{
    if (width < 1 || height < 1)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a surface of %dx%d has no pixels", width, height);
    if (width > FBS_MAX_SURFACE_SIDE || height > FBS_MAX_SURFACE_SIDE)
        return fbs_fail(FBS_ERROR_LIMIT, "a surface of %dx%d is over the limit of %d pixels a side",
                        width, height, FBS_MAX_SURFACE_SIDE);
    return FBS_OK;
}

enum fbs_status fbs_surface_init(struct fbs_surface *surface, void *pixels, size_t stride,
                                 int width, int height, const struct fbs_layout *layout)
{
    FBS_TRY(fbs_check_surface_size(width, height));
    if (stride < fbs_layout_row_bytes(layout, width))
        return fbs_fail(FBS_ERROR_ARGUMENT, "rows of %zu bytes cannot hold %d pixels of %d bits",
                        stride, width, layout->bits);
    *surface = (struct fbs_surface){.pixels = pixels,
                                    .stride = stride,
                                    .width = width,
                                    .height = height,
                                    .layout = *layout,
                                    .dither = FBS_DITHER_ORDERED};
    return FBS_OK;
}

enum fbs_status fbs_surface_allocate_pixels(struct fbs_surface *surface)
{
    size_t size;

    if (__builtin_mul_overflow(surface->stride, surface->height, &size))
        return fbs_out_of_memory();
    surface->pixels = fbs_allocate_pixels(size, &surface->allocation);
    return surface->pixels ? FBS_OK : FBS_ERROR_MEMORY;
}

static enum fbs_status find_layout(enum fbs_format format, const struct fbs_layout **layout)
{
    *layout = fbs_format_layout(format);
    return *layout ? FBS_OK : fbs_fail(FBS_ERROR_ARGUMENT, "%d is no pixel format", (int)format);
}

enum fbs_status fbs_surface_wrap(void *pixels, size_t stride, int width, int height,
                                 enum fbs_format format, struct fbs_surface **surface)
{
    const struct fbs_layout *layout;
    struct fbs_surface wrapped;

    *surface = NULL;
    if (!pixels)
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no memory to wrap");
    FBS_TRY(find_layout(format, &layout));
    FBS_TRY(fbs_surface_init(&wrapped, pixels, stride, width, height, layout));
    *surface = fbs_allocate(1, sizeof **surface);
    if (!*surface)
        return FBS_ERROR_MEMORY;
    **surface = wrapped;
    return FBS_OK;
}

enum fbs_status fbs_surface_create(int width, int height, enum fbs_format format,
                                   struct fbs_surface **surface)
{
    const struct fbs_layout *layout;
    struct fbs_surface created;

    *surface = NULL;
    FBS_TRY(find_layout(format, &layout));
    FBS_TRY(fbs_check_surface_size(width, height));
    FBS_TRY(fbs_surface_init(&created, NULL, fbs_layout_row_bytes(layout, width), width, height,
                             layout));
    FBS_TRY(fbs_surface_allocate_pixels(&created));
    *surface = fbs_allocate(1, sizeof **surface);
    if (!*surface) {
        free(created.allocation);
        return FBS_ERROR_MEMORY;
    }
    **surface = created;
    return FBS_OK;
}

void fbs_surface_destroy(struct fbs_surface *surface)
{
    if (surface)
        free(surface->allocation);
    free(surface);
}

void *fbs_surface_pixels(const struct fbs_surface *surface)
{
    return surface->pixels;
}

size_t fbs_surface_stride(const struct fbs_surface *surface)
{
    return surface->stride;
}

enum fbs_status fbs_surface_set_rotation(struct fbs_surface *surface, int degrees)
{
    if (degrees < 0 || degrees > 270 || degrees % 90 != 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a rotation is 0, 90, 180 or 270, not %d", degrees);
    surface->rotation = degrees;
    return FBS_OK;
}

void fbs_surface_set_dither(struct fbs_surface *surface, bool dither)
{
    surface->dither = dither ? FBS_DITHER_ORDERED : FBS_DITHER_OFF;
}

/* Where a box goes when the picture that holds it, `whole`, turns clockwise. */
static struct fbs_box turn(struct fbs_box box, struct fbs_box whole, int degrees)
{
    switch (degrees) {
    case 90:
        return (struct fbs_box){whole.y1 - box.y1, box.x0, whole.y1 - box.y0, box.x1};
    case 180:
        return (struct fbs_box){whole.x1 - box.x1, whole.y1 - box.y1, whole.x1 - box.x0,
                                whole.y1 - box.y0};
    case 270:
        return (struct fbs_box){box.y0, whole.x1 - box.x1, box.y1, whole.x1 - box.x0};
    default:
        return box;
    }
}

static struct fbs_box upright_box(const struct fbs_surface *surface, struct fbs_box stored)
{
    struct fbs_box whole = {0, 0, surface->width, surface->height};

    return turn(stored, whole, 360 - surface->rotation);
}

struct fbs_box fbs_surface_upright_box(const struct fbs_surface *surface)
{
    return upright_box(surface, (struct fbs_box){0, 0, surface->width, surface->height});
}

struct fbs_box fbs_surface_stored_box(const struct fbs_surface *surface, struct fbs_box upright)
{
    return turn(upright, fbs_surface_upright_box(surface), surface->rotation);
}

struct fbs_box fbs_surface_align_box(const struct fbs_surface *surface, struct fbs_box upright)
{
    if (surface->layout.bits >= 8)
        return upright;

    struct fbs_box stored = fbs_surface_stored_box(surface, upright);
    int per_byte = 8 / surface->layout.bits;

    stored.x0 &= -per_byte;
    stored.x1 = fbs_min((stored.x1 + per_byte - 1) & -per_byte, surface->width);
    return upright_box(surface, stored);
}

void fbs_surface_read_row(const struct fbs_surface *surface, int y, fbs_color *colors)
{
    struct fbs_box whole = fbs_surface_upright_box(surface);

    for (int x = 0; x < whole.x1; x++) {
        struct fbs_box at = turn((struct fbs_box){x, y, x + 1, y + 1}, whole, surface->rotation);

        colors[x] =
            fbs_layout_read(&surface->layout, surface->pixels + at.y0 * surface->stride, at.x0);
    }
}
