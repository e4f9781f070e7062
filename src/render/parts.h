/*
 * Outlines an item from what earlier frames have kept. Each visible cluster of its flattened shape
 * is rounded to fixed point, and the result, taken from its top left pixel, is the key of a
 * coverage mask. So text that is moved by whole pixels or recoloured finds its masks again, and so
 * does a shape that is repeated. The pixels are those that the outliner's edges would give.
 */
#ifndef FBS_RENDER_PARTS_H
#define FBS_RENDER_PARTS_H

#include "raster/mask.h"
#include "render/outliner.h"
#include "render/plane.h"
#include "render/resources.h"

/* One thread's working memory. Start it zeroed but for the first four. */
struct fbs_part_maker {
    struct fbs_outliner *outliner;
    struct fbs_resources *resources;
    const struct fbs_kernels *kernels;
    struct fbs_box canvas;

    struct fbs_fixed_point *points; /* of one cluster, laid out as in struct fbs_flat_shape */
    size_t count, capacity;
    struct fbs_plane cells;
    struct fbs_run_buffer runs;
};

/* Does what fbs_outliner_run() does, and calls that for an item that has nothing to reuse. */
enum fbs_status fbs_outline_item(struct fbs_part_maker *maker, struct fbs_item *item);

void fbs_part_maker_finish(struct fbs_part_maker *maker);

#endif
