/*
 * A pixel is unchanged if the same items touch it, in the same order. So any common subsequence of
 * the two lists may be left alone, and a longer one only makes the damage smaller.
 */
#include "render/damage.h"

#include "base/hash.h"
#include "geometry/path.h"

/* How far ahead to look for where the lists agree again, after an insertion or a removal. */
#define LOOKAHEAD 64

#define HASH(hash, value) fbs_hash_bytes(hash, &(value), sizeof(value))

static uint64_t hash_shape(uint64_t hash, const struct fbs_shape *shape)
{
    hash = fbs_hash_word(hash, shape->kind);
    switch (shape->kind) {
    case FBS_POINT:
        return HASH(hash, shape->point);
    case FBS_LINE:
        return HASH(hash, shape->line);
    case FBS_RECT:
        return HASH(hash, shape->rect);
    case FBS_CIRCLE:
        return HASH(hash, shape->circle);
    case FBS_ELLIPSE:
        return HASH(hash, shape->ellipse);
    case FBS_ARC:
        return HASH(hash, shape->arc);
    case FBS_PATH:
        return fbs_hash_word(hash, shape->path->object.hash);
    default:
        return fbs_hash_bytes(hash, shape->points.at,
                              shape->points.count * sizeof(struct fbs_point));
    }
}

static uint64_t hash_outline(uint64_t hash, const struct fbs_outline *outline)
{
    const struct fbs_pen *pen = outline->pen;

    hash = fbs_hash_word(hash, outline->placement << 1 | outline->crisp);
    hash = hash_shape(HASH(hash, *outline->matrix), &outline->shape);
    if (!pen)
        return hash;

    double numbers[] = {pen->width, pen->cap, pen->join, pen->miter_limit, pen->dash_offset};

    return fbs_hash_bytes(HASH(hash, numbers), pen->dashes, pen->dash_count * sizeof(double));
}

static uint64_t hash_geometry(uint64_t hash, const struct fbs_item *item)
{
    const struct fbs_flood_seed *seed = &item->flood;

    switch (item->kind) {
    case FBS_ITEM_RECT:
        return HASH(hash, item->rect);
    case FBS_ITEM_OVAL:
        return HASH(hash, item->oval);
    case FBS_ITEM_CRISP_RING:
        return HASH(hash, *item->ring);
    case FBS_ITEM_HAIRLINE_ELLIPSE:
        return HASH(hash, item->ellipse);
    case FBS_ITEM_HAIRLINE:
        return HASH(hash, item->line);
    case FBS_ITEM_FLOOD:
        return HASH(hash,
                    ((int64_t[]){seed->x, seed->y, seed->boundary, seed->bounded, seed->diagonal}));
    default:
        return hash_outline(hash, item->outline);
    }
}

/* `earlier` holds the digests of the items before it, its mask among them. */
static struct fbs_digest digest_item(const struct fbs_item *item, const struct fbs_digest *earlier)
{
    struct fbs_box box = fbs_item_limit(item);
    uint64_t words[] = {
        item->kind | item->mode << 8 | item->rule << 16 | (uint64_t)item->mask_depth << 24,
        (uint64_t)item->color << 32 | item->opacity, item->shading ? item->shading->hash : 0,
        item->clip ? earlier[item->clip - 1].hash : 0};
    uint64_t hash = hash_geometry(HASH(HASH(0, box), words), item);

    /* A mask shows only through the items that use it. */
    return (struct fbs_digest){hash, item->mask_depth ? (struct fbs_box){0} : box};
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
    mark_damaged(old, 1, damage);
    mark_damaged(new, 1, damage);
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
    for (new->count = 0; new->count < list->count; new->count++)
        new->at[new->count] = digest_item(&list->items[new->count], new->at);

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
}
