/* Chooses the copy of an image to draw from. The choice never depends on what was drawn before. */
#ifndef FBS_CANVAS_IMAGE_CHOICE_H
#define FBS_CANVAS_IMAGE_CHOICE_H

#include "canvas/image_source.h"

/* The most that `reach` is, in either direction. */
#define FBS_MAX_FILTER_REACH 16

/* An image of that size, and the map from its pixels to those of the device. */
struct fbs_image_view {
    int width, height;
    enum fbs_image_filter filter;
    struct fbs_matrix to_device;
};

/* The image, halved as often as its filter wants. */
struct fbs_image_spec fbs_choose_half(const struct fbs_image_view *view);

/*
 * Any kind of copy, for a screen of that size. It may be prefiltered for the pixels up to the far
 * corner of `target`, which is the screen or a layer.
 */
struct fbs_image_spec fbs_choose_copy(const struct fbs_image_view *view, struct fbs_box screen,
                                      struct fbs_box target);

/* The map from the device to a copy of that size. */
struct fbs_matrix fbs_map_to_copy(const struct fbs_image_view *view, int width, int height);

/* Half of the box that the area filter averages under such a map, in the copy's pixels. */
struct fbs_point fbs_filter_reach(const struct fbs_matrix *to_paint);

#endif
