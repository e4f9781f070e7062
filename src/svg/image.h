/* <image>, whose picture must be embedded as a data: URL. */
#ifndef FBS_SVG_IMAGE_H
#define FBS_SVG_IMAGE_H

#include "svg/style.h"

struct fbs_svg_node *fbs_svg_import_image(struct fbs_svg_importer *importer,
                                          struct fbs_svg_element *element,
                                          const struct fbs_svg_style *style);

/* Whether the bytes start as markup or as a gzip stream does. */
bool fbs_svg_suits_bytes(const char *bytes, size_t size);

#endif
