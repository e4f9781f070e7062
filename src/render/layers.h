/* Renders a display list: first each layer in it, into an image of its own, and then its bands. */
#ifndef FBS_RENDER_LAYERS_H
#define FBS_RENDER_LAYERS_H

#include "pixel/surface.h"
#include "render/renderer.h"

/* Finds every limit that rendering `region` would reach. Rendering reuses this work. */
enum fbs_status fbs_check_list(struct fbs_renderer *renderer, struct fbs_list *list,
                               const struct fbs_region *region);

/* The frame and the region are as for fbs_paint_bands(). */
enum fbs_status fbs_render_list(struct fbs_renderer *renderer, struct fbs_list *list,
                                struct fbs_box frame, const struct fbs_surface *surface,
                                const struct fbs_region *region);

#endif
