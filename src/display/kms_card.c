/* The functions here that give a bool leave the cause of a failure in errno. */
#include "display/kms_card.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <string.h>

#include "base/memory.h"

/* In order of preference. A fourcc is little-endian on every machine; our formats are native. */
static const struct fbs_card_format formats[] = {
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    {DRM_FORMAT_XRGB8888, FBS_FORMAT_XRGB8888},       {DRM_FORMAT_ARGB8888, FBS_FORMAT_ARGB8888},
    {DRM_FORMAT_XBGR8888, FBS_FORMAT_XBGR8888},       {DRM_FORMAT_ABGR8888, FBS_FORMAT_XBGR8888},
    {DRM_FORMAT_RGBX8888, FBS_FORMAT_RGBX8888},       {DRM_FORMAT_BGRX8888, FBS_FORMAT_BGRX8888},
    {DRM_FORMAT_XRGB2101010, FBS_FORMAT_XRGB2101010}, {DRM_FORMAT_RGB888, FBS_FORMAT_RGB888},
    {DRM_FORMAT_BGR888, FBS_FORMAT_BGR888},           {DRM_FORMAT_RGB565, FBS_FORMAT_RGB565},
    {DRM_FORMAT_BGR565, FBS_FORMAT_BGR565},           {DRM_FORMAT_XRGB1555, FBS_FORMAT_XRGB1555},
    {DRM_FORMAT_XBGR1555, FBS_FORMAT_XBGR1555},
#else
    {DRM_FORMAT_BGRX8888, FBS_FORMAT_XRGB8888},
    {DRM_FORMAT_XRGB8888, FBS_FORMAT_BGRX8888},
    {DRM_FORMAT_XBGR8888, FBS_FORMAT_RGBX8888},
    {DRM_FORMAT_RGBX8888, FBS_FORMAT_XBGR8888},
    {DRM_FORMAT_BGR888, FBS_FORMAT_RGB888},
    {DRM_FORMAT_RGB888, FBS_FORMAT_BGR888},
    {DRM_FORMAT_RGB565 | DRM_FORMAT_BIG_ENDIAN, FBS_FORMAT_RGB565},
#endif
    {DRM_FORMAT_RGB332, FBS_FORMAT_RGB332},
};

_Static_assert(FBS_COUNT(formats) <= FBS_CARD_FORMATS, "a plane may list them all");

/* Those that we heed, of a connector or of a plane. */
struct properties {
    int panel_rotation;
    bool non_desktop, primary;
    struct fbs_plane_rotation rotation;
};

/* Only the names of the orientations are promised, not their numbers. */
static int panel_rotation(const drmModePropertyRes *property, uint64_t value)
{
    static const char *const turns[] = {"Right Side Up", "Upside Down", "Left Side Up"};

    for (int i = 0; i < property->count_enums; i++)
        for (int k = 0; k < (int)FBS_COUNT(turns); k++)
            if (property->enums[i].value == value && strcmp(property->enums[i].name, turns[k]) == 0)
                return 90 * (k + 1);
    return 0;
}

static bool read_property(int fd, uint32_t id, uint64_t value, struct properties *properties)
{
    drmModePropertyRes *property = drmModeGetProperty(fd, id);

    /* Short of memory, libdrm gives a count without its array. */
    if (!property || (property->count_enums > 0 && !property->enums)) {
        drmModeFreeProperty(property);
        return false;
    }
    if (strcmp(property->name, "panel orientation") == 0)
        properties->panel_rotation = panel_rotation(property, value);
    else if (strcmp(property->name, "non-desktop") == 0)
        properties->non_desktop = value != 0;
    else if (strcmp(property->name, "type") == 0)
        properties->primary = value == DRM_PLANE_TYPE_PRIMARY;
    else if (strcmp(property->name, "rotation") == 0)
        properties->rotation = (struct fbs_plane_rotation){.property = id, .value = value};
    drmModeFreeProperty(property);
    return true;
}

static bool read_properties(int fd, uint32_t object, struct properties *properties)
{
    drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
    bool read = all != NULL;

    *properties = (struct properties){0};
    for (uint32_t i = 0; read && i < all->count_props; i++)
        read = read_property(fd, all->props[i], all->prop_values[i], properties);
    drmModeFreeObjectProperties(all);
    return read;
}

/* Not through drmGetVersion(), which crashes if it cannot allocate. */
static bool read_driver(int fd, struct fbs_card *card)
{
    struct drm_version version = {.name = card->driver, .name_len = sizeof card->driver - 1};

    return drmIoctl(fd, DRM_IOCTL_VERSION, &version) == 0;
}

