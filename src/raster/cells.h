/* Scan conversion of edge lists into cells, for the paint_cells kernel. */
#ifndef FBS_RASTER_CELLS_H
#define FBS_RASTER_CELLS_H

#include "base/watchdog.h"
#include "raster/edges.h"

/* Cells in a row for a box of this width. Narrow shapes get short rows, and stay in the cache. */
static inline ptrdiff_t fbs_cells_stride(int width)
{
    return (width + FBS_ROW_PADDING) & -FBS_ROW_PADDING;
}

/*
 * Fills in `cells` for `box`, over `storage`, which is all zeros and aligned to 64 bytes. A pixel's
 * coverage does not depend on the box. If the watchdog expires, the cells are incomplete.
 */
void fbs_cells_from_edges(struct fbs_cells *cells, uint32_t *storage, struct fbs_box box,
                          const struct fbs_edges *edges, bool crisp, struct fbs_watchdog *watchdog);

#endif
