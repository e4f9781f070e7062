/* Reads the kernel's uevents about displays being added, removed or changed. It needs no udev. */
#ifndef FBS_DISPLAY_HOTPLUG_H
#define FBS_DISPLAY_HOTPLUG_H

#include "display/device.h"

/* Of several events, the latest in this list counts. */
enum fbs_hotplug {
    FBS_HOTPLUG_NOTHING,
    FBS_HOTPLUG_CHANGED, /* resume the device, to follow its connectors */
    FBS_HOTPLUG_REMOVED, /* close it: its calls may go on pretending to succeed */
};

/* A socket to poll, which the caller closes; or -1 and errno, as in some sandboxes. */
int fbs_hotplug_open(void);

/*
 * Reads all that is waiting, and stores in `news` what it means for each of `count` devices. Tells
 * whether something has happened to any other display.
 */
bool fbs_hotplug_read(int fd, struct fbs_device *const *devices, int count, enum fbs_hotplug *news);

#endif
