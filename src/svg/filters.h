/*
 * The filters that make blurs and shadows. The result of each primitive is a tree of layers over
 * those of its inputs. A filter that has any other primitive is left out whole.
 */
#ifndef FBS_SVG_FILTERS_H
#define FBS_SVG_FILTERS_H

#include "svg/style.h"

/* Takes a node and its bounding box, and returns what stands for it. */
struct fbs_svg_node *fbs_svg_apply_filters(struct fbs_svg_importer *importer,
                                           struct fbs_svg_node *node,
                                           const struct fbs_svg_style *style, struct fbs_rect box);

#endif
