#include "pixel/region.h"

static int find_overlap(const struct fbs_region *region, struct fbs_box box)
{
    for (int i = 0; i < region->count; i++)
        if (!fbs_box_is_empty(fbs_box_intersect(region->boxes[i], box)))
            return i;
    return -1;
}

/* The box that grows least by taking in `box`. */
static int find_nearest(const struct fbs_region *region, struct fbs_box box)
{
    int64_t least = INT64_MAX;
    int nearest = 0;

    for (int i = 0; i < region->count; i++) {
        int64_t growth =
            fbs_box_area(fbs_box_join(region->boxes[i], box)) - fbs_box_area(region->boxes[i]);

        if (growth < least) {
            least = growth;
            nearest = i;
        }
    }
    return nearest;
}

void fbs_region_add(struct fbs_region *region, struct fbs_box box)
{
    if (fbs_box_is_empty(box))
        return;
    /* A merged box can reach others, so go on until it stands alone and has a place. */
    for (;;) {
        int other = find_overlap(region, box);

        if (other < 0 && region->count < FBS_REGION_BOXES)
            break;
        if (other < 0)
            other = find_nearest(region, box);
        box = fbs_box_join(box, region->boxes[other]);
        region->boxes[other] = region->boxes[--region->count];
    }
    region->boxes[region->count++] = box;
}

void fbs_region_add_region(struct fbs_region *region, const struct fbs_region *other)
{
    for (int i = 0; i < other->count; i++)
        fbs_region_add(region, other->boxes[i]);
}

bool fbs_region_touches(const struct fbs_region *region, struct fbs_box box)
{
    return find_overlap(region, box) >= 0;
}
