/* Style sheets and `style` attributes. What is wrong in them is passed over, as CSS says. */
#ifndef FBS_SVG_CSS_H
#define FBS_SVG_CSS_H

#include "svg/document.h"

/* Gives each element its matches, in the order of the cascade. */
void fbs_svg_cascade(struct fbs_svg_importer *importer, struct fbs_svg_element *root);

#endif
