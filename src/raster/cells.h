/*
 * Scan conversion of edges into cells. A cell holds the change in coverage from the pixel on its
 * left, so the paint_cells kernel finds coverage by summing along each row.
 */
#ifndef FBS_RASTER_CELLS_H
#define FBS_RASTER_CELLS_H

#include "base/cancel.h"
#include "raster/edges.h"

/* Empty cells for `box`, over `storage`: padded rows of zeros, aligned to 64 bytes. */
void fbs_cells_init(struct fbs_cells *cells, uint32_t *storage, struct fbs_box box);

/*
 * A pixel's coverage does not depend on the box. If the cancel check expires, the cells are
 * incomplete.
 */
void fbs_cells_add_edges(struct fbs_cells *cells, const struct fbs_edges *edges,
                         const struct fbs_kernels *kernels, struct fbs_cancel_check *cancel);

#endif
