#include "render/parts.h"

#include <float.h>

#include "base/hash.h"
#include "canvas/measure.h"
#include "render/flat_shape.h"

/* A larger area is mostly long runs, which cells paint as quickly. */
#define LARGEST_MASK_AREA (1 << 18)

/* Fewer are rounded and hashed in about the time that an alias takes to keep. */
#define FEWEST_POINTS_FOR_ALIAS 256

/* Shapes and masks are small, and may be made whenever they are asked for again. */
#define ANY_TIME UINT64_MAX

/* In pixels, with room for rounding. */
#define GUARD ((1 << (FBS_GUARD_BITS - FBS_FRACTION_BITS)) - 2)

typedef double point_vector __attribute__((vector_size(16)));
typedef int32_t fixed_vector __attribute__((vector_size(8)));

/* One cluster of an item, on its way to becoming a part. */
struct placing {
    struct fbs_part_maker *maker;
    const struct fbs_item *item;
    const struct fbs_flat_shape *shape;
    const struct fbs_cluster *cluster;
    point_vector translation;
    struct fbs_box canvas;
};

/* The least and the most that may have to be added to a contour's points, to put them on the
 * device. */
struct offsets {
    point_vector low, high;
};

/*
 * Flattened in place, a point of a fill is rounded four times at the size of its coordinate: once
 * by the transform, and at each level of de Casteljau's algorithm. Here it is rounded three times.
 * The other roundings, here and there, are of values that are at most twice the contour's
 * magnitude. The error allowed for is enough for any place on the canvas.
 */
static struct offsets find_offsets(const struct placing *placing,
                                   const struct fbs_flat_contour *contour)
{
    const struct fbs_sensitivity *sensitivity = &contour->sensitivity;
    point_vector offset =
        placing->translation + (point_vector){contour->origin.x, contour->origin.y};
    point_vector size = {fbs_fmax(fabs(offset[0]), placing->canvas.x1),
                         fbs_fmax(fabs(offset[1]), placing->canvas.y1)};
    point_vector error =
        (7 * size + 40 * sensitivity->magnitude) * (DBL_EPSILON / 2) + sensitivity->jump;

    return (struct offsets){offset - error, offset + error};
}

/* As fbs_to_fixed(), with its bias left in. */
static inline fixed_vector to_biased(point_vector point)
{
    return __builtin_convertvector(point * (double)FBS_ONE + FBS_ROUNDING_BIAS, fixed_vector);
}

/* The cluster's bounds in fixed point, with the far sides included. False if they cannot be known.
 */
