/* Chooses a CRTC, a mode and a format for each screen of a card, without changing the card. */
#ifndef FBS_DISPLAY_KMS_ROUTE_H
#define FBS_DISPLAY_KMS_ROUTE_H

#include "display/kms_card.h"

struct fbs_route {
    char name[FBS_OUTPUT_NAME_SIZE];
    uint32_t connector, crtc;
    drmModeModeInfo mode;
    uint32_t fourcc;
    enum fbs_format format;
    const struct fbs_layout *panel_layout; /* as in struct fbs_surface */
    int panel_rotation;                    /* clockwise; what is left to software */
    bool is_remote; /* pixels are copied to the screen, which does not scan our buffer */
};

/* One route for each connected screen that the display's options ask for. */
enum fbs_status fbs_kms_find_routes(struct fbs_device *device,
                                    struct fbs_route routes[FBS_MAX_OUTPUTS], int *count);

#endif
