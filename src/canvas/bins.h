/* The items of each band, so that a band does not look at the whole list. */
#ifndef FBS_CANVAS_BINS_H
#define FBS_CANVAS_BINS_H

#include "canvas/list.h"

/* Band i starts at row (i << bits) - lead, and the first is cut short at row 0. */
struct fbs_bands {
    int bits, lead;
};

static inline int fbs_band_of(struct fbs_bands bands, int y)
{
    return (y + bands.lead) >> bands.bits;
}

/* The part of `box` in band `index`. */
static inline struct fbs_box fbs_band_part(struct fbs_bands bands, int index, struct fbs_box box)
{
    int top = (index << bands.bits) - bands.lead;

    return fbs_box_intersect(box, (struct fbs_box){box.x0, top, box.x1, top + (1 << bands.bits)});
}

/* A zeroed one is ready. */
struct fbs_bins {
    int sharing; /* 2^sharing bands have one bin, where tall items would make too many entries */
    uint32_t *starts;  /* bin i is entries[starts[i]] up to entries[starts[i + 1]] */
    uint32_t *entries; /* positions in the list, rising */
    size_t start_capacity, entry_capacity;
    int64_t cost; /* of drawing them all, by fbs_item_cost() */
};

/* Sorts the items that touch `area`. Masks are left out. */
enum fbs_status fbs_bins_fill(struct fbs_bins *bins, const struct fbs_list *list,
                              struct fbs_bands bands, struct fbs_box area);

void fbs_bins_finish(struct fbs_bins *bins);

#endif
