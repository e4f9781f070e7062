/*
 * A bar is a large, upright, filled rectangle, which may be rounded. When one only changes its
 * size, as a progress bar does, the damage is a strip at each side that moved.
 */
#ifndef FBS_RENDER_BAR_H
#define FBS_RENDER_BAR_H

#include "canvas/list.h"
#include "geometry/bounds.h"
#include "pixel/region.h"

/* In pixels. Anything smaller is repainted in about the time that comparing it takes. */
#define FBS_LEAST_BAR_AREA 1024

struct fbs_bar {
    uint64_t hash;           /* of all that decides its pixels, but for `sides` and `box` */
    struct fbs_bounds sides; /* compared, and never measured: the units depend on `hash` */
    struct fbs_box box;
    struct fbs_box inner; /* a side has no effect on the pixels within the same side of this */
};

/* False if the item is no bar. `clip` is the hash of its mask. */
bool fbs_bar_from_item(const struct fbs_item *item, uint64_t clip, struct fbs_bar *bar);

/* Adds the pixels in which two bars with the same hash can differ. */
void fbs_bar_add_difference(const struct fbs_bar *a, const struct fbs_bar *b,
                            struct fbs_region *damage);

#endif
