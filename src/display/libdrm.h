/*
 * libdrm's headers. The program links that library, which an initramfs always needs. libfbscene is
 * compiled with FBS_LOAD_LIBDRM, and loads it only for a program that opens a card.
 */
#ifndef FBS_DISPLAY_LIBDRM_H
#define FBS_DISPLAY_LIBDRM_H

#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/library.h"

static inline enum fbs_status fbs_libdrm_load(void)
{
#ifdef FBS_LOAD_LIBDRM
    return fbs_library_load(FBS_LIBRARY_DRM);
#else
    return FBS_OK;
#endif
}

#ifdef FBS_LOAD_LIBDRM
#define drmDropMaster FBS_IMPORT(DRM, drmDropMaster)
#define drmHandleEvent FBS_IMPORT(DRM, drmHandleEvent)
#define drmIoctl FBS_IMPORT(DRM, drmIoctl)
#define drmIsMaster FBS_IMPORT(DRM, drmIsMaster)
#define drmModeAddFB2 FBS_IMPORT(DRM, drmModeAddFB2)
#define drmModeDirtyFB FBS_IMPORT(DRM, drmModeDirtyFB)
#define drmModeFreeConnector FBS_IMPORT(DRM, drmModeFreeConnector)
#define drmModeFreeCrtc FBS_IMPORT(DRM, drmModeFreeCrtc)
#define drmModeFreeEncoder FBS_IMPORT(DRM, drmModeFreeEncoder)
#define drmModeFreeObjectProperties FBS_IMPORT(DRM, drmModeFreeObjectProperties)
#define drmModeFreePlane FBS_IMPORT(DRM, drmModeFreePlane)
#define drmModeFreePlaneResources FBS_IMPORT(DRM, drmModeFreePlaneResources)
#define drmModeFreeProperty FBS_IMPORT(DRM, drmModeFreeProperty)
#define drmModeFreeResources FBS_IMPORT(DRM, drmModeFreeResources)
#define drmModeGetConnector FBS_IMPORT(DRM, drmModeGetConnector)
#define drmModeGetCrtc FBS_IMPORT(DRM, drmModeGetCrtc)
#define drmModeGetEncoder FBS_IMPORT(DRM, drmModeGetEncoder)
#define drmModeGetPlane FBS_IMPORT(DRM, drmModeGetPlane)
#define drmModeGetPlaneResources FBS_IMPORT(DRM, drmModeGetPlaneResources)
#define drmModeGetProperty FBS_IMPORT(DRM, drmModeGetProperty)
#define drmModeGetResources FBS_IMPORT(DRM, drmModeGetResources)
#define drmModeObjectGetProperties FBS_IMPORT(DRM, drmModeObjectGetProperties)
#define drmModeObjectSetProperty FBS_IMPORT(DRM, drmModeObjectSetProperty)
#define drmModePageFlip FBS_IMPORT(DRM, drmModePageFlip)
#define drmModeRmFB FBS_IMPORT(DRM, drmModeRmFB)
#define drmModeSetCrtc FBS_IMPORT(DRM, drmModeSetCrtc)
#define drmModeSetCursor FBS_IMPORT(DRM, drmModeSetCursor)
#define drmSetClientCap FBS_IMPORT(DRM, drmSetClientCap)
#define drmSetMaster FBS_IMPORT(DRM, drmSetMaster)
#endif

#endif
