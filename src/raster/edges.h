/* Edge lists: a shape's visible outline in fixed point, built once and read by each band. */
#ifndef FBS_RASTER_EDGES_H
#define FBS_RASTER_EDGES_H

#include "base/arena.h"
#include "base/quota.h"
#include "geometry/point_list.h"
#include "kernels/kernels.h"
#include "raster/resolve.h"

#define FBS_EDGE_GROUP_SIZE 32

/* A frame's edges then take at most 610 MiB. */
#define FBS_MAX_EDGES 40000000

/*
 * Polygons are cut to a fixed guard box, 2^29 fixed-point units each way, so that a product of two
 * differences fits 64 bits. Fewer bits of fraction buy the range in which crisp fills are exact.
 */
#define FBS_GUARD_BITS 29
#define FBS_FAR_FRACTION_BITS 8

/* Rounds half up. The bias makes the value positive, where truncating is rounding down. */
#define FBS_ROUNDING_BIAS ((1 << FBS_GUARD_BITS) + 0.5)

static inline int32_t fbs_to_fixed(double value, double unit)
{
    return (int32_t)(value * unit + FBS_ROUNDING_BIAS) - (1 << FBS_GUARD_BITS);
}

/*
 * Edges that follow one another lie close together, so a band can skip most groups of a long path.
 */
struct fbs_edge_group {
    const struct fbs_edge_group *next;
    int16_t top, bottom; /* the rows that it may touch */
    int32_t left, right; /* the first column and the last, in view or not */
    int count;
    struct fbs_edge edges[];
};

struct fbs_edges {
    const struct fbs_edge_group *groups;
    int fraction_bits; /* 0 for crisp hairlines, whose ends are pixels */
    bool crisp;
};

struct fbs_edge_builder {
    struct fbs_arena *arena;
    struct fbs_quota_counter *counter; /* for the edges that are stored */
    struct fbs_point_list spare;       /* reusable storage; free its points when done */
    struct fbs_resolver resolver;      /* the same; finish it when done */
    struct fbs_cancel_check *cancel;

    bool resolving; /* polygons wait in the resolver until the end */
    enum fbs_rule rule;
    struct fbs_edges edges;
    struct fbs_box view;
    struct fbs_box extent; /* of all that was added, in fixed point, with its far sides included */
    int count;
    struct fbs_edge waiting[FBS_EDGE_GROUP_SIZE];
};

/* Starts a list that will be drawn only inside `view`. */
void fbs_edges_begin(struct fbs_edge_builder *builder, struct fbs_box view, int fraction_bits,
                     bool crisp);

/* Makes the list exact where its polygons meet; see raster/resolve.h. Call it before adding any. */
void fbs_edges_resolve(struct fbs_edge_builder *builder, enum fbs_rule rule);

/* A closed polygon in device coordinates, which may be changed. */
enum fbs_status fbs_edges_add_polygon(struct fbs_edge_builder *builder,
                                      struct fbs_point_list *polygon);

/* The same in fixed point, moved by `shift`. It must then be within `extent` and the guard box. */
enum fbs_status fbs_edges_add_fixed_polygon(struct fbs_edge_builder *builder,
                                            const struct fbs_fixed_point *points, size_t count,
                                            struct fbs_fixed_point shift, struct fbs_box extent);

enum fbs_status fbs_edges_add_hairline(struct fbs_edge_builder *builder, struct fbs_edge line);

/* Also gives the pixels of the view that the edges can affect. */
enum fbs_status fbs_edges_end(struct fbs_edge_builder *builder, struct fbs_edges *edges,
                              struct fbs_box *box);

#endif
