/*
 * The classic algorithms of scan conversion and clipping, apart from any canvas.
 *
 * No function keeps a pointer that it is given, or returns anything to free. Each that returns a
 * status checks its input before it calls back or changes anything.
 * A coordinate that is not finite, or lies past 1e9, gives RANGE; other bad input gives ARGUMENT.
 * A callback returns true to go on. If it returns false, the function returns INTERRUPTED.
 */
#ifndef FBSCENE_ALGORITHMS_H
#define FBSCENE_ALGORITHMS_H

#include <fbscene/shape.h>

/* Scan conversion. The point (x, y) is the centre of the pixel (x, y), as it is for hairlines. */

/* Takes `count` pixels, from (x, y) to the right. No pixel of a shape comes twice. */
struct fbs_plotter {
    bool (*plot)(int x, int y, int count, void *context);
    void *context;
};

enum fbs_line_method {
    FBS_LINE_MIDPOINT,         /* the pixels of a crisp hairline */
    FBS_LINE_MIDPOINT_TIES_UP, /* the same, but a tie takes the larger coordinate */
    FBS_LINE_DDA,              /* adds the slope at each step, and so gathers rounding errors */
    FBS_LINE_SLOPE,            /* y = m x + b, or x = m y + b if the line is steep */
};

/*
 * Plots both ends, and starts from the one with the smaller coordinate on the longer axis.
 * Errors: ARGUMENT, RANGE, INTERRUPTED.
 */
FBS_API enum fbs_status fbs_scan_line(enum fbs_line_method method, int x0, int y0, int x1, int y1,
                                      const struct fbs_plotter *plotter);

enum fbs_circle_method {
    FBS_CIRCLE_MIDPOINT,  /* the pixels of a crisp hairline, by second-order differences */
    FBS_CIRCLE_BRESENHAM, /* the same pixels, from d = 3 - 2 r */
    FBS_CIRCLE_DIRECT,    /* a square root for each column */
    FBS_CIRCLE_POLAR,     /* a sine and a cosine for each unit of arc */
};

/* Plots a circle round the origin. Errors: ARGUMENT, RANGE, INTERRUPTED. */
FBS_API enum fbs_status fbs_scan_circle(enum fbs_circle_method method, int radius,
                                        const struct fbs_plotter *plotter);

/* The tip at which the two-region midpoint algorithm starts. */
enum fbs_ellipse_method {
    FBS_ELLIPSE_FROM_SHORT_AXIS, /* the pixels of a crisp hairline: equal radii give the circle */
    FBS_ELLIPSE_FROM_X_AXIS,
    FBS_ELLIPSE_FROM_Y_AXIS,
};

/* Plots an ellipse round the origin. Errors: ARGUMENT, RANGE (past 30000), INTERRUPTED. */
FBS_API enum fbs_status fbs_scan_ellipse(enum fbs_ellipse_method method, int rx, int ry,
                                         const struct fbs_plotter *plotter);

/*
 * Fills a polygon, row by row, with an edge table and an active edge table. A pixel on an edge
 * belongs to the side of the larger x or, if the edge is level, of the larger y. Corners are
 * rounded to 1/256. Errors: ARGUMENT, RANGE (past 1e6), MEMORY, INTERRUPTED.
 */
FBS_API enum fbs_status fbs_scan_polygon(struct fbs_points polygon, enum fbs_rule rule,
                                         const struct fbs_plotter *plotter);

/*
 * Plots the pixels connected to (x, y) that have its colour (a flood fill) or, if `boundary` is not
 * NULL, that lack that colour (a boundary fill). `pixels` is `height` unpadded rows of `width`, and
 * the plotter may paint them. `connectivity` is 4 or 8.
 * Errors: ARGUMENT, LIMIT, MEMORY, INTERRUPTED.
 */
FBS_API enum fbs_status fbs_scan_region(const fbs_color *pixels, int width, int height, int x,
                                        int y, int connectivity, const fbs_color *boundary,
                                        const struct fbs_plotter *plotter);

