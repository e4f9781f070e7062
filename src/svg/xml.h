/* Reading XML into elements, with expat. No external entity or DTD is ever read. */
#ifndef FBS_SVG_XML_H
#define FBS_SVG_XML_H

#include "svg/document.h"

/* The root, which is an <svg>; or NULL after a failure. */
struct fbs_svg_element *fbs_svg_read_xml(struct fbs_svg_importer *importer, const char *bytes,
                                         size_t size);

#endif