static bool find_extent(const struct placing *placing, struct fbs_box *extent)
{
    *extent = (struct fbs_box){INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    for (uint32_t i = placing->cluster->first; i < placing->cluster->end; i++) {
        const struct fbs_flat_contour *contour = &placing->shape->contours[i];

        if (isinf(contour->sensitivity.jump))
            return false;

        struct fbs_bounds bounds = contour->bounds;
        point_vector offset = find_offsets(placing, contour).low;
        fixed_vector low =
            to_biased((point_vector){bounds.x0, bounds.y0} + offset) - (1 << FBS_GUARD_BITS);
        fixed_vector high =
            to_biased((point_vector){bounds.x1, bounds.y1} + offset) - (1 << FBS_GUARD_BITS);

        *extent = fbs_box_join(*extent, (struct fbs_box){low[0], low[1], high[0], high[1]});
    }
    return true;
}

/*
 * Rounds the cluster's points into `out`, from `corner`. False if one of them lies so near a tie
 * that the outliner might round it the other way.
 */
static bool round_points(const struct placing *placing, struct fbs_fixed_point corner,
                         struct fbs_fixed_point *out)
{
    const struct fbs_flat_shape *shape = placing->shape;
    fixed_vector origin = (fixed_vector){corner.x, corner.y} + (1 << FBS_GUARD_BITS),
                 doubt = {0, 0};

    for (uint32_t i = placing->cluster->first; i < placing->cluster->end; i++) {
        const struct fbs_flat_contour *contour = &shape->contours[i];
        const struct fbs_point *at = shape->points + contour->first,
                               *end = shape->points + contour->end;
        struct offsets offsets = find_offsets(placing, contour);

        while (at < end) {
            int count = (int)at++->x;

            *out++ = (struct fbs_fixed_point){count, 0};
            for (const struct fbs_point *last = at + count; at < last; at++, out++) {
                point_vector point;

                memcpy(&point, at, sizeof point);

                fixed_vector low = to_biased(point + offsets.low), moved = low - origin;

                doubt |= low ^ to_biased(point + offsets.high);
                memcpy(out, &moved, sizeof moved);
            }
        }
    }
    return (doubt[0] | doubt[1]) == 0;
}

/* Makes edges of the maker's points, moved by `shift`. `extent` is theirs after that. */
static enum fbs_status make_edges(struct fbs_part_maker *maker, struct fbs_fixed_point shift,
                                  struct fbs_box extent, struct fbs_part *part)
{
    struct fbs_edge_builder *builder = &maker->outliner->builder;

    for (size_t i = 0; i < maker->count; i += 1 + (size_t)maker->points[i].x)
        FBS_TRY(fbs_edges_add_fixed_polygon(builder, &maker->points[i + 1], maker->points[i].x,
                                            shift, extent));
    return fbs_edges_end(builder, &part->edges, &part->box);
}

static enum fbs_status make_mask(struct fbs_part_maker *maker, const struct fbs_item *item,
                                 int width, int height, struct fbs_mask **mask)
{
    struct fbs_outliner *outliner = maker->outliner;
    struct fbs_box box = {0, 0, width, height};
    /* These edges are charged to the frame when the mask is used, if they are in view. */
    struct fbs_quota unlimited = {INT32_MAX};
    struct fbs_quota_counter counter = {&unlimited, "", 0};
    struct fbs_part whole;

    fbs_outliner_begin_edges(outliner, item, box);
    outliner->builder.counter = &counter;
    FBS_TRY(make_edges(maker, (struct fbs_fixed_point){0, 0},
                       (struct fbs_box){0, 0, width * FBS_ONE, height * FBS_ONE}, &whole));
    FBS_TRY(fbs_plane_ensure(&maker->cells, (size_t)(width + FBS_ROW_PADDING) * FBS_MAX_BAND_ROWS));
    return fbs_mask_create(&(struct fbs_mask_source){&whole.edges, item->rule, width, height,
                                                     maker->kernels, maker->cells.at, &maker->runs,
                                                     outliner->flattener.cancel},
                           mask);
}

/*
 * Rounding to fixed point commutes with a move by whole pixels, as long as no coordinate is
 * negative. So on the canvas, a cluster and the fraction of its translation decide its mask. 0 is
 * for no alias.
 */
static uint64_t find_alias(const struct placing *placing, struct fbs_box box)
{
    point_vector move = placing->translation;
    double key[] = {move[0] - floor(move[0]), move[1] - floor(move[1]), placing->cluster->first,
                    placing->item->rule};

    if (placing->maker->count < FEWEST_POINTS_FOR_ALIAS || box.x0 < 1 || box.y0 < 1 ||
        !fbs_box_contains(placing->canvas, box))
        return 0;
    return FBS_HASH(placing->shape->object.hash, key);
}

/* The mask of the maker's points; or NULL, since failing to make one only costs time. */
static const struct fbs_mask *find_mask(struct fbs_part_maker *maker, const struct fbs_item *item,
                                        struct fbs_box box, uint64_t alias)
{
    int width = box.x1 - box.x0, height = box.y1 - box.y0;

    if (width > FBS_MAX_MASK_SIDE || height > FBS_MAX_MASK_SIDE ||
        width * height > LARGEST_MASK_AREA)
        return NULL;

    struct fbs_resource_key key = {
        FBS_RESOURCE_MASK, fbs_hash_bytes((uint64_t)item->rule << 1 | item->outline->crisp,
                                          maker->points, maker->count * sizeof *maker->points)};
    size_t most_bytes = sizeof(struct fbs_mask) + (size_t)(width + 32) * height * sizeof(uint16_t);
    bool wanted;
    struct fbs_mask *mask =
        fbs_resources_find(maker->resources, key, ANY_TIME, most_bytes, &wanted);

    if (wanted && make_mask(maker, item, width, height, &mask) == FBS_OK)
        mask = fbs_resources_keep(maker->resources, key, &mask->object, mask->bytes);
    if (mask && alias)
        fbs_resources_add_alias(maker->resources, alias, key.hash);
    return mask;
}

/* Flattens the cluster again, in place. */
static enum fbs_status outline_anew(const struct placing *placing, struct fbs_part *part)
{
    struct fbs_item item = *placing->item;
    struct fbs_outline outline = *item.outline;
    struct fbs_path path;

    fbs_flat_shape_select(placing->shape, placing->cluster, &outline, &path);
    item.outline = &outline;
    FBS_TRY(fbs_outliner_run(placing->maker->outliner, &item));
    part->edges = item.edges;
    part->box = fbs_item_box(&item);
    return FBS_OK;
}

static enum fbs_status make_part(const struct placing *placing, struct fbs_part *part)
{
    struct fbs_part_maker *maker = placing->maker;
    const struct fbs_outline *outline = placing->item->outline;
    const struct fbs_flat_contour *contours = placing->shape->contours;
    struct fbs_box extent;

    maker->count =
        contours[placing->cluster->end - 1].end - contours[placing->cluster->first].first;
    if (!find_extent(placing, &extent))
        return outline_anew(placing, part);

    struct fbs_fixed_point corner = {extent.x0 & -FBS_ONE, extent.y0 & -FBS_ONE};
    struct fbs_box box = {extent.x0 >> FBS_FRACTION_BITS, extent.y0 >> FBS_FRACTION_BITS,
                          (extent.x1 >> FBS_FRACTION_BITS) + 1,
                          (extent.y1 >> FBS_FRACTION_BITS) + 1};
    uint64_t alias = find_alias(placing, box);
    const struct fbs_mask *mask = alias ? fbs_resources_find_alias(maker->resources, alias) : NULL;

    if (!mask) {
        FBS_TRY(FBS_RESERVE(maker->points, maker->capacity, maker->count));
        if (!round_points(placing, corner, maker->points))
            return outline_anew(placing, part);
        mask = find_mask(maker, placing->item, box, alias);
    }
    /* Two hashes can be made to collide, which must not lead outside the mask. */
    if (mask && (mask->width != box.x1 - box.x0 || mask->height != box.y1 - box.y0))
        return outline_anew(placing, part);
    if (!mask) {
        fbs_outliner_begin_edges(maker->outliner, placing->item, outline->limit);
        return make_edges(maker, corner, extent, part);
    }
    part->box = fbs_box_intersect(box, outline->limit);
    part->mask = &mask->runs;
    part->x = box.x0;
    part->y = box.y0;
    return fbs_quota_charge(&maker->outliner->edges,
                            fbs_box_contains(outline->limit, box) ? mask->edges : 0);
}

static enum fbs_status make_parts(struct fbs_part_maker *maker, struct fbs_item *item,
                                  const struct fbs_flat_shape *shape)
{
    const struct fbs_outline *outline = item->outline;
    struct fbs_matrix move = {1, 0, 0, 1, outline->matrix->e, outline->matrix->f};
    struct placing placing = {maker, item, shape, shape->clusters, {move.e, move.f}, maker->canvas};
    const struct fbs_part *parts = NULL;
    struct fbs_box box = {0};

    for (size_t i = 0; i < shape->cluster_count; i++, placing.cluster++) {
        struct fbs_bounds bounds =
            fbs_bounds_grow(fbs_map_bounds(&move, placing.cluster->bounds), 1);
        struct fbs_part part = {.next = parts};

        maker->count = 0;
        if (!fbs_box_is_empty(fbs_touched_pixels(bounds, outline->limit)))
            FBS_TRY(fbs_bounds_are_within(bounds, GUARD) ? make_part(&placing, &part)
                                                         : outline_anew(&placing, &part));
        if (fbs_cancel_requested(maker->outliner->flattener.cancel, 10 + 5 * (int64_t)maker->count))
            return FBS_ERROR_INTERRUPTED;
        if (fbs_box_is_empty(part.box))
            continue;
        box = parts ? fbs_box_join(box, part.box) : part.box;
        parts = fbs_arena_copy(&maker->outliner->arena, &part, sizeof part);
        if (!parts)
            return FBS_ERROR_MEMORY;
    }
    fbs_item_set_box(item, box);
    item->parts = parts;
    item->outlined = item->in_parts = true;
    return FBS_OK;
}

static const struct fbs_flat_shape *find_flat_shape(struct fbs_part_maker *maker,
                                                    const struct fbs_outline *outline)
{
    struct fbs_resource_key key = {FBS_RESOURCE_FLAT_SHAPE, fbs_outline_hash(outline)};
    bool wanted;
    struct fbs_flat_shape *shape =
        fbs_resources_find(maker->resources, key, ANY_TIME, FBS_MAX_FLAT_SHAPE_BYTES, &wanted);

    if (!wanted)
        return shape;
    return fbs_flat_shape_create(maker->outliner, outline, &shape) == FBS_OK
               ? fbs_resources_keep(maker->resources, key, &shape->object, shape->bytes)
               : NULL;
}

enum fbs_status fbs_outline_item(struct fbs_part_maker *maker, struct fbs_item *item)
{
    const struct fbs_flat_shape *shape =
        FBS_WITH_CACHES && fbs_outline_suits_flat_shape(item->outline)
            ? find_flat_shape(maker, item->outline)
            : NULL;

    return shape && !shape->too_large ? make_parts(maker, item, shape)
                                      : fbs_outliner_run(maker->outliner, item);
}

void fbs_part_maker_finish(struct fbs_part_maker *maker)
{
    free(maker->points);
    free(maker->cells.allocation);
    free(maker->runs.at);
}