/*
 * The share, 0 to 1, of an n x n grid of points in the pixel (x, y) for which `is_inside` is true.
 * `n` is 1 to 4096. The callback cannot interrupt. Errors: ARGUMENT, RANGE.
 */
FBS_API enum fbs_status fbs_supersample(int x, int y, int n,
                                        bool (*is_inside)(struct fbs_point point, void *context),
                                        void *context, double *coverage);

/* Clipping. A window's border is inside it. */

struct fbs_window {
    struct fbs_point min, max;
};

struct fbs_point_3d {
    double x, y, z;
};

struct fbs_window_3d {
    struct fbs_point_3d min, max;
};

struct fbs_line_3d {
    struct fbs_point_3d from, to;
};

enum fbs_line_clipper {
    FBS_CLIP_COHEN_SUTHERLAND,
    FBS_CLIP_LIANG_BARSKY,
    FBS_CLIP_SUBDIVISION, /* right to within 1e-6 units */
};

/*
 * Cuts `line` to the window, keeping its direction. If it is not `visible`, it is left alone.
 * Errors: ARGUMENT, RANGE.
 */
FBS_API enum fbs_status fbs_clip_line(enum fbs_line_clipper method, struct fbs_window window,
                                      struct fbs_line *line, bool *visible);

/* The same in space. Errors: ARGUMENT, RANGE. */
FBS_API enum fbs_status fbs_clip_line_3d(enum fbs_line_clipper method, struct fbs_window_3d window,
                                         struct fbs_line_3d *line, bool *visible);

/*
 * The same by Cyrus and Beck's algorithm, for a convex window of either orientation.
 * Errors: ARGUMENT, RANGE.
 */
FBS_API enum fbs_status fbs_clip_line_convex(struct fbs_points window, struct fbs_line *line,
                                             bool *visible);

enum fbs_polygon_clipper {
    /* Any polygon, a convex window. One piece at most, its parts joined along the border. */
    FBS_CLIP_SUTHERLAND_HODGMAN,
    /*
     * Two simple polygons: neither crosses or touches itself. Each piece is simple and has an area.
     * Decisions are exact, on coordinates rounded at the ninth digit of the largest.
     */
    FBS_CLIP_WEILER_ATHERTON,
};

/* Takes a polygon, whose corners are valid for that call only. */
struct fbs_collector {
    bool (*collect)(struct fbs_points piece, void *context);
    void *context;
};

/*
 * Gives the pieces of `polygon` that are in the window, in its orientation.
 * Errors: ARGUMENT, RANGE, MEMORY, INTERRUPTED.
 */
FBS_API enum fbs_status fbs_clip_polygon(enum fbs_polygon_clipper method, struct fbs_points window,
                                         struct fbs_points polygon,
                                         const struct fbs_collector *collector);

/*
 * Maps `window`, which must have an area, onto `viewport`. A viewport's inverted axis mirrors.
 * Errors: ARGUMENT, RANGE.
 */
FBS_API enum fbs_status fbs_window_to_viewport(struct fbs_window window, struct fbs_window viewport,
                                               struct fbs_matrix *matrix);

/* Predicates, for finite coordinates. Clockwise is as seen on screen, with y down. */

/* Clockwise turns round `point`. One on an edge is placed as fbs_scan_polygon() places it. */
FBS_API int fbs_polygon_winding(struct fbs_points polygon, struct fbs_point point);

/* Whether that winding number is inside by `rule`. */
FBS_API bool fbs_polygon_contains(struct fbs_points polygon, enum fbs_rule rule,
                                  struct fbs_point point);

/* The sign of the area: 1 for clockwise, -1 for anticlockwise, 0 for none. */
FBS_API int fbs_polygon_orientation(struct fbs_points polygon);

/* It must have an area and go round once. Corners may repeat, or lie in line but for rounding. */
FBS_API bool fbs_polygon_is_convex(struct fbs_points polygon);

#endif
