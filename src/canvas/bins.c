#include "canvas/bins.h"

#include "canvas/painter.h"

/* Beyond one entry an item, entries take at most 64 MiB. */
#define MOST_EXTRA_ENTRIES (16 << 20)

static inline bool find_drawn_box(const struct fbs_item *item, struct fbs_box area,
                                  struct fbs_box *box)
{
    *box = fbs_box_intersect(fbs_item_box(item), area);
    return !fbs_box_is_empty(*box) && !item->mask_depth;
}

/* Leaves in starts[i + 1] how many more items bin i has than the one before; returns their sum. */
static int64_t count_entries(struct fbs_bins *bins, const struct fbs_list *list,
                             struct fbs_bands bands, struct fbs_box area, size_t slots)
{
    uint32_t *changes = bins->starts + 1;
    int64_t total = 0, cost = 0;
    struct fbs_box box;

    memset(bins->starts, 0, slots * sizeof *bins->starts);
    for (size_t i = 0; i < list->count; i++) {
        if (!find_drawn_box(&list->items[i], area, &box))
            continue;

        int first = fbs_band_of(bands, box.y0), end = fbs_band_of(bands, box.y1 - 1) + 1;

        changes[first]++;
        changes[end]--;
        total += end - first;
        cost += fbs_item_cost(&list->items[i], box);
    }
    bins->cost = cost;
    return total;
}

enum fbs_status fbs_bins_fill(struct fbs_bins *bins, const struct fbs_list *list,
                              struct fbs_bands bands, struct fbs_box area)
{
    size_t slots = (size_t)fbs_band_of(bands, area.y1 - 1) + 3;
    int64_t total;
    struct fbs_box box;

    FBS_TRY(FBS_RESERVE(bins->starts, bins->start_capacity, slots));
    for (bins->sharing = 0;; bins->sharing++, bands.bits++) {
        total = count_entries(bins, list, bands, area, slots);
        if (total <= (int64_t)list->count + MOST_EXTRA_ENTRIES)
            break;
    }
    FBS_TRY(FBS_RESERVE(bins->entries, bins->entry_capacity, (size_t)total + 1));

    /* next[i] begins at bin i's start, and ends at its end, which is where bin i + 1 starts. */
    uint32_t *next = bins->starts + 1, *entries = bins->entries, size = 0, start = 0;

    for (size_t i = 0; i + 1 < slots; i++) {
        size += next[i];
        next[i] = start;
        start += size;
    }
    for (size_t i = 0; i < list->count; i++)
        if (find_drawn_box(&list->items[i], area, &box))
            for (int bin = fbs_band_of(bands, box.y0); bin <= fbs_band_of(bands, box.y1 - 1); bin++)
                entries[next[bin]++] = (uint32_t)i;
    return FBS_OK;
}

void fbs_bins_finish(struct fbs_bins *bins)
{
    free(bins->starts);
    free(bins->entries);
}
