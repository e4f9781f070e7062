/* A plane is an aligned array of 32-bit values that kernels work on: pixels, cells or a mask. */
#ifndef FBS_RENDER_PLANE_H
#define FBS_RENDER_PLANE_H

#include "base/memory.h"

/* Zeroed rows of 32-bit elements, aligned to 64 bytes. Free `allocation` when done. */
struct fbs_plane {
    void *allocation;
    uint32_t *at;
    size_t count;
};

/* Leaves a plane that is large enough as it is. */
enum fbs_status fbs_plane_ensure(struct fbs_plane *plane, size_t count);

#endif
