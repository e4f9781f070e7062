/* Says which copy of an image is meant: how far it is reduced, and whether it is filtered too. */
#ifndef FBS_PIXEL_IMAGE_SPEC_H
#define FBS_PIXEL_IMAGE_SPEC_H

#include <fbscene/base.h>

#include "base/box.h"

struct fbs_image_spec {
    int width, height; /* upright, and no more than the image's own */
    bool exact;        /* it is the image halved some number of times, to the last bit */

    /*
     * Unless `box` is empty, the copy is prefiltered: it holds just those pixels of the device, as
     * the area filter makes them of the reduced image. `to_paint` has no rotation or shear.
     */
    struct fbs_box box;
    struct fbs_matrix to_paint;
    struct fbs_point reach;
};

static inline bool fbs_spec_is_prefiltered(const struct fbs_image_spec *spec)
{
    return !fbs_box_is_empty(spec->box);
}

static inline int64_t fbs_spec_pixels(const struct fbs_image_spec *spec)
{
    return fbs_spec_is_prefiltered(spec) ? fbs_box_area(spec->box)
                                         : (int64_t)spec->width * spec->height;
}

static inline bool fbs_specs_are_equal(const struct fbs_image_spec *a,
                                       const struct fbs_image_spec *b)
{
    if (a->width != b->width || a->height != b->height || a->exact != b->exact)
        return false;
    if (!fbs_spec_is_prefiltered(a) && !fbs_spec_is_prefiltered(b))
        return true;
    return fbs_box_contains(a->box, b->box) && fbs_box_contains(b->box, a->box) &&
           a->to_paint.a == b->to_paint.a && a->to_paint.d == b->to_paint.d &&
           a->to_paint.e == b->to_paint.e && a->to_paint.f == b->to_paint.f;
}

/* Whether halving the copy `from` any number of times, even none, gives the copy `to`. */
static inline bool fbs_spec_halves_to(const struct fbs_image_spec *from,
                                      const struct fbs_image_spec *to)
{
    return from->exact && to->exact && !fbs_spec_is_prefiltered(from) &&
           !fbs_spec_is_prefiltered(to) && from->width >= to->width && from->height >= to->height;
}

/* An image is reduced in steps. Each halves a side, rounding up, unless that would pass `goal`. */
static inline int fbs_reduce_side(int side, int goal)
{
    return fbs_max((side + 1) / 2, goal);
}

#endif
