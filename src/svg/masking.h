/* `clip-path` and `mask`. Each takes a node and its bounding box, and returns what stands for it.
 */
#ifndef FBS_SVG_MASKING_H
#define FBS_SVG_MASKING_H

#include "svg/style.h"

struct fbs_svg_node *fbs_svg_apply_clip(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node,
                                        const struct fbs_svg_style *style, struct fbs_rect box);
struct fbs_svg_node *fbs_svg_apply_mask(struct fbs_svg_importer *importer,
                                        struct fbs_svg_node *node,
                                        const struct fbs_svg_style *style, struct fbs_rect box);

#endif
