/*
 * A pixel is unchanged if the same items touch it, in the same order. So any common subsequence of
 * the two lists may be left alone, and a longer one only makes the damage smaller.
 */
#include "render/damage.h"

/* How far ahead to look for where the lists agree again, after an insertion or a removal. */
#define LOOKAHEAD 64

/* The items before it have their digests, its mask among them. */
static enum fbs_status add_digest(struct fbs_digests *digests, const struct fbs_item *item)
{
    uint64_t clip = item->clip ? digests->at[item->clip - 1].hash : 0;
    struct fbs_digest *digest = &digests->at[digests->count++];
    struct fbs_bar bar;

    /* A mask shows only through the items that use it. */
    *digest =
        (struct fbs_digest){fbs_item_hash(item, clip),
                            item->mask_depth ? (struct fbs_box){0} : fbs_item_limit(item), NULL};
    if (fbs_box_area(digest->box) < FBS_LEAST_BAR_AREA || !fbs_bar_from_item(item, clip, &bar))
        return FBS_OK;
    digest->bar = fbs_arena_copy(&digests->bars, &bar, sizeof bar);
    return digest->bar ? FBS_OK : FBS_ERROR_MEMORY;
}

/* The items of a list that are yet to be matched. */
struct range {
    const struct fbs_digest *first, *end;
};

static void mark_damaged(struct range *range, ptrdiff_t count, struct fbs_region *damage)
{
    for (; count > 0; count--)
        fbs_region_add(damage, range->first++->box);
}

static bool agree(struct range a, ptrdiff_t a_skip, struct range b, ptrdiff_t b_skip)
{
    return a_skip < a.end - a.first && b_skip < b.end - b.first &&
           a.first[a_skip].hash == b.first[b_skip].hash;
}

/* The first items differ. Gives up the few that bring the lists into step, or else those two. */
static void resynchronize(struct range *old, struct range *new, struct fbs_region *damage)
{
    for (ptrdiff_t skip = 1; skip <= LOOKAHEAD && !agree(*old, skip, *new, skip); skip++) {
        struct range *longer = agree(*old, skip, *new, 0)   ? old
                               : agree(*old, 0, *new, skip) ? new
                                                            : NULL;

        if (longer) {
            mark_damaged(longer, skip, damage);
            return;
        }
    }
    if (old->first->bar && new->first->bar && old->first->bar->hash == new->first->bar->hash) {
        fbs_bar_add_difference(old->first++->bar, new->first++->bar, damage);
    } else {
        mark_damaged(old, 1, damage);
        mark_damaged(new, 1, damage);
    }
}

static void find_differences(struct range old, struct range new, struct fbs_region *damage)
{
    while (old.first < old.end && new.first < new.end && old.end[-1].hash == new.end[-1].hash) {
        old.end--;
        new.end--;
    }
    while (old.first < old.end && new.first < new.end) {
        if (agree(old, 0, new, 0)) {
            old.first++;
            new.first++;
        } else {
            resynchronize(&old, &new, damage);
        }
    }
    mark_damaged(&old, old.end - old.first, damage);
    mark_damaged(&new, new.end - new.first, damage);
}

enum fbs_status fbs_history_compare(struct fbs_history *history, const struct fbs_list *list,
                                    struct fbs_box frame, struct fbs_region *damage)
{
    struct fbs_digests old = history->last, *new = &history->spare;
    struct fbs_region changed = {0};

    FBS_TRY(FBS_RESERVE(new->at, new->capacity, list->count + 1));
    fbs_arena_reset(&new->bars);
    for (new->count = 0; new->count < list->count;)
        FBS_TRY(add_digest(new, &list->items[new->count]));

    if (history->known && history->background == list->background)
        find_differences((struct range){old.at, old.at + old.count},
                         (struct range){new->at, new->at + new->count}, &changed);
    else
        fbs_region_add(&changed, frame);
    /* Any change may open or close a flood's way. */
    if (list->has_flood && changed.count > 0)
        fbs_region_add(&changed, frame);
    fbs_region_add_region(damage, &changed);
    *history = (struct fbs_history){true, list->background, *new, old};
    return FBS_OK;
}

void fbs_history_finish(struct fbs_history *history)
{
    free(history->last.at);
    free(history->spare.at);
    fbs_arena_finish(&history->last.bars);
    fbs_arena_finish(&history->spare.bars);
}
