/*
 * A shape that has been flattened, and stroked if need be, under the linear part of its transform.
 * It serves for any translation. Its contours are grouped in clusters that can share no pixel, such
 * as the words of a text, so that each can be culled, rasterized and cached alone.
 */
#ifndef FBS_RENDER_FLAT_SHAPE_H
#define FBS_RENDER_FLAT_SHAPE_H

#include "render/outliner.h"

/* A shape that would take more is not kept. */
#define FBS_MAX_FLAT_SHAPE_BYTES ((size_t)4 << 20)

/*
 * A point's place on the device is the translation, plus its contour's origin, plus the point. The
 * outliner adds these in another order, and so rounds differently; `sensitivity` bounds by how
 * much.
 */
struct fbs_flat_contour {
    struct fbs_point origin;
    struct fbs_bounds bounds; /* of its points */
    struct fbs_sensitivity sensitivity;
    uint32_t first, end; /* in `points` */
    uint32_t verb;       /* where it starts in a path */
};

struct fbs_cluster {
    struct fbs_bounds bounds; /* with the origins added */
    uint32_t first, end;      /* in `contours` */
};

struct fbs_flat_shape {
    struct fbs_object object;
    size_t bytes;
    bool too_large; /* then it has nothing */
    /* Polygons of three points or more, each after a header whose x is its count. */
    struct fbs_point *points;
    struct fbs_flat_contour *contours;
    struct fbs_cluster *clusters;
    size_t contour_count, cluster_count;
};

/* Whether an area's outline has curves to flatten, and does not depend on where it is drawn. */
bool fbs_outline_suits_flat_shape(const struct fbs_outline *outline);

/* The caller releases it. Errors: MEMORY, INTERRUPTED. */
enum fbs_status fbs_flat_shape_create(struct fbs_outliner *outliner,
                                      const struct fbs_outline *outline,
                                      struct fbs_flat_shape **shape);

/* Narrows an outline to the contours of a cluster. If it is a path, `storage` is its new one. */
void fbs_flat_shape_select(const struct fbs_flat_shape *shape, const struct fbs_cluster *cluster,
                           struct fbs_outline *outline, struct fbs_path *storage);

#endif
