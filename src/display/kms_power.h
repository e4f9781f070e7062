/* Powers a card's screens down and up, by the DPMS property of their connectors. */
#ifndef FBS_DISPLAY_KMS_POWER_H
#define FBS_DISPLAY_KMS_POWER_H

#include "display/kms_route.h"

/* Whether the screen has a mode and is powered. */
bool fbs_kms_is_lit(int fd, const struct fbs_route *route);

/* The mode stays set. A card may refuse, or only pretend. */
void fbs_kms_set_power(int fd, const struct fbs_route *route, bool on);

#endif
