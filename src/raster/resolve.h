/*
 * Finds the true boundary of an area whose outline crosses, overlaps or abuts itself.
 *
 * Cells add up signed areas. That gives a pixel's coverage only if the winding number takes just
 * two neighbouring values within it. So the fill rule is applied first: a sweep keeps those parts
 * of edges that have the area on one side only, and turns them so that the winding number is 0 or 1
 * everywhere. An edge that meets no other comes out whole, or not at all, which changes none of its
 * pixels.
 */
#ifndef FBS_RASTER_RESOLVE_H
#define FBS_RASTER_RESOLVE_H

#include "base/box.h"
#include "base/cancel.h"
#include "base/memory.h"
#include "raster/fixed.h"

/* Beyond this many points, or about this many steps of the sweep, edges are passed on as they are.
 */
#define FBS_MAX_RESOLVED_POINTS 1000000
#define FBS_MAX_SWEEP_STEPS 20000000

struct fbs_edge_sink {
    enum fbs_status (*take)(void *context, const struct fbs_edge *edges, size_t count);
    void *context;
};

/* Its storage is reused from shape to shape. Start it zeroed. */
struct fbs_resolver {
    struct fbs_fixed_point *points;
    struct fbs_resolver_polygon *polygons;
    struct fbs_fixed_point *vertices; /* of the chains, each from the top down */
    struct fbs_chain *chains, **active;
    struct fbs_edge *edges; /* that wait for the sink */
    size_t point_count, polygon_count, edge_count;
    size_t point_capacity, polygon_capacity, vertex_capacity, chain_capacity, active_capacity,
        edge_capacity;
};

/* Adds a closed polygon, and gives room for the caller to put its points in. */
enum fbs_status fbs_resolver_add(struct fbs_resolver *resolver, size_t count,
                                 struct fbs_fixed_point **points);

/*
 * Turns the polygons into edges, none of them level, and forgets them. With `as_is` it only lists
 * their sides. Moving all points alike moves the result alike. Errors: MEMORY, INTERRUPTED, or the
 * sink's.
 */
enum fbs_status fbs_resolver_run(struct fbs_resolver *resolver, enum fbs_rule rule, bool as_is,
                                 const struct fbs_edge_sink *sink, struct fbs_cancel_check *cancel);

void fbs_resolver_finish(struct fbs_resolver *resolver);

#endif
