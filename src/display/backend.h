/*
 * The interface of a back end, which drives one kind of display. device.c opens the device and
 * tracks damage; the back end owns the buffers. Its helpers are at the end of device.h.
 */
#ifndef FBS_DISPLAY_BACKEND_H
#define FBS_DISPLAY_BACKEND_H

#include <stdio.h>

#include "base/error.h"
#include "pixel/region.h"

struct fbs_device;
struct fbs_output;

struct fbs_backend {
    const char *name;
    const char *device_prefix; /* a number completes the path; NULL if there are no devices */
    int device_count;
    bool has_connectors;
    bool keeps_picture; /* the picture stays on screen after the device is closed */
    size_t state_size;  /* device->state starts as that many zeros */

    /* Claims the device and lists its outputs. Called again whenever they may have changed. */
    enum fbs_status (*resume)(struct fbs_device *device);
    /* `changed` is in buffer coordinates. It may switch the output's buffer, or damage it all. */
    enum fbs_status (*present)(struct fbs_device *device, struct fbs_output *output,
                               const struct fbs_region *changed);
    /* Releases the state's contents, however far resume() came. */
    void (*finish)(struct fbs_device *device);

    /* These may be NULL. */
    enum fbs_status (*load)(void); /* the library that it calls, once a device has been opened */
    void (*suspend)(struct fbs_device *device);
    bool (*is_on_screen)(const struct fbs_device *device);
    bool (*is_lit)(const struct fbs_device *device, const struct fbs_output *output);
    void (*set_power)(struct fbs_device *device, struct fbs_output *output, bool on);
    enum fbs_status (*dispatch)(struct fbs_device *device);
    enum fbs_status (*describe)(struct fbs_device *device, FILE *out);
};

extern const struct fbs_backend fbs_fbdev_backend, fbs_kms_backend, fbs_memory_backend,
    fbs_terminal_backend;

#endif
