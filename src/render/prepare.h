/* The first half of rendering: threads share the work of turning outlines into edges. */
#ifndef FBS_RENDER_PREPARE_H
#define FBS_RENDER_PREPARE_H

#include "render/renderer.h"

/* Makes the edges of the outlines that touch `region`, unless this frame has them already. */
enum fbs_status fbs_prepare_outlines(struct fbs_renderer *renderer, struct fbs_list *list,
                                     const struct fbs_region *region);

/* Fails if the dashes in `region` need more steps than are left, but spends none. */
enum fbs_status fbs_count_dashes(struct fbs_renderer *renderer, struct fbs_list *list,
                                 const struct fbs_region *region);

#endif
