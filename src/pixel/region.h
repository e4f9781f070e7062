/* A set of pixels to repaint, as a few boxes that may cover more than was added. */
#ifndef FBS_PIXEL_REGION_H
#define FBS_PIXEL_REGION_H

#include "base/box.h"

#define FBS_REGION_BOXES 16

/* The boxes are not empty and do not overlap. A zeroed region is empty. */
struct fbs_region {
    int count;
    struct fbs_box boxes[FBS_REGION_BOXES];
};

void fbs_region_add(struct fbs_region *region, struct fbs_box box);
void fbs_region_add_region(struct fbs_region *region, const struct fbs_region *other);

bool fbs_region_touches(const struct fbs_region *region, struct fbs_box box);

#endif
