/* Flattened contours: what passes from the flattener, through the dasher, to the stroker. */
#ifndef FBS_GEOMETRY_CONTOUR_H
#define FBS_GEOMETRY_CONTOUR_H

#include "base/memory.h"
#include "geometry/vector.h"

/*
 * On a curve, `in` and `out` are its true tangents, not the directions of the chords. So a stroke's
 * sides lie on the true offset curves, and its ends are square to the curve, however wide it is.
 */
struct fbs_node {
    struct fbs_point at;
    struct fbs_point in, out; /* unit directions of arrival and departure */
    double length;            /* to the next node */
    bool curved;              /* the way to the next node is part of a curve */
    bool round;               /* within a curve, where a cusp turns on the spot whatever the join */
};

/*
 * Neighbours differ in position. A closed contour repeats its first node last. One node is a dot.
 */
struct fbs_contour {
    struct fbs_node *nodes;
    size_t count, capacity;
    bool closed;
};

/* The next stage, which may use a contour only until it returns. */
struct fbs_contour_sink {
    enum fbs_status (*take)(void *context, const struct fbs_contour *contour);
    void *context;
};

/* Room for one more node, or NULL. */
static inline struct fbs_node *fbs_contour_extend(struct fbs_contour *contour)
{
    if (FBS_RESERVE(contour->nodes, contour->capacity, contour->count + 1) != FBS_OK)
        return NULL;
    return &contour->nodes[contour->count++];
}

#endif
