#include "svg/nodes.h"

struct fbs_svg_node *fbs_svg_leaf(struct fbs_svg_importer *importer, struct fbs_svg_node leaf)
{
    leaf.weight = leaf.paints = 1;
    return fbs_svg_store(importer, &leaf, sizeof leaf);
}

struct fbs_svg_node *fbs_svg_filled_rect(struct fbs_svg_importer *importer, struct fbs_rect rect,
                                         struct fbs_svg_color color)
{
    return fbs_svg_leaf(importer, (struct fbs_svg_node){.kind = NODE_SHAPE,
                                                        .bounds = fbs_svg_bounds_of(rect),
                                                        .outline.shape = {FBS_RECT, .rect = rect},
                                                        .paint.color = color});
}

struct fbs_svg_node *fbs_svg_group(struct fbs_svg_importer *importer, struct fbs_svg_node *child)
{
    struct fbs_svg_node empty = {.kind = NODE_GROUP,
                                 .depth = 1,
                                 .weight = 1,
                                 .bounds = FBS_SVG_NO_BOUNDS,
                                 .group.opacity = 1};
    struct fbs_svg_node *group = fbs_svg_store(importer, &empty, sizeof empty);

    fbs_svg_append(importer, group, child);
    return group;
}

void fbs_svg_append(struct fbs_svg_importer *importer, struct fbs_svg_node *group,
                    struct fbs_svg_node *child)
{
    if (!group || !child || importer->status != FBS_OK)
        return;
    /* What paints nothing still counts for the bounding box. */
    group->bounds = fbs_svg_join_bounds(group->bounds, child->bounds);
    if (child->paints == 0)
        return;
    *(group->group.last ? &group->group.last->next : &group->group.first) = child;
    group->group.last = child;
    group->paints += child->paints;
    group->weight += child->weight;
    group->depth = fbs_max(group->depth, child->depth + 1);
    if (fbs_svg_check_depth(importer, group->depth) && group->weight > FBS_SVG_MAX_NODES)
        importer->status = fbs_fail(
            FBS_ERROR_LIMIT, "its shapes and groups, with their reuse, are over the limit of %d",
            FBS_SVG_MAX_NODES);
}

struct fbs_svg_node *fbs_svg_simplify(struct fbs_svg_node *group)
{
    if (!group || !group->group.first || group->group.first->next)
        return group;
    group->group.first->bounds = group->bounds;
    return group->group.first;
}

struct fbs_svg_node *fbs_svg_share(struct fbs_svg_importer *importer,
                                   const struct fbs_svg_node *node)
{
    struct fbs_svg_node *copy = node ? fbs_svg_store(importer, node, sizeof *node) : NULL;

    if (copy)
        copy->next = NULL;
    return copy;
}

/* The node itself if it is a group with no transform, and no clip if one is to be set. */
static struct fbs_svg_node *find_room(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                      bool for_clip)
{
    if (!node ||
        (node->kind == NODE_GROUP && !node->group.transform && !(for_clip && node->group.clip)))
        return node;
    return fbs_svg_group(importer, node);
}

struct fbs_svg_node *fbs_svg_transformed(struct fbs_svg_importer *importer,
                                         struct fbs_svg_node *node, struct fbs_matrix matrix)
{
    double determinant = fbs_matrix_determinant(&matrix);

    if (fbs_matrix_keeps_pixels(&matrix) && matrix.e == 0 && matrix.f == 0)
        return node;
    if (!node || determinant == 0 || !isfinite(determinant + matrix.e + matrix.f))
        return NULL;
    if (node->kind != NODE_GROUP && !(node = fbs_svg_group(importer, node)))
        return NULL;
    if (node->bounds.x0 <= node->bounds.x1)
        node->bounds = fbs_map_bounds(&matrix, node->bounds);
    if (node->group.transform)
        matrix = fbs_matrix_chain(node->group.transform, &matrix);
    node->group.transform = fbs_svg_store(importer, &matrix, sizeof matrix);
    return node;
}

struct fbs_svg_node *fbs_svg_faded(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                   double opacity)
{
    if (!node || opacity >= 1)
        return node;
    if (node->kind != NODE_GROUP && !(node = fbs_svg_group(importer, node)))
        return NULL;
    node->group.opacity *= opacity;
    node->paints = opacity > 0 && node->paints > 0;
    return node;
}

struct fbs_svg_node *fbs_svg_clipped(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                     const struct fbs_svg_outline *clip)
{
    node = find_room(importer, node, true);
    if (node)
        node->group.clip = fbs_svg_store(importer, clip, sizeof *clip);
    return node;
}

struct fbs_svg_node *fbs_svg_cropped(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                     struct fbs_rect rect, bool to_pixels)
{
    if (!(rect.width > 0 && rect.height > 0))
        return NULL;
    node = fbs_svg_clipped(importer, node,
                           &(struct fbs_svg_outline){.shape = {FBS_RECT, .rect = rect}});
    if (node)
        node->group.clips_to_pixels = to_pixels;
    return node;
}

static struct fbs_svg_node *make_layer(struct fbs_svg_importer *importer,
                                       struct fbs_svg_node *group, struct fbs_layer_style style)
{
    if (!group)
        return NULL;
    group->group.layer = fbs_svg_store(importer, &style, sizeof style);
    group->paints = group->paints > 0;
    return group;
}

struct fbs_svg_node *fbs_svg_layered(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                     struct fbs_layer_style style)
{
    return node ? make_layer(importer, fbs_svg_group(importer, node), style) : NULL;
}

struct fbs_svg_node *fbs_svg_masked(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                    struct fbs_svg_node *mask, enum fbs_layer_role role)
{
    if (!node || !mask || mask->paints == 0)
        return NULL;

    struct fbs_svg_node *group = fbs_svg_group(importer, node);

    mask = fbs_svg_layered(importer, mask, (struct fbs_layer_style){.role = role});
    if (mask)
        mask->bounds = FBS_SVG_NO_BOUNDS;
    fbs_svg_append(importer, group, mask);
    return make_layer(importer, group, (struct fbs_layer_style){0});
}
