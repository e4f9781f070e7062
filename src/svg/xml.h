/* Reading XML into elements, with expat. No external entity or DTD is ever read. */
#ifndef FBS_SVG_XML_H
#define FBS_SVG_XML_H

#include "base/encoding.h"
#include "svg/document.h"

/* The root, which is an <svg>; or NULL after a failure. It turns `text` into UTF-8. */
struct fbs_svg_element *fbs_svg_read_xml(struct fbs_svg_importer *importer, struct fbs_text *text);

#endif
