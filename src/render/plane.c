#include "render/plane.h"

enum fbs_status fbs_plane_ensure(struct fbs_plane *plane, size_t count)
{
    if (plane->count >= count)
        return FBS_OK;
    free(plane->allocation);
    plane->count = 0;
    plane->allocation = fbs_allocate(count + FBS_CACHE_LINE / sizeof(uint32_t), sizeof(uint32_t));
    if (!plane->allocation)
        return FBS_ERROR_MEMORY;
    plane->at = (uint32_t *)plane->allocation +
                -(uintptr_t)plane->allocation % FBS_CACHE_LINE / sizeof(uint32_t);
    plane->count = count;
    return FBS_OK;
}
