/*
 * Layers: drawing that is rendered apart, filtered, and then composited once, as an SVG group is.
 */
#ifndef FBS_CANVAS_LAYERS_H
#define FBS_CANVAS_LAYERS_H

#include <fbscene/canvas.h>

enum fbs_layer_role {
    FBS_LAYER_PICTURE,
    /* These are not drawn. They multiply what the enclosing layer holds, before its blur and
       shadow. */
    FBS_LAYER_ALPHA_MASK,
    FBS_LAYER_LUMINANCE_MASK,
};

/* Lengths are in user units, and a blur is a Gaussian's standard deviation along x and y. */
struct fbs_layer_style {
    enum fbs_layer_role role;
    struct fbs_point blur;
    fbs_color shadow_color; /* there is no shadow if this is transparent */
    struct fbs_point shadow_offset, shadow_blur;
    bool shadow_only;
    double alpha_boost; /* the finished layer's alpha is multiplied by one more than this */
};

/*
 * All drawing goes into the layer, until the restore that matches the latest save. The opacity and
 * the clip so far apply to the finished layer, and not within it. A mask takes no blur or shadow.
 * Errors: ARGUMENT, RANGE, LIMIT, MEMORY; the restore can fail with MEMORY too.
 */
enum fbs_status fbs_canvas_begin_layer(struct fbs_canvas *canvas,
                                       const struct fbs_layer_style *style);

#endif
