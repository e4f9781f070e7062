/* Flattened contours: what passes from the flattener, through the dasher, to the stroker. */
#ifndef FBS_GEOMETRY_CONTOUR_H
#define FBS_GEOMETRY_CONTOUR_H

#include "base/memory.h"
#include "geometry/vector.h"

/* A contour then takes at most 306 MiB. */
#define FBS_MAX_CONTOUR_NODES 5000000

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

/* Adds a node for the caller to fill in. Errors: LIMIT, MEMORY. */
static inline enum fbs_status fbs_contour_extend(struct fbs_contour *contour,
                                                 struct fbs_node **node)
{
    if (contour->count == FBS_MAX_CONTOUR_NODES)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "a flattened contour is over the limit of 5 million points");
    FBS_TRY(FBS_RESERVE(contour->nodes, contour->capacity, contour->count + 1));
    *node = &contour->nodes[contour->count++];
    return FBS_OK;
}

#endif