static bool read_crtc(int fd, uint32_t id, struct fbs_card_crtc *crtc)
{
    drmModeCrtc *state = drmModeGetCrtc(fd, id);

    if (!state)
        return false;
    /* That format is the guess for a kernel that hides its primary planes. */
    *crtc = (struct fbs_card_crtc){.id = id, .formats = {formats[0]}, .format_count = 1};
    if (state->mode_valid)
        crtc->mode = state->mode;
    drmModeFreeCrtc(state);
    return true;
}

static void list_formats(const drmModePlane *plane, struct fbs_card_crtc *crtc)
{
    uint32_t earliest = plane->count_formats;

    crtc->format_count = 0;
    for (size_t i = 0; i < FBS_COUNT(formats); i++) {
        uint32_t place = 0;

        while (place < plane->count_formats && plane->formats[place] != formats[i].fourcc)
            place++;
        if (place < earliest) {
            earliest = place;
            crtc->first_listed = crtc->format_count;
        }
        if (place < plane->count_formats)
            crtc->formats[crtc->format_count++] = formats[i];
    }
}

/* A primary plane that could serve several CRTCs belongs to the first that is still `bare`. */
static bool read_plane(int fd, uint32_t id, struct fbs_card *card, uint32_t *bare)
{
    drmModePlane *plane = drmModeGetPlane(fd, id);
    uint32_t choices = plane ? plane->possible_crtcs & *bare : 0;
    struct properties properties = {0};
    bool read = plane && (!choices || read_properties(fd, id, &properties));

    if (read && properties.primary) {
        int index = __builtin_ctz(choices);

        *bare &= ~(1u << index);
        list_formats(plane, &card->crtcs[index]);
        card->crtcs[index].rotation = properties.rotation;
        card->crtcs[index].rotation.plane = id;
    }
    drmModeFreePlane(plane);
    return read;
}

static bool read_planes(int fd, struct fbs_card *card)
{
    /* Kernels before 3.15 do not know of this. */
    if (drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1) != 0)
        return errno == EINVAL;

    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    uint32_t bare = UINT32_MAX;
    bool read = planes != NULL;

    for (uint32_t i = 0; read && i < planes->count_planes; i++)
        read = read_plane(fd, planes->planes[i], card, &bare);
    drmModeFreePlaneResources(planes);
    return read;
}

static bool read_encoder(int fd, uint32_t id, const struct fbs_card *card,
                         struct fbs_card_screen *screen)
{
    drmModeEncoder *encoder = drmModeGetEncoder(fd, id);

    if (!encoder)
        return false;
    for (int i = 0; i < card->crtc_count; i++) {
        screen->possible_crtcs |= encoder->possible_crtcs & 1u << i;
        if (id == screen->connector->encoder_id && encoder->crtc_id == card->crtcs[i].id)
            screen->crtc = i;
    }
    drmModeFreeEncoder(encoder);
    return true;
}

/* As the kernel spells it in sysfs and in `video=`. */
static void name_connector(const drmModeConnector *connector, char name[FBS_OUTPUT_NAME_SIZE])
{
    static const char *const types[] = {
        "Unknown", "VGA",       "DVI-I", "DVI-D", "DVI-A",     "Composite", "SVIDEO",
        "LVDS",    "Component", "DIN",   "DP",    "HDMI-A",    "HDMI-B",    "TV",
        "eDP",     "Virtual",   "DSI",   "DPI",   "Writeback", "SPI",       "USB"};
    uint32_t type = connector->connector_type;

    snprintf(name, FBS_OUTPUT_NAME_SIZE, "%s-%u", types[type < FBS_COUNT(types) ? type : 0],
             connector->connector_type_id);
}

static bool read_screen(int fd, const struct fbs_card *card, struct fbs_card_screen *screen)
{
    const drmModeConnector *connector = screen->connector;
    struct properties properties;

    name_connector(connector, screen->name);
    if (connector->connection == DRM_MODE_DISCONNECTED)
        return true;
    for (int i = 0; i < connector->count_encoders; i++)
        if (!read_encoder(fd, connector->encoders[i], card, screen))
            return false;
    if (!read_properties(fd, connector->connector_id, &properties))
        return false;
    screen->panel_rotation = properties.panel_rotation;
    screen->is_headset = properties.non_desktop;
    return true;
}

static bool add_screen(int fd, uint32_t id, struct fbs_card *card)
{
    struct fbs_card_screen screen = {.connector = drmModeGetConnector(fd, id), .crtc = -1};

    if (screen.connector && read_screen(fd, card, &screen)) {
        card->screens[card->screen_count++] = screen;
        return true;
    }
    drmModeFreeConnector(screen.connector);
    return errno == ENOENT; /* a dock's connectors can vanish at any time */
}

