/*
 * The picture as a terminal is to show it: centred, and enlarged by whole pixels or reduced by
 * area. It knows which character cells differ from what was last sent.
 */
#ifndef FBS_TERMINAL_VIEW_H
#define FBS_TERMINAL_VIEW_H

#include "pixel/region.h"
#include "pixel/surface.h"

/* A dot is the least that the terminal can colour: a pixel, or half a cell. */
struct fbs_view_area {
    int width, height;           /* in dots */
    int cell_width, cell_height; /* the same */
};

/* Zeroed, it is empty. */
struct fbs_view {
    struct fbs_view_area area;
    int source_width, source_height; /* of the upright picture */
    int width, height;               /* in dots */
    int column, row;                 /* of its top left cell, from 0 */
    int columns, rows;               /* the last of each may be partly covered */
    uint32_t *dots;                  /* 0xRRGGBB */
    bool *changed;                   /* for each cell */
    fbs_color *source_row;
    uint32_t *sums; /* for each channel of each pixel of a source row */
};

/* Every cell starts black and changed. It needs finishing even after a failure. Errors: MEMORY. */
enum fbs_status fbs_view_init(struct fbs_view *view, struct fbs_view_area area,
                              struct fbs_box picture);
void fbs_view_finish(struct fbs_view *view);

/* Takes in an upright box of a surface that has the picture's size. */
void fbs_view_update(struct fbs_view *view, const struct fbs_surface *surface, struct fbs_box box);

/* The dots of a box of the view's cells. */
struct fbs_box fbs_view_dots(const struct fbs_view *view, struct fbs_box cells);

#endif
