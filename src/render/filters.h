/*
 * What is done to a layer's pixels between painting and compositing: mask, blur and shadow.
 */
#ifndef FBS_RENDER_FILTERS_H
#define FBS_RENDER_FILTERS_H

#include "render/renderer.h"
#include "render/tile.h"

/* The two have one box. */
void fbs_apply_mask(const struct fbs_tile *tile, const struct fbs_tile *mask, bool by_luminance);

/* Replaces the tile with `box` of its blur. A larger `sigma` costs no more for each pixel. */
enum fbs_status fbs_blur(struct fbs_renderer *renderer, struct fbs_tile *tile,
                         struct fbs_point sigma, struct fbs_box box);

/* Replaces the tile with the layer's result box of it, over its shadow. */
enum fbs_status fbs_add_shadow(struct fbs_renderer *renderer, struct fbs_tile *tile,
                               const struct fbs_layer *layer);

/* Makes its image an ordinary one. */
void fbs_unpremultiply_tile(const struct fbs_tile *tile);

/* For a tile that has been made ordinary. `factor` is 1 to 256. */
void fbs_scale_tile_alpha(const struct fbs_tile *tile, double factor);

#endif
