/* Resolving `fill` and `stroke`: colours, gradients and patterns. */
#ifndef FBS_SVG_PAINTS_H
#define FBS_SVG_PAINTS_H

#include "svg/style.h"

/* `name` is SVG_FILL or SVG_STROKE, and `box` the bounding box. False if nothing is painted. */
bool fbs_svg_resolve_paint(struct fbs_svg_importer *importer, const struct fbs_svg_style *style,
                           enum fbs_svg_name name, struct fbs_rect box,
                           struct fbs_svg_paint *paint);

#endif
