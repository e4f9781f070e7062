/* CSS selectors: types, classes, ids, attributes, the four combinators and a few pseudo-classes. */
#ifndef FBS_SVG_SELECTOR_H
#define FBS_SVG_SELECTOR_H

#include "svg/document.h"

struct fbs_svg_selector;

/* Reads one selector, up to a comma or the end. NULL if it is wrong, or of an unknown kind. */
struct fbs_svg_selector *fbs_svg_take_selector(struct fbs_svg_importer *importer, const char **at,
                                               int *specificity);

bool fbs_svg_selects(struct fbs_svg_importer *importer, struct fbs_svg_selector *selector,
                     const struct fbs_svg_element *element);

/* Whether the words in the attribute of this name are keys of its element, as its type is. */
static inline bool fbs_svg_has_keys(const char *attribute)
{
    return strcmp(attribute, "id") == 0 || strcmp(attribute, "class") == 0;
}

/* A key that each element which it selects must have; "" if there is none. */
const char *fbs_svg_selector_key(const struct fbs_svg_selector *selector);

#endif
