/* The markers at the vertices of a path. */
#ifndef FBS_SVG_MARKERS_H
#define FBS_SVG_MARKERS_H

#include "svg/style.h"

/* NULL if there are none. They add nothing to the bounding box. */
struct fbs_svg_node *fbs_svg_import_markers(struct fbs_svg_importer *importer,
                                            const struct fbs_svg_style *style,
                                            const struct fbs_path *path);

#endif
