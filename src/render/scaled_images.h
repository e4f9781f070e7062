/* Keeps a filtered image that stays in one place as it appears there, so that it becomes a copy. */
#ifndef FBS_RENDER_SCALED_IMAGES_H
#define FBS_RENDER_SCALED_IMAGES_H

#include "render/renderer.h"

/*
 * Points the shadings in `region` at their kept pixels, and makes those that are due. Their hashes
 * stay, since their colours do. Errors: INTERRUPTED, MEMORY.
 */
enum fbs_status fbs_use_scaled_images(struct fbs_renderer *renderer, struct fbs_list *list,
                                      const struct fbs_region *region);

#endif
