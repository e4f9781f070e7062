/* The midpoint circle and ellipse, a pixel at a time, clockwise from (0, radius) with y up. */
#ifndef FBS_RASTER_ELLIPSE_WALK_H
#define FBS_RASTER_ELLIPSE_WALK_H

#include "base/math.h"

/* One octant, by second-order differences. It is done once x passes y. */
struct fbs_circle_walk {
    int x, y;
    int64_t decision;           /* unless negative, the next step goes down too */
    int64_t straight, diagonal; /* what each kind of step would add to it */
};

static inline struct fbs_circle_walk fbs_circle_walk_start(int radius)
{
    return (struct fbs_circle_walk){0, radius, 1 - (int64_t)radius, 3, 5 - 2 * (int64_t)radius};
}

static inline void fbs_circle_walk_step(struct fbs_circle_walk *walk)
{
    int64_t down = ~(walk->decision >> 63); /* a mask: the branch is unpredictable */

    walk->decision += walk->straight + ((walk->diagonal - walk->straight) & down);
    walk->straight += 2;
    walk->diagonal += 2 + (2 & down);
    walk->x++;
    walk->y += (int)down;
}

/* The decision variable fits 64 bits up to this radius. */
#define FBS_ELLIPSE_WALK_GREATEST_RADIUS 30000

/* One quadrant. In region 1 every step goes right; in region 2 every step goes down. */
struct fbs_ellipse_walk {
    int x, y;
    int64_t a2, b2;                 /* the squares of the radii along x and y */
    int64_t decision;               /* four times b2 x^2 + a2 y^2 - a2 b2, at the next midpoint */
    int64_t gradient_x, gradient_y; /* of that, at the pixel: 8 b2 x and 8 a2 y */
};

static inline struct fbs_ellipse_walk fbs_ellipse_walk_start(int a, int b)
{
    int64_t a2 = (int64_t)a * a, b2 = (int64_t)b * b;

    return (struct fbs_ellipse_walk){0, b, a2, b2, 4 * b2 - 4 * a2 * b + a2, 0, 8 * a2 * b};
}

static inline bool fbs_ellipse_walk_in_region1(const struct fbs_ellipse_walk *walk)
{
    return walk->gradient_x < walk->gradient_y;
}

static inline void fbs_ellipse_walk_step_right(struct fbs_ellipse_walk *walk)
{
    int64_t down = ~(walk->decision >> 63);

    walk->x++;
    walk->y += (int)down;
    walk->gradient_x += 8 * walk->b2;
    walk->decision += walk->gradient_x + 4 * walk->b2 - ((walk->gradient_y - 8 * walk->a2) & down);
    walk->gradient_y -= 8 * walk->a2 & down;
}

/* The midpoint moves from (x + 1, y - 1/2) to (x + 1/2, y - 1). */
static inline void fbs_ellipse_walk_enter_region2(struct fbs_ellipse_walk *walk)
{
    walk->decision -= walk->b2 * (4 * walk->x + 3) + walk->a2 * (4 * walk->y - 3);
}

/* Until y is 0. A thin ellipse is then still short of its tip, and goes on along the axis. */
static inline void fbs_ellipse_walk_step_down(struct fbs_ellipse_walk *walk)
{
    int64_t right = (walk->decision - 1) >> 63;

    walk->y--;
    walk->x -= (int)right;
    walk->gradient_y -= 8 * walk->a2;
    walk->decision += ((walk->gradient_x + 8 * walk->b2) & right) - walk->gradient_y + 4 * walk->a2;
    walk->gradient_x += 8 * walk->b2 & right;
}

#endif
