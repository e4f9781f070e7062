/*
 * Resolves one small polygon, as raster/resolve.h does, by testing all pairs of its sides. That has
 * few branches, so for a jagged polygon it is several times as fast as a sweep.
 */
#ifndef FBS_RASTER_RESOLVE_SMALL_H
#define FBS_RASTER_RESOLVE_SMALL_H

#include <fbscene/base.h>

#include "raster/fixed.h"

#define FBS_MAX_SMALL_POLYGON 32

/*
 * The last of the `count` points is followed by a copy of the first. `edges` has room for `count`
 * squared. Returns how many it now holds; or -1 if the outline touches itself, or a sweep would be
 * faster.
 */
int fbs_resolve_small_polygon(const struct fbs_fixed_point *points, int count, enum fbs_rule rule,
                              struct fbs_edge *edges);

#endif
