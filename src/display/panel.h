/* DRM drivers that take XRGB8888 for a panel of fewer colours, and reduce it without dithering. */
#ifndef FBS_DISPLAY_PANEL_H
#define FBS_DISPLAY_PANEL_H

#include "display/device.h"

/*
 * The levels that the panel of an open card or framebuffer has, by the name of its driver. NULL if
 * it shows what it is given, or if the display's options name a format.
 */
const struct fbs_layout *fbs_panel_layout(const struct fbs_device *device, const char *driver);

#endif
