/* <text> and <tspan>, as outlines of the default font, from left to right. */
#ifndef FBS_SVG_TEXT_H
#define FBS_SVG_TEXT_H

#include "svg/style.h"

struct fbs_svg_node *fbs_svg_import_text(struct fbs_svg_importer *importer,
                                         struct fbs_svg_element *element,
                                         const struct fbs_svg_style *style);

#endif
