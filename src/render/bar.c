#include "render/bar.h"

#include "base/hash.h"
#include "canvas/measure.h"
#include "geometry/flatten.h"

static bool is_rounded_bar(const struct fbs_item *item)
{
    if (item->kind != FBS_ITEM_AREA)
        return false;

    const struct fbs_outline *outline = item->outline;
    const struct fbs_matrix *m = outline->matrix;

    return outline->shape.kind == FBS_RECT && !outline->pen && !outline->far &&
           outline->placement == FBS_PLACE_AS_IS && m->a > 0 && m->b == 0 && m->c == 0 && m->d > 0;
}

/* A corner's points depend only on its centre, the radius and the matrix. */
static void describe_rounded(const struct fbs_outline *outline, struct fbs_bar *bar)
{
    double radius = fbs_rect_radius(&outline->shape.rect);

    bar->sides = fbs_rect_corner_centers(&outline->shape.rect);
    bar->hash =
        FBS_HASH(FBS_HASH(fbs_hash_word(bar->hash, outline->crisp), radius), *outline->matrix);

    struct fbs_bounds centers = fbs_map_bounds(outline->matrix, bar->sides);

    /* With a pixel to spare, for rounding. A clip may hide a side, and then it is the clip's. */
    bar->inner = (struct fbs_box){fbs_max(fbs_ceil(centers.x0) + 1, bar->box.x0),
                                  fbs_max(fbs_ceil(centers.y0) + 1, bar->box.y0),
                                  fbs_min(fbs_ceil(centers.x1) - 2, bar->box.x1),
                                  fbs_min(fbs_ceil(centers.y1) - 2, bar->box.y1)};
}

bool fbs_bar_from_item(const struct fbs_item *item, uint64_t clip, struct fbs_bar *bar)
{
    const struct fbs_shading *shading = item->shading;

    /* A layer is placed by its item's box, and the copy mode looks at all four sides. */
    if (item->mask_depth || item->mode != FBS_MODE_OVER ||
        (shading && shading->kind != FBS_SHADE_GRADIENT) ||
        (item->kind != FBS_ITEM_RECT && !is_rounded_bar(item)))
        return false;

    uint64_t words[] = {item->kind, item->color, item->opacity, shading ? shading->hash : 0, clip};

    bar->hash = FBS_HASH(0, words);
    bar->box = fbs_item_limit(item);
    if (item->kind == FBS_ITEM_AREA) {
        describe_rounded(item->outline, bar);
    } else {
        bar->sides = (struct fbs_bounds){item->rect.left, item->rect.top, item->rect.right,
                                         item->rect.bottom};
        bar->inner = fbs_rect_inner_box(&item->rect);
    }
    return true;
}

void fbs_bar_add_difference(const struct fbs_bar *a, const struct fbs_bar *b,
                            struct fbs_region *damage)
{
    struct fbs_box both = fbs_box_join(a->box, b->box);
    const struct {
        bool moved;
        struct fbs_box strip;
    } sides[] = {
        {a->sides.x0 != b->sides.x0 || a->box.x0 != b->box.x0,
         {both.x0, both.y0, fbs_max(a->inner.x0, b->inner.x0), both.y1}},
        {a->sides.y0 != b->sides.y0 || a->box.y0 != b->box.y0,
         {both.x0, both.y0, both.x1, fbs_max(a->inner.y0, b->inner.y0)}},
        {a->sides.x1 != b->sides.x1 || a->box.x1 != b->box.x1,
         {fbs_min(a->inner.x1, b->inner.x1), both.y0, both.x1, both.y1}},
        {a->sides.y1 != b->sides.y1 || a->box.y1 != b->box.y1,
         {both.x0, fbs_min(a->inner.y1, b->inner.y1), both.x1, both.y1}},
    };

    /* A bar that has jumped leaves the pixels between its two places alone. */
    for (size_t i = 0; i < FBS_COUNT(sides); i++) {
        if (sides[i].moved) {
            fbs_region_add(damage, fbs_box_intersect(sides[i].strip, a->box));
            fbs_region_add(damage, fbs_box_intersect(sides[i].strip, b->box));
        }
    }
}
