/* The basic shapes and paths: their geometry, and the nodes that fill, stroke and mark them. */
#ifndef FBS_SVG_SHAPES_H
#define FBS_SVG_SHAPES_H

#include "svg/style.h"

struct fbs_svg_node *fbs_svg_import_shape(struct fbs_svg_importer *importer,
                                          struct fbs_svg_element *element,
                                          const struct fbs_svg_style *style);

/* Paints a shape, whose path the picture keeps. `markers` may be NULL. */
struct fbs_svg_node *fbs_svg_paint_shape(struct fbs_svg_importer *importer,
                                         const struct fbs_svg_style *style, struct fbs_shape shape,
                                         struct fbs_bounds bounds, struct fbs_svg_node *markers);

#endif