static bool read_objects(int fd, const drmModeRes *resources, struct fbs_card *card)
{
    card->crtc_count = fbs_min(resources->count_crtcs, FBS_CARD_OBJECTS);
    for (int i = 0; i < card->crtc_count; i++)
        if (!read_crtc(fd, resources->crtcs[i], &card->crtcs[i]))
            return false;
    for (int i = 0; i < fbs_min(resources->count_connectors, FBS_CARD_OBJECTS); i++)
        if (!add_screen(fd, resources->connectors[i], card))
            return false;
    return read_planes(fd, card) && read_driver(fd, card);
}

enum fbs_status fbs_card_read(struct fbs_device *device, struct fbs_card *card)
{
    drmModeRes *resources = drmModeGetResources(device->fd);
    enum fbs_status status = FBS_OK;

    if (!resources && (errno == EOPNOTSUPP || errno == EINVAL || errno == ENOTTY))
        return fbs_device_fail_with(device, FBS_DEVICE_WRONG_KIND,
                                    "%s is not a KMS device; `fbscene info` lists the displays",
                                    device->path);
    memset(card, 0, sizeof *card);
    if (!resources || !read_objects(device->fd, resources, card)) {
        status = fbs_device_fail(device, "list its screens");
        fbs_card_finish(card);
    }
    drmModeFreeResources(resources);
    return status;
}

void fbs_card_finish(struct fbs_card *card)
{
    for (int i = 0; i < card->screen_count; i++)
        drmModeFreeConnector(card->screens[i].connector);
}

static bool is_same_timing(const drmModeModeInfo *a, const drmModeModeInfo *b)
{
    return a->clock == b->clock && a->flags == b->flags && a->hdisplay == b->hdisplay &&
           a->vdisplay == b->vdisplay && a->htotal == b->htotal && a->vtotal == b->vtotal &&
           a->hsync_start == b->hsync_start && a->hsync_end == b->hsync_end &&
           a->vsync_start == b->vsync_start && a->vsync_end == b->vsync_end;
}

const drmModeModeInfo *fbs_card_current_mode(const struct fbs_card *card,
                                             const struct fbs_card_screen *screen)
{
    if (screen->crtc < 0)
        return NULL;

    const drmModeModeInfo *mode = &card->crtcs[screen->crtc].mode;
    const drmModeModeInfo *offered = screen->connector->modes;

    /* Another screen may have been there when it was set. */
    for (int i = 0; i < screen->connector->count_modes; i++)
        if (is_same_timing(&offered[i], mode))
            return mode;
    return NULL;
}

static void describe_screen(const struct fbs_card *card, const struct fbs_card_screen *screen,
                            FILE *out)
{
    const drmModeConnector *connector = screen->connector;
    const drmModeModeInfo *current = screen->crtc < 0 ? NULL : &card->crtcs[screen->crtc].mode;

    fputs(connector->connection == DRM_MODE_CONNECTED ? "connected" : "perhaps connected", out);
    if (current && current->hdisplay)
        fprintf(out, ", showing %ux%u", current->hdisplay, current->vdisplay);
    if (screen->panel_rotation)
        fprintf(out, ", turned by %d degrees", screen->panel_rotation);
    fputs("\n    modes:", out);
    for (int i = 0; i < connector->count_modes; i++)
        if (i == 0 || strcmp(connector->modes[i].name, connector->modes[i - 1].name) != 0)
            fprintf(out, " %ux%u", connector->modes[i].hdisplay, connector->modes[i].vdisplay);
    fputs("\n    formats:", out);
    if (screen->possible_crtcs) {
        const struct fbs_card_crtc *crtc = &card->crtcs[__builtin_ctz(screen->possible_crtcs)];

        for (int i = 0; i < crtc->format_count; i++)
            fprintf(out, " %s", fbs_format_name(crtc->formats[i].format));
    }
    fputc('\n', out);
}

enum fbs_status fbs_card_describe(struct fbs_device *device, FILE *out)
{
    struct fbs_card card;

    FBS_TRY(fbs_card_read(device, &card));
    fprintf(out, "  driver: %s%s\n", card.driver,
            drmIsMaster(device->fd) ? "" : ", in use by another program");
    for (int i = 0; i < card.screen_count; i++) {
        fprintf(out, "  %s: ", card.screens[i].name);
        if (card.screens[i].connector->connection == DRM_MODE_DISCONNECTED)
            fputs("disconnected\n", out);
        else
            describe_screen(&card, &card.screens[i], out);
    }
    fbs_card_finish(&card);
    return FBS_OK;
}
