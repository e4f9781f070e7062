/* What the terminal preview needs of the displays in memory. */
#ifndef FBS_DISPLAY_MEMORY_H
#define FBS_DISPLAY_MEMORY_H

#include "display/device.h"

/* That display is memory too, whose picture the daemon copies to a terminal emulator. */
bool fbs_display_wants_terminal(const struct fbs_display_options *options);

/* Where the upright picture of such a display has changed since the last call. */
struct fbs_region fbs_memory_take_changes(struct fbs_device *device);

#endif
