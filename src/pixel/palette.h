/*
 * A list of opaque colours that a picture is held to, and how to match or mix any other colour
 * from them. Distances are straight lines in luma (Y), blue - Y and red - Y.
 */
#ifndef FBS_PIXEL_PALETTE_H
#define FBS_PIXEL_PALETTE_H

#include "base/error.h"

#define FBS_MAX_PALETTE_COLORS 256
#define FBS_MIX_PARTS 64

/* Zeroed, it is empty. */
struct fbs_palette {
    int count;
    struct fbs_palette_entry {
        fbs_color color;
        int32_t place[3];              /* Y, blue - Y, red - Y */
        int32_t norm;                  /* the square of that vector's length */
    } entries[FBS_MAX_PALETTE_COLORS]; /* from dark to light */
};

/* A colour that is there already is left out. Errors: ARGUMENT (not opaque), LIMIT. */
enum fbs_status fbs_palette_add(struct fbs_palette *palette, fbs_color color);

/* The index of the nearest entry. Here and below, the palette is not empty and `color` is opaque.
 */
int fbs_palette_match(const struct fbs_palette *palette, fbs_color color);

/* Indices of entries, from dark to light, whose mean is as near to `color` as the palette gets. */
void fbs_palette_mix(const struct fbs_palette *palette, fbs_color color,
                     uint8_t parts[FBS_MIX_PARTS]);

#endif
