/* Crisp circles and ellipses, as two spans for each row of a band. */
#ifndef FBS_RASTER_ELLIPSE_H
#define FBS_RASTER_ELLIPSE_H

#include "geometry/bounds.h"
#include "kernels/kernels.h"

/* The spans of the left and the right half. They never overlap, and may be empty or inverted. */
struct fbs_span_pairs {
    struct fbs_span halves[2][FBS_MAX_BAND_ROWS];
};

/* A hairline about the pixel (x, y). Each number is at most 1e9. */
struct fbs_pixel_ellipse {
    int x, y, rx, ry;
};

static inline struct fbs_pixel_ellipse fbs_round_ellipse(struct fbs_point center,
                                                         struct fbs_point radii)
{
    return (struct fbs_pixel_ellipse){fbs_round(center.x), fbs_round(center.y), fbs_round(radii.x),
                                      fbs_round(radii.y)};
}

static inline struct fbs_box fbs_pixel_ellipse_box(const struct fbs_pixel_ellipse *e)
{
    return (struct fbs_box){e->x - e->rx, e->y - e->ry, e->x + e->rx + 1, e->y + e->ry + 1};
}

/* An upright ellipse, less a concentric hole unless the hole's radii are zero. */
struct fbs_ring {
    struct fbs_point center, radii, hole;
};

/* The pixels of the midpoint circle or ellipse within `box`, which has no row that it misses. */
void fbs_hairline_ellipse_spans(const struct fbs_pixel_ellipse *ellipse, struct fbs_box box,
                                struct fbs_span_pairs *spans);

/*
 * Sets those same pixels to the brush's colour, some of them twice, and so needs no spans. False,
 * with nothing drawn, if the ellipse is large or the box cuts its sides.
 */
bool fbs_plot_ellipse(const struct fbs_brush *brush, struct fbs_box box,
                      const struct fbs_pixel_ellipse *ellipse);

/* The pixels within `box` whose centres are in the ring. */
void fbs_crisp_ring_spans(const struct fbs_ring *ring, struct fbs_box box,
                          struct fbs_span_pairs *spans);

#endif
