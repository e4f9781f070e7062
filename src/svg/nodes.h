/*
 * Building the tree of a picture. Every function takes NULL for a node that shows nothing, and may
 * return it. A node can be added to only one group, and must be complete by then.
 */
#ifndef FBS_SVG_NODES_H
#define FBS_SVG_NODES_H

#include "svg/importer.h"

#define FBS_SVG_NO_BOUNDS ((struct fbs_bounds){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline struct fbs_rect fbs_svg_rect_of(struct fbs_bounds bounds)
{
    return bounds.x0 > bounds.x1 ? (struct fbs_rect){0}
                                 : (struct fbs_rect){bounds.x0, bounds.y0, bounds.x1 - bounds.x0,
                                                     bounds.y1 - bounds.y0, 0};
}

static inline struct fbs_bounds fbs_svg_bounds_of(struct fbs_rect rect)
{
    return (struct fbs_bounds){rect.x, rect.y, rect.x + rect.width, rect.y + rect.height};
}

static inline struct fbs_bounds fbs_svg_join_bounds(struct fbs_bounds a, struct fbs_bounds b)
{
    return (struct fbs_bounds){fbs_fmin(a.x0, b.x0), fbs_fmin(a.y0, b.y0), fbs_fmax(a.x1, b.x1),
                               fbs_fmax(a.y1, b.y1)};
}

/* From the unit square to `box`. */
static inline struct fbs_matrix fbs_svg_box_matrix(struct fbs_rect box)
{
    return (struct fbs_matrix){box.width, 0, 0, box.height, box.x, box.y};
}

static inline struct fbs_matrix fbs_svg_translation(double x, double y)
{
    return (struct fbs_matrix){1, 0, 0, 1, x, y};
}

/* Stores a shape or an image. */
struct fbs_svg_node *fbs_svg_leaf(struct fbs_svg_importer *importer, struct fbs_svg_node leaf);
struct fbs_svg_node *fbs_svg_filled_rect(struct fbs_svg_importer *importer, struct fbs_rect rect,
                                         struct fbs_svg_color color);

/* A plain group, which holds `child` if that is not NULL. */
struct fbs_svg_node *fbs_svg_group(struct fbs_svg_importer *importer, struct fbs_svg_node *child);
void fbs_svg_append(struct fbs_svg_importer *importer, struct fbs_svg_node *group,
                    struct fbs_svg_node *child);

/* The child of a plain group that has just one, or else the group. */
struct fbs_svg_node *fbs_svg_simplify(struct fbs_svg_node *group);

/* A node that draws the same, and can be added to another group. */
struct fbs_svg_node *fbs_svg_share(struct fbs_svg_importer *importer,
                                   const struct fbs_svg_node *node);

/* Each of these returns what stands for `node` from then on. */
struct fbs_svg_node *fbs_svg_transformed(struct fbs_svg_importer *importer,
                                         struct fbs_svg_node *node, struct fbs_matrix matrix);
struct fbs_svg_node *fbs_svg_faded(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                   double opacity);
struct fbs_svg_node *fbs_svg_clipped(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                     const struct fbs_svg_outline *clip);
struct fbs_svg_node *fbs_svg_cropped(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                     struct fbs_rect rect, bool to_pixels);
struct fbs_svg_node *fbs_svg_layered(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                     struct fbs_layer_style style);
struct fbs_svg_node *fbs_svg_masked(struct fbs_svg_importer *importer, struct fbs_svg_node *node,
                                    struct fbs_svg_node *mask, enum fbs_layer_role role);

#endif
