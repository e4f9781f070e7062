/* Reads a KMS card's connectors, CRTCs, modes and formats, without changing the card. */
#ifndef FBS_DISPLAY_KMS_CARD_H
#define FBS_DISPLAY_KMS_CARD_H

#include "display/device.h"
#include "display/libdrm.h"

/* The kernel keeps sets of connectors and of CRTCs in 32-bit masks. */
#define FBS_CARD_OBJECTS 32
#define FBS_CARD_FORMATS 16

struct fbs_card_format {
    uint32_t fourcc;
    enum fbs_format format;
};

/* The `rotation` property of a plane, which holds reflections too. */
struct fbs_plane_rotation {
    uint32_t plane, property; /* 0 if the plane has none */
    uint64_t value;
};

/* With its primary plane. */
struct fbs_card_crtc {
    uint32_t id;
    drmModeModeInfo mode; /* zeros if none is set */
    struct fbs_plane_rotation rotation;
    struct fbs_card_format formats[FBS_CARD_FORMATS]; /* those that we draw, the best first */
    int format_count;
    int first_listed; /* the index of the one that the driver lists before the others */
};

/* Of a disconnected one, only the connector and the name are read. */
struct fbs_card_screen {
    drmModeConnector *connector;
    char name[FBS_OUTPUT_NAME_SIZE];
    int crtc;                /* the index of the one that drives it now, or -1 */
    uint32_t possible_crtcs; /* a bit for each index */
    int panel_rotation;      /* clockwise */
    bool is_headset;
};

struct fbs_card {
    char driver[32];
    struct fbs_card_crtc crtcs[FBS_CARD_OBJECTS];
    struct fbs_card_screen screens[FBS_CARD_OBJECTS];
    int crtc_count, screen_count;
};

/* All or nothing, since a guess could show a wrong picture. Finish the card only after success. */
enum fbs_status fbs_card_read(struct fbs_device *device, struct fbs_card *card);
void fbs_card_finish(struct fbs_card *card);

/* The mode that is set for a screen, if the screen offers that very timing; or NULL. */
const drmModeModeInfo *fbs_card_current_mode(const struct fbs_card *card,
                                             const struct fbs_card_screen *screen);

enum fbs_status fbs_card_describe(struct fbs_device *device, FILE *out);

#endif
