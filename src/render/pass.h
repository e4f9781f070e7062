/* What the threads that paint one frame share. */
#ifndef FBS_RENDER_PASS_H
#define FBS_RENDER_PASS_H

#include "pixel/surface.h"
#include "render/renderer.h"

struct fbs_pass {
    struct fbs_renderer *renderer;
    const struct fbs_list *list;
    const struct fbs_region *region;
    const struct fbs_surface *surface;
    ptrdiff_t stride; /* of a band */
    struct fbs_bands bands;
    struct fbs_box area; /* what is in the bins */
    uint32_t background; /* premultiplied */
};

/* Draws a list that has a flood, and writes out the region. The area must be the whole frame. */
enum fbs_status fbs_draw_with_floods(const struct fbs_pass *pass, struct fbs_painter *painter);

#endif
