#include "render/bins.h"

#include "render/painter.h"

/* Beyond one entry an item: 32 MiB of them. */
#define MOST_EXTRA_ENTRIES (8 << 20)

/* Adds nothing unless `wanted`. That is unpredictable for an item's last band, so it is no branch.
 */
static inline enum fbs_status add_entry(struct fbs_bin *bin, size_t index, bool wanted)
{
    FBS_TRY(FBS_RESERVE(bin->entries, bin->capacity, bin->count + 1));
    bin->entries[bin->count] = (uint32_t)index;
    bin->count += wanted;
    return FBS_OK;
}

/* Stops, with `fits` false, once there are too many entries. */
static enum fbs_status sort_items(struct fbs_bins *bins, const struct fbs_list *list,
                                  struct fbs_bands bands, struct fbs_box area, bool *fits)
{
    const struct fbs_item *items = list->items;
    struct fbs_bin *at = bins->at;
    size_t last_occluder =
        list->occluder_count ? list->occluders[list->occluder_count - 1].position : 0;
    int64_t extra = 0, cost = 0;

    for (size_t i = 0; i < bins->count; i++)
        at[i].count = 0;
    for (size_t i = 0, count = list->count; i < count && extra <= MOST_EXTRA_ENTRIES; i++) {
        struct fbs_box box = fbs_box_intersect(fbs_item_box(&items[i]), area);
        int first = fbs_band_of(bands, box.y0), last = fbs_band_of(bands, box.y1 - 1);

        if (fbs_box_is_empty(box) || items[i].mask_depth ||
            (i < last_occluder && fbs_list_hides(list, i)))
            continue;
        FBS_TRY(add_entry(&at[first], i, true));
        FBS_TRY(add_entry(&at[last], i, last > first));
        for (int bin = first + 1; bin < last; bin++)
            FBS_TRY(add_entry(&at[bin], i, true));
        extra += last - first;
        cost += fbs_item_cost(&items[i], box);
    }
    bins->cost = cost;
    *fits = extra <= MOST_EXTRA_ENTRIES;
    return FBS_OK;
}

enum fbs_status fbs_bins_fill(struct fbs_bins *bins, const struct fbs_list *list,
                              struct fbs_bands bands, struct fbs_box area)
{
    size_t needed = (size_t)fbs_band_of(bands, area.y1 - 1) + 1;

    FBS_TRY(FBS_RESERVE(bins->at, bins->capacity, needed));
    while (bins->count < needed)
        bins->at[bins->count++] = (struct fbs_bin){0};
    for (bins->sharing = 0;; bins->sharing++, bands.bits++) {
        bool fits;

        FBS_TRY(sort_items(bins, list, bands, area, &fits));
        if (fits)
            return FBS_OK;
    }
}

size_t fbs_bin_count_before(const struct fbs_bin *bin, size_t index)
{
    size_t low = 0, high = bin->count;

    while (low < high) {
        size_t middle = (low + high) / 2;

        if (bin->entries[middle] < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void fbs_bins_finish(struct fbs_bins *bins)
{
    for (size_t i = 0; i < bins->count; i++)
        free(bins->at[i].entries);
    free(bins->at);
}
