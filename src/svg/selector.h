/* CSS selectors: types, classes, ids, attributes, the four combinators and a few pseudo-classes. */
#ifndef FBS_SVG_SELECTOR_H
#define FBS_SVG_SELECTOR_H

#include "svg/document.h"

struct fbs_svg_selector;

/* Reads one selector, up to a comma or the end. NULL if it is wrong, or of an unknown kind. */
struct fbs_svg_selector *fbs_svg_take_selector(struct fbs_svg_importer *importer, const char **at,
                                               int *specificity);

bool fbs_svg_selects(struct fbs_svg_importer *importer, const struct fbs_svg_selector *selector,
                     const struct fbs_svg_element *element);

#endif
