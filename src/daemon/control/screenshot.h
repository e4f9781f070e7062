/* Encodes a picture as the results of the `screenshot` verb. */
#ifndef FBS_DAEMON_CONTROL_SCREENSHOT_H
#define FBS_DAEMON_CONTROL_SCREENSHOT_H

#include "base/buffer.h"
#include "base/cancel.h"
#include "pixel/surface.h"

/* Adds " SIZE\n" and SIZE bytes: a binary PPM, or the `raw` rows. Errors: MEMORY, INTERRUPTED. */
enum fbs_status fbs_screenshot_encode(const struct fbs_surface *picture, bool raw,
                                      struct fbs_cancel_check *cancel, struct fbs_buffer *results);

#endif
