/* Where the firmware drew its logo, from ACPI's Boot Graphics Resource Table. */
#ifndef FBS_DAEMON_PLYMOUTH_FIRMWARE_LOGO_H
#define FBS_DAEMON_PLYMOUTH_FIRMWARE_LOGO_H

#include <stdbool.h>

#include "base/box.h"

#define FBS_BGRT_FOLDER "/sys/firmware/acpi/bgrt"

/*
 * Finds the place of the file `image` of that folder on an upright screen. False if there is no
 * logo, or it would not be upright or would not fit.
 */
bool fbs_find_firmware_logo(const char *folder, struct fbs_box screen, bool is_rotated,
                            struct fbs_box *place);

#endif
