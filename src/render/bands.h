/* The second half of rendering: threads take bands of rows, paint them, and write them out. */
#ifndef FBS_RENDER_BANDS_H
#define FBS_RENDER_BANDS_H

#include "pixel/surface.h"
#include "render/renderer.h"

/* The frame starts at the origin. The region is within it, aligned for the surface, not empty, and
 * has been prepared. */
enum fbs_status fbs_paint_bands(struct fbs_renderer *renderer, const struct fbs_list *list,
                                struct fbs_box frame, const struct fbs_surface *surface,
                                const struct fbs_region *region);

#endif
