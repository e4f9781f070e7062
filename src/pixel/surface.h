/*
 * The definition of a surface. A display sets the fields of one itself, to point at video memory.
 */
#ifndef FBS_PIXEL_SURFACE_H
#define FBS_PIXEL_SURFACE_H

#include "base/box.h"
#include "pixel/format.h"
#include "pixel/palette.h"

/* In the order of the words of --dither. */
enum fbs_dither { FBS_DITHER_ORDERED, FBS_DITHER_OFF, FBS_DITHER_BLUE };

/* The picture is "upright" as the canvas has it, and "stored" once it has been rotated. */
struct fbs_surface {
    uint8_t *pixels; /* any alignment */
    size_t stride;
    int width, height; /* as stored */
    int left, top;     /* where its first pixel is in the picture: 0, but for the box of a layer */
    struct fbs_layout layout;
    int rotation;                          /* 0, 90, 180 or 270, clockwise */
    enum fbs_dither dither;                /* it changes nothing where all colours can be shown */
    const struct fbs_palette *palette;     /* borrowed; if not NULL, the only colours to use */
    const struct fbs_layout *panel_layout; /* what a driver reduces `layout` to, or NULL */
    void *allocation; /* to free with it; NULL if the pixels belong to someone else */
};

enum fbs_status fbs_check_surface_size(int width, int height);

/* Describes memory that belongs to someone else: not rotated, and with ordered dithering. */
enum fbs_status fbs_surface_init(struct fbs_surface *surface, void *pixels, size_t stride,
                                 int width, int height, const struct fbs_layout *layout);

/* Gives a surface zeroed pixels of its own, and sets `allocation`. Errors: MEMORY. */
enum fbs_status fbs_surface_allocate_pixels(struct fbs_surface *surface);

/* The layout whose levels can be told apart on the screen. */
static inline const struct fbs_layout *fbs_surface_shown_layout(const struct fbs_surface *surface)
{
    return surface->panel_layout ? surface->panel_layout : &surface->layout;
}

/* Whether it has too few colours for smooth edges. */
static inline bool fbs_surface_is_small_panel(const struct fbs_surface *surface)
{
    return surface->palette || fbs_surface_shown_layout(surface)->bits < 4;
}

/* The whole picture, upright. */
struct fbs_box fbs_surface_upright_box(const struct fbs_surface *surface);

/* Where an upright box is stored. */
struct fbs_box fbs_surface_stored_box(const struct fbs_surface *surface, struct fbs_box upright);

/* Grows an upright box until it is stored in whole bytes, which can be written without a read. */
struct fbs_box fbs_surface_align_box(const struct fbs_surface *surface, struct fbs_box upright);

/* What a display shows in row `y` of the upright picture. */
void fbs_surface_read_row(const struct fbs_surface *surface, int y, fbs_color *colors);

#endif
