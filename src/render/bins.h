/* Sorts the items of a display list by the bands of rows that they touch. */
#ifndef FBS_RENDER_BINS_H
#define FBS_RENDER_BINS_H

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

struct fbs_bin {
    uint32_t *entries; /* positions in the list, rising */
    size_t count, capacity;
};

/* A zeroed one is ready. */
struct fbs_bins {
    struct fbs_bin *at;
    size_t count, capacity;
    int sharing;  /* 2^sharing bands have one bin, where tall items would make too many entries */
    int64_t cost; /* of drawing them all, by fbs_item_cost() */
};

static inline const struct fbs_bin *fbs_bins_find(const struct fbs_bins *bins, int band)
{
    return &bins->at[band >> bins->sharing];
}

/* How many of a bin's items come before position `index` of the list. */
size_t fbs_bin_count_before(const struct fbs_bin *bin, size_t index);

/* Sorts the items that touch `area`. Masks are left out, and so is what an occluder hides. */
enum fbs_status fbs_bins_fill(struct fbs_bins *bins, const struct fbs_list *list,
                              struct fbs_bands bands, struct fbs_box area);

void fbs_bins_finish(struct fbs_bins *bins);

#endif
