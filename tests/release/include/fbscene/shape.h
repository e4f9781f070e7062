/* Shapes: geometry in user units, which a canvas fills, strokes or clips by. */
#ifndef FBSCENE_SHAPE_H
#define FBSCENE_SHAPE_H

#include <fbscene/base.h>

/* An outline of lines and curves. It never changes, and is freed when its last user lets go. */
struct fbs_path;

/*
 * Builds a path from `verbs`, a string of SVG command letters such as "MLCZ", and the `count`
 * numbers that those commands take, in order. No letter is implied. The caller releases it.
 * Errors: ARGUMENT, RANGE, LIMIT, MEMORY.
 */
FBS_API enum fbs_status fbs_path_create(const char *verbs, const double *numbers, size_t count,
                                        struct fbs_path **path);

/* The same from SVG path data. Errors: SYNTAX, RANGE, LIMIT, MEMORY. */
FBS_API enum fbs_status fbs_path_parse(const char *data, struct fbs_path **path);

/* Lets go of it. A canvas that has drawn it keeps it alive. */
FBS_API void fbs_path_release(struct fbs_path *path);

enum fbs_shape_kind {
    FBS_POINT = 1, /* so that a shape with no kind named is refused */
    FBS_LINE,
    FBS_POLYLINE, /* these three are open, and are never filled */
    FBS_POLYGON,
    FBS_RECT,
    FBS_CIRCLE,
    FBS_ELLIPSE,
    FBS_ARC, /* stroked, the arc; filled, the pie slice */
    FBS_PATH,
};

struct fbs_line {
    struct fbs_point from, to;
};

struct fbs_points {
    const struct fbs_point *at;
    size_t count;
};

struct fbs_rect {
    double x, y, width, height;
    double radius; /* of the corners */
};

struct fbs_circle {
    double x, y, radius;
};

struct fbs_ellipse {
    double x, y, rx, ry; /* the centre, and the radii before it is turned */
    double angle;
};

struct fbs_arc {
    double x, y, radius;
    double start, sweep; /* a negative sweep runs anticlockwise */
};

/* A shape with a negative size or radius is empty. */
struct fbs_shape {
    enum fbs_shape_kind kind;
    union {
        struct fbs_point point;
        struct fbs_line line;
        struct fbs_points points; /* FBS_POLYLINE and FBS_POLYGON */
        struct fbs_rect rect;
        struct fbs_circle circle;
        struct fbs_ellipse ellipse;
        struct fbs_arc arc;
        struct fbs_path *path;
    };
};

enum fbs_cap { FBS_CAP_BUTT, FBS_CAP_ROUND, FBS_CAP_SQUARE };
enum fbs_join { FBS_JOIN_MITER, FBS_JOIN_ROUND, FBS_JOIN_BEVEL };

/* How a stroke is outlined, in user units. All zeros is a solid hairline. */
struct fbs_pen {
    double width; /* 0 is a hairline: one pixel wide under any transform */
    enum fbs_cap cap;
    enum fbs_join join;
    double miter_limit;   /* 0 stands for 4 */
    const double *dashes; /* lengths, on then off; an odd number of them is used twice */
    size_t dash_count;
    double dash_offset; /* how far into the dashes the stroke starts */
};

#endif
