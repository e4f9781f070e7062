/* The midpoint line, for ends within 1e9 of the origin. */
#ifndef FBS_RASTER_LINE_H
#define FBS_RASTER_LINE_H

#include "raster/edges.h"

static inline struct fbs_box fbs_line_box(const struct fbs_edge *line)
{
    return (struct fbs_box){fbs_min(line->x0, line->x1), fbs_min(line->y0, line->y1),
                            fbs_max(line->x0, line->x1) + 1, fbs_max(line->y0, line->y1) + 1};
}

/* It runs from the end with the smaller long-axis coordinate, so either order gives its pixels. */
struct fbs_line_walk {
    int x, y;
    int left;              /* pixels still to visit, with this one */
    bool steep;            /* the long axis is y */
    int side;              /* the direction along the short axis, 1 or -1 */
    int64_t length, width; /* along the long and the short axis */
    /* Minus the decision variable, so that its sign bit says to move on the short axis too. */
    int64_t slack;
};

static inline struct fbs_line_walk fbs_line_walk_start(struct fbs_edge line)
{
    int dx = line.x1 - line.x0, dy = line.y1 - line.y0;
    int length = fbs_max(abs(dx), abs(dy)), width = fbs_min(abs(dx), abs(dy));
    bool steep = abs(dy) > abs(dx);
    /* Masks, since a branch on the direction of each line would mispredict. */
    int along = dx ^ ((dx ^ dy) & -(int)steep), backwards = along >> 31;

    return (struct fbs_line_walk){.x = line.x0 + (dx & backwards),
                                  .y = line.y0 + (dy & backwards),
                                  .left = length + 1,
                                  .steep = steep,
                                  .side = (dx ^ dy) >> 31 | 1,
                                  .length = length,
                                  .width = width,
                                  .slack = length - 2 * (int64_t)width};
}

/* Advances the decision variable; returns 1 if this step moves on the short axis, else 0. */
static inline int fbs_line_decide(struct fbs_line_walk *walk)
{
    /* A mask: the branch is unpredictable. */
    int64_t sideways = walk->slack >> 63;

    walk->slack += (2 * walk->length & sideways) - 2 * walk->width;
    walk->left--;
    return (int)-sideways;
}

static inline void fbs_line_walk_step(struct fbs_line_walk *walk)
{
    int across = fbs_line_decide(walk) * walk->side;

    walk->x += walk->steep ? across : 1;
    walk->y += walk->steep ? 1 : across;
}

/* Narrows a fresh walk to its pixels inside `box`. Shortening the line instead would move them. */
void fbs_line_walk_clip(struct fbs_line_walk *walk, struct fbs_box box);

/* Sets the line's pixels within `box` to the brush's colour. */
void fbs_plot_line(const struct fbs_brush *brush, struct fbs_box box, const struct fbs_edge *line);

/* Sets them in a mask, and widens `extents`, a span for each row of the box, to hold them. */
void fbs_mark_line(const struct fbs_brush *mask, struct fbs_box box, const struct fbs_edge *line,
                   struct fbs_span *extents);

/*
 * A line between points as pixels, cut to the guard box if it is longer. False if nothing is left.
 */
bool fbs_round_line(struct fbs_point from, struct fbs_point to, struct fbs_edge *line);

#endif
