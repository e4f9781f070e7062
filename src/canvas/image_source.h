/*
 * Drawing an image that need not be in memory whole. The canvas works out which copy of it the
 * transform needs, and asks its source for that.
 */
#ifndef FBS_CANVAS_IMAGE_SOURCE_H
#define FBS_CANVAS_IMAGE_SOURCE_H

#include <fbscene/canvas.h>

#include "pixel/image.h"
#include "pixel/image_spec.h"

enum fbs_image_filter {
    FBS_FILTER_ON,   /* averages areas */
    FBS_FILTER_FAST, /* interpolates in a copy of one to two times the drawn size */
    FBS_FILTER_OFF,  /* takes the nearest pixel */
};

struct fbs_image_copy {
    struct fbs_image_spec spec;
    struct fbs_image *image;
};

struct fbs_image_source {
    int width, height; /* of the whole image */
    /*
     * Lends the copy that is `wanted`, or any other that is not prefiltered. If it leaves
     * `copy->image` NULL, nothing is drawn.
     */
    enum fbs_status (*find)(void *context, const struct fbs_image_spec *wanted,
                            struct fbs_image_copy *copy);
    void *context;
};

/* As fbs_canvas_draw_image(). It also fails as the source does. */
enum fbs_status fbs_canvas_draw_source(struct fbs_canvas *canvas,
                                       const struct fbs_image_source *source,
                                       enum fbs_image_filter filter, const struct fbs_rect *place,
                                       const struct fbs_style *style);

/* The copy that FBS_FILTER_FAST takes of an image that just covers `screen`. */
struct fbs_image_spec fbs_spec_for_screen(int width, int height, struct fbs_box screen);

#endif
