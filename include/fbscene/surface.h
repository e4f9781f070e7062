/* Surfaces: the memory that finished pixels are written to. */
#ifndef FBSCENE_SURFACE_H
#define FBSCENE_SURFACE_H

#include <fbscene/base.h>

#define FBS_MAX_SURFACE_SIDE 16384

/* A pixel is one integer in the machine's byte order; names list its fields from the top bit. */
enum fbs_format {
    FBS_FORMAT_XRGB8888,
    FBS_FORMAT_ARGB8888, /* premultiplied; every other format shows the picture over black */
    FBS_FORMAT_XBGR8888,
    FBS_FORMAT_RGBX8888,
    FBS_FORMAT_BGRX8888,
    FBS_FORMAT_XRGB2101010,
    FBS_FORMAT_RGB888,
    FBS_FORMAT_BGR888,
    FBS_FORMAT_RGB565,
    FBS_FORMAT_BGR565,
    FBS_FORMAT_XRGB1555,
    FBS_FORMAT_XBGR1555,
    FBS_FORMAT_RGB332,
    FBS_FORMAT_GRAY8,
    FBS_FORMAT_MONO10, /* 1 is white; the leftmost pixel of a byte is its lowest bit */
    FBS_FORMAT_MONO01, /* the same, but 1 is black */
    FBS_FORMAT_GRAY2,  /* 0 is black; the leftmost pixel of a byte is in its highest bits */
    FBS_FORMAT_GRAY4,  /* the same */
};

struct fbs_surface;

/*
 * Allocates a zeroed surface with unpadded rows. Each side is 1 to FBS_MAX_SURFACE_SIDE pixels.
 * The caller destroys it. Errors: ARGUMENT, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_surface_create(int width, int height, enum fbs_format format,
                                           struct fbs_surface **surface);

/*
 * The same over the caller's memory, which must outlive the surface. Rows are `stride` bytes apart.
 * Rendering only writes to it, so it may be mapped video memory. Errors: ARGUMENT, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_surface_wrap(void *pixels, size_t stride, int width, int height,
                                         enum fbs_format format, struct fbs_surface **surface);

/* Frees the pixels too, unless they were wrapped. */
FBS_API void fbs_surface_destroy(struct fbs_surface *surface);

/* The first row, which the surface goes on owning. */
FBS_API void *fbs_surface_pixels(const struct fbs_surface *surface);

/* The bytes from one row to the next. */
FBS_API size_t fbs_surface_stride(const struct fbs_surface *surface);

/*
 * Turns pictures clockwise on their way into the surface, by 0 (the default), 90, 180 or 270
 * degrees. A quarter turn swaps the sides of the canvas that fits. Errors: ARGUMENT.
 */
FBS_API enum fbs_status fbs_surface_set_rotation(struct fbs_surface *surface, int degrees);

/* Ordered dithering, which is on by default in formats of fewer than 24 bits. */
FBS_API void fbs_surface_set_dither(struct fbs_surface *surface, bool dither);

#endif
