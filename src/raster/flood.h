/* Flood and boundary fill, by spans and without recursion. */
#ifndef FBS_RASTER_FLOOD_H
#define FBS_RASTER_FLOOD_H

#include "base/box.h"
#include "base/cancel.h"

/*
 * The search only marks pixels, and its caller paints them. So it gets past pixels that already
 * have the fill colour, and ends even if that is the colour which it replaces.
 */
struct fbs_flood {
    const uint32_t *pixels; /* (x, y) is at y * stride + x */
    uint8_t *marks;         /* laid out alike; zero within the box at the start */
    ptrdiff_t stride;
    struct fbs_box box; /* the search stays inside */
    bool diagonal;      /* 8-connected */
    bool bounded;       /* spread until `color`, rather than over it */
    uint32_t color;
};

/* Sets the marks of the region round (x, y), which is in the box, to 1; `extent` is their box. */
enum fbs_status fbs_flood_mark(const struct fbs_flood *flood, int x, int y,
                               struct fbs_cancel_check *cancel, struct fbs_box *extent);

#endif
