/* Reads a card, and chooses how each screen is to be driven. Nothing here changes the card. */
#ifndef FBS_DISPLAY_KMS_ROUTE_H
#define FBS_DISPLAY_KMS_ROUTE_H

#include <xf86drmMode.h>

#include "display/backend.h"

struct fbs_route {
    char name[FBS_OUTPUT_NAME_SIZE];
    uint32_t connector, crtc;
    drmModeModeInfo mode;
    uint32_t fourcc;
    enum fbs_format format;
    int panel_rotation; /* clockwise */
    bool is_remote;     /* pixels are copied to the screen, which does not scan our buffer */
};

/* One route for each connected screen that the display's options ask for. */
enum fbs_status fbs_kms_find_routes(struct fbs_display *display,
                                    struct fbs_route routes[FBS_MAX_OUTPUTS], int *count);

enum fbs_status fbs_kms_describe(struct fbs_display *display, FILE *out);

#endif
