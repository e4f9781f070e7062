/* The walk over a document's elements: groups, viewports, <use> and <switch>. */
#ifndef FBS_SVG_STRUCTURE_H
#define FBS_SVG_STRUCTURE_H

#include "svg/style.h"

/* NULL if the parent is being imported already. */
struct fbs_svg_node *fbs_svg_import_children(struct fbs_svg_importer *importer,
                                             struct fbs_svg_element *parent,
                                             const struct fbs_svg_style *style);

/* The importer's whole document, with its corner at the origin, and its size. */
struct fbs_svg_node *fbs_svg_import_root(struct fbs_svg_importer *importer, struct fbs_point *size);

#endif
