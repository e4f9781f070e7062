/*
 * The winding number on one side of the outline changes only where the outline crosses itself. So a
 * walk from the topmost point, where it is known, finds which stretches bound the area.
 */
#include "raster/resolve_small.h"

#include "base/math.h"

/* A sweep takes about as long for each chain as this many tests of a point against a side. */
#define TESTS_PER_CHAIN 64

struct polygon {
    const struct fbs_fixed_point *points;
    int count;
    uint32_t
        crossed[FBS_MAX_SMALL_POLYGON]; /* for each side, a bit for each side that crosses it */
};

struct crossing {
    double along; /* from 0 to 1 */
    struct fbs_fixed_point at;
    int change; /* of the winding number */
};

/* Twice the area between a side and a point: positive if the point is to its right, as it is
 * walked. */
static inline int64_t find_side(const struct fbs_fixed_point *side, struct fbs_fixed_point point)
{
    return (int64_t)(side[1].x - side->x) * (point.y - side->y) -
           (int64_t)(side[1].y - side->y) * (point.x - side->x);
}

/* Whether a point other than its own two lies on side `i`. */
static bool is_touched(const struct polygon *polygon, int i)
{
    const struct fbs_fixed_point *a = &polygon->points[i], *b = a + 1;
    int touches = 0;

    for (const struct fbs_fixed_point *p = polygon->points; p < polygon->points + polygon->count;
         p++)
        touches +=
            (find_side(a, *p) == 0) &
            ((int64_t)(p->x - a->x) * (p->x - b->x) + (int64_t)(p->y - a->y) * (p->y - b->y) <= 0);
    return touches != 2;
}

/* False if a point lies on a side that it does not end. */
static bool find_crossed(struct polygon *polygon)
{
    const struct fbs_fixed_point *points = polygon->points;
    int count = polygon->count;
    uint32_t straddled[FBS_MAX_SMALL_POLYGON], all = UINT32_MAX >> (32 - count);

    for (int i = 0; i < count; i++) {
        uint64_t negative = 0, near = UINT64_C(7) << (i ? i - 1 : count - 1);
        int zeros = 0;

#pragma GCC unroll 2
        for (int j = count; j-- > 0;) {
            int64_t side = find_side(&points[i], points[j]);

            negative = 2 * negative + ((uint64_t)side >> 63);
            zeros += side == 0;
        }
        if (zeros != 2 && is_touched(polygon, i))
            return false;
        negative |= (negative & 1) << count;
        straddled[i] = (uint32_t)((negative ^ negative >> 1) & ~(near | near >> count)) & all;
        polygon->crossed[i] = 0;
    }
    for (int i = 0; i < count; i++)
        for (uint32_t rest = straddled[i]; rest; rest &= rest - 1)
            polygon->crossed[__builtin_ctz(rest)] |= UINT32_C(1) << i;
    for (int i = 0; i < count; i++)
        polygon->crossed[i] &= straddled[i];
    return true;
}

/* From 0 to 1, how far along `side` the line of `other` is. */
static inline double find_share(const struct fbs_fixed_point *side,
                                const struct fbs_fixed_point *other)
{
    double before = (double)find_side(other, side[0]);

    return before / (before - (double)find_side(other, side[1]));
}

/* Lists them in order along side `i`. Both sides of a crossing get the very same point. */
static int list_crossings(const struct polygon *polygon, int i, struct crossing *crossings)
{
    const struct fbs_fixed_point *points = polygon->points;
    int count = 0;

    for (uint32_t rest = polygon->crossed[i]; rest; rest &= rest - 1) {
        int j = __builtin_ctz(rest), place = count++;
        const struct fbs_fixed_point *first = &points[fbs_min(i, j)];
        double share = find_share(first, &points[fbs_max(i, j)]);
        struct crossing crossing = {find_share(&points[i], &points[j]),
                                    {first->x + (int)(share * (first[1].x - first->x)),
                                     first->y + (int)(share * (first[1].y - first->y))},
                                    find_side(&points[j], points[i]) < 0 ? 1 : -1};

        for (; place > 0 && crossings[place - 1].along > crossing.along; place--)
            crossings[place] = crossings[place - 1];
        crossings[place] = crossing;
    }
    return count;
}

/* Adds a stretch of the outline if it bounds the area. `winding` is the number on its left. */
static inline int add_stretch(struct fbs_edge *edge, struct fbs_fixed_point from,
                              struct fbs_fixed_point to, int winding, int bits)
{
    bool left = winding & bits, right = (winding + 1) & bits;
    const struct fbs_fixed_point ends[] = {from, to};

    *edge = (struct fbs_edge){ends[right].x, ends[right].y, ends[!right].x, ends[!right].y};
    return (left != right) & (from.y != to.y);
}

int fbs_resolve_small_polygon(const struct fbs_fixed_point *points, int count, enum fbs_rule rule,
                              struct fbs_edge *edges)
{
    struct polygon polygon;
    int top = 0, chains = 1, total = 0, bits = rule == FBS_RULE_EVENODD ? 1 : -1;

    for (int i = 1; i < count; i++) {
        chains += (points[i].y < points[i - 1].y) != (points[i + 1].y < points[i].y);
        top = points[i].y < points[top].y ? i : top;
    }
    polygon.points = points;
    polygon.count = count;

    /* The outside is on the left if the outline turns right at its top, and else on the right. */
    int64_t turn = find_side(&points[top ? top - 1 : count - 1], points[top + 1]);
    int winding = turn > 0 ? 0 : -1;

    if (turn == 0 || count * count > chains * TESTS_PER_CHAIN || !find_crossed(&polygon))
        return -1;
    for (int step = 0, i = top; step < count; step++, i = i + 1 < count ? i + 1 : 0) {
        struct crossing crossings[FBS_MAX_SMALL_POLYGON];
        struct fbs_fixed_point from = points[i];

        for (int k = 0, found = list_crossings(&polygon, i, crossings); k < found; k++) {
            total += add_stretch(&edges[total], from, crossings[k].at, winding, bits);
            from = crossings[k].at;
            winding += crossings[k].change;
        }
        total += add_stretch(&edges[total], from, points[i + 1], winding, bits);
    }
    return total;
}
