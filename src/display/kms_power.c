#include "display/kms_power.h"

#include <string.h>

/* Gives the property's number, or 0 with `value` untouched. */
static uint32_t find_dpms(int fd, uint32_t connector, uint64_t *value)
{
    drmModeObjectProperties *all = drmModeObjectGetProperties(fd, connector, DRM_MODE_OBJECT_ANY);
    uint32_t found = 0;

    for (uint32_t i = 0; all && !found && i < all->count_props; i++) {
        drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

        if (property && strcmp(property->name, "DPMS") == 0) {
            found = all->props[i];
            *value = all->prop_values[i];
        }
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(all);
    return found;
}

bool fbs_kms_is_lit(int fd, const struct fbs_route *route)
{
    drmModeCrtc *crtc = drmModeGetCrtc(fd, route->crtc);
    bool has_mode = crtc && crtc->mode_valid;
    uint64_t power = DRM_MODE_DPMS_ON;

    drmModeFreeCrtc(crtc);
    find_dpms(fd, route->connector, &power);
    return has_mode && power == DRM_MODE_DPMS_ON;
}

void fbs_kms_set_power(int fd, const struct fbs_route *route, bool on)
{
    uint32_t property = find_dpms(fd, route->connector, &(uint64_t){0});

    if (property)
        drmModeObjectSetProperty(fd, route->connector, DRM_MODE_OBJECT_CONNECTOR, property,
                                 on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
}
