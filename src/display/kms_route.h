/* Chooses a CRTC, a mode and a format for each screen of a card, without changing the card. */
#ifndef FBS_DISPLAY_KMS_ROUTE_H
#define FBS_DISPLAY_KMS_ROUTE_H

#include "display/kms_card.h"

struct fbs_route {
    char name[FBS_OUTPUT_NAME_SIZE];
    int screen; /* its index in the card's list */
    uint32_t connector, crtc;
    struct fbs_plane_rotation plane_rotation; /* as it was found */
    drmModeModeInfo mode;
    bool has_lower_mode; /* one that suits the options, with a slower pixel clock */
    uint32_t fourcc;
    enum fbs_format format;
    const struct fbs_layout *panel_layout; /* as in struct fbs_surface */
    int panel_rotation;                    /* clockwise */
    bool is_remote; /* pixels are copied to the screen, which does not scan our buffer */
};

/* What each screen could not do. It is forgotten when a screen is plugged in or out. */
struct fbs_refusals {
    uint64_t screens_hash;
    struct fbs_refusal {
        uint32_t clock; /* if not 0, only modes with a slower pixel clock are tried */
        int error;      /* the errno that lowered the mode, until a warning has told of it */
        bool left_dark;
    } screens[FBS_CARD_OBJECTS];
};

/*
 * One route for each connected screen that the display's options ask for. A screen that can have
 * none is left dark, with one warning; or with one failure, if that leaves no route at all.
 */
enum fbs_status fbs_kms_find_routes(struct fbs_device *device, struct fbs_refusals *refusals,
                                    struct fbs_route routes[FBS_MAX_OUTPUTS], int *count);

#endif
