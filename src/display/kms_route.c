#include "display/kms_route.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <xf86drm.h>

#include "base/memory.h"

/* The kernel keeps sets of connectors and of CRTCs in 32-bit masks. */
#define MAX_OBJECTS 32

struct card {
    struct fbs_display *display;
    int fd;
    drmModeRes *resources;
    drmModeConnector *connectors[MAX_OBJECTS];
    int connector_count;
};

/* In order of preference. A fourcc is little-endian on every machine; our formats are native. */
static const struct {
    uint32_t fourcc;
    enum fbs_format format;
} formats[] = {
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

static void card_finish(struct card *card)
{
    for (int i = 0; i < card->connector_count; i++)
        drmModeFreeConnector(card->connectors[i]);
    drmModeFreeResources(card->resources);
}

static enum fbs_status card_init(struct card *card, struct fbs_display *display)
{
    *card = (struct card){display, display->fd, .resources = drmModeGetResources(display->fd)};
    if (!card->resources && (errno == EOPNOTSUPP || errno == EINVAL || errno == ENOTTY))
        return fbs_refuse(display, FBS_OBSTACLE_WRONG_KIND,
                          "%s is not a KMS display; `fbscene info` lists the displays",
                          display->path);
    if (!card->resources)
        return fbs_display_fail(display, "list its connectors");
    /* Without this, primary planes are hidden; fall back on XRGB8888 if they stay so. */
    drmSetClientCap(card->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    for (int i = 0; i < fbs_min(card->resources->count_connectors, MAX_OBJECTS); i++) {
        drmModeConnector *connector = drmModeGetConnector(card->fd, card->resources->connectors[i]);

        /* A dock's connectors can vanish between the two calls. */
        if (connector)
            card->connectors[card->connector_count++] = connector;
    }
    return FBS_OK;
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

/* Whether an object's enumerated property has the value of that name. */
static bool property_is(int fd, uint32_t object, const char *name, const char *value)
{
    drmModeObjectProperties *all = drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY);
    bool matches = false;

    for (uint32_t i = 0; all && i < all->count_props; i++) {
        drmModePropertyRes *property = drmModeGetProperty(fd, all->props[i]);

        if (property && strcmp(property->name, name) == 0)
            for (int k = 0; k < property->count_enums; k++)
                matches |= property->enums[k].value == all->prop_values[i] &&
                           strcmp(property->enums[k].name, value) == 0;
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(all);
    return matches;
}

static int panel_rotation(int fd, const drmModeConnector *connector)
{
    static const char *const turns[] = {"Right Side Up", "Upside Down", "Left Side Up"};

    for (int i = 0; i < (int)FBS_COUNT(turns); i++)
        if (property_is(fd, connector->connector_id, "panel orientation", turns[i]))
            return 90 * (i + 1);
    return 0;
}

/* The kernel does not tell. These drivers would copy the whole frame for each flip. */
static bool is_remote(int fd, const drmModeConnector *connector)
{
    static const char *const drivers[] = {"cirrus",     "cirrus-qemu", "gm12u320", "gud",
                                          "hyperv_drm", "simpledrm",   "udl",      "virtio_gpu"};
    drmVersion *version = drmGetVersion(fd);
    bool remote = connector->connector_type == DRM_MODE_CONNECTOR_SPI;

    for (size_t i = 0; version && version->name && i < FBS_COUNT(drivers); i++)
        remote |= strcmp(version->name, drivers[i]) == 0;
    drmFreeVersion(version);
    return remote;
}

/* A mask of the entries of `formats` that the primary plane of any of these CRTCs lists. */
static uint32_t listed_formats(int fd, uint32_t crtcs)
{
    drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
    uint32_t listed = 0;
    bool found = false;

    for (uint32_t i = 0; planes && i < planes->count_planes && !found; i++) {
        drmModePlane *plane = drmModeGetPlane(fd, planes->planes[i]);

        found = plane && (plane->possible_crtcs & crtcs) &&
                property_is(fd, plane->plane_id, "type", "Primary");
        for (uint32_t k = 0; found && k < plane->count_formats; k++)
            for (size_t f = 0; f < FBS_COUNT(formats); f++)
                listed |= (uint32_t)(formats[f].fourcc == plane->formats[k]) << f;
        drmModeFreePlane(plane);
    }
    drmModeFreePlaneResources(planes);
    return found ? listed : 1;
}

static enum fbs_status choose_format(const struct card *card, int crtc, struct fbs_route *route)
{
    const struct fbs_layout *wanted = card->display->options.layout;
    uint32_t listed = listed_formats(card->fd, 1u << crtc);

    for (size_t i = 0; i < FBS_COUNT(formats); i++) {
        if ((listed >> i & 1) && (!wanted || wanted == fbs_format_layout(formats[i].format))) {
            route->fourcc = formats[i].fourcc;
            route->format = formats[i].format;
            return FBS_OK;
        }
    }
    return fbs_refuse(card->display, FBS_OBSTACLE_FAULT,
                      "%s cannot show %s; `fbscene info` lists its formats", route->name,
                      wanted ? fbs_layout_name(wanted) : "any format that fbscene draws");
}

/* The CRTC that drives the connector now, or 0. */
static uint32_t current_crtc(int fd, const drmModeConnector *connector)
{
    drmModeEncoder *encoder =
        connector->encoder_id ? drmModeGetEncoder(fd, connector->encoder_id) : NULL;
    uint32_t crtc = encoder ? encoder->crtc_id : 0;

    drmModeFreeEncoder(encoder);
    return crtc;
}

static uint32_t possible_crtcs(int fd, const drmModeConnector *connector)
{
    uint32_t mask = 0;

    for (int i = 0; i < connector->count_encoders; i++) {
        drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoders[i]);

        mask |= encoder ? encoder->possible_crtcs : 0;
        drmModeFreeEncoder(encoder);
    }
    return mask;
}

/* Whether the screen has a mode of this size: another screen may have been there when it was set.
 */
static bool offers_size(const drmModeConnector *connector, const drmModeModeInfo *mode)
{
    for (int i = 0; i < connector->count_modes; i++)
        if (connector->modes[i].hdisplay == mode->hdisplay &&
            connector->modes[i].vdisplay == mode->vdisplay)
            return true;
    return false;
}

static bool current_mode(int fd, const drmModeConnector *connector, drmModeModeInfo *mode)
{
    uint32_t id = current_crtc(fd, connector);
    drmModeCrtc *crtc = id ? drmModeGetCrtc(fd, id) : NULL;
    bool valid = crtc && crtc->mode_valid && offers_size(connector, &crtc->mode);

    if (valid)
        *mode = crtc->mode;
    drmModeFreeCrtc(crtc);
    return valid;
}

static bool suits(const drmModeModeInfo *mode, const struct fbs_display_options *options)
{
    return !options->width ||
           (mode->hdisplay == options->width && mode->vdisplay == options->height);
}

/* The screen's own preference comes before the kernel's `video=` argument. */
static int rank(const drmModeModeInfo *mode)
{
    return mode->type & DRM_MODE_TYPE_PREFERRED ? 2 : (mode->type & DRM_MODE_TYPE_USERDEF) != 0;
}

/* Of the modes that suit: the one that is set, else the first of the highest rank. */
static enum fbs_status choose_mode(const struct card *card, const drmModeConnector *connector,
                                   struct fbs_route *route)
{
    const struct fbs_display_options *options = &card->display->options;
    const drmModeModeInfo *best = NULL;

    if (current_mode(card->fd, connector, &route->mode) && suits(&route->mode, options))
        return FBS_OK;
    for (int i = 0; i < connector->count_modes; i++) {
        const drmModeModeInfo *mode = &connector->modes[i];

        if (suits(mode, options) && (!best || rank(mode) > rank(best)))
            best = mode;
    }
    if (!best)
        return fbs_refuse(card->display, FBS_OBSTACLE_FAULT,
                          "%s has no %dx%d mode; `fbscene info` lists its modes", route->name,
                          options->width, options->height);
    route->mode = *best;
    return FBS_OK;
}

static bool is_wanted(const struct card *card, const drmModeConnector *connector)
{
    const char *wanted = card->display->options.connector;
    char name[FBS_OUTPUT_NAME_SIZE];

    name_connector(connector, name);
    /* Panels that cannot sense a screen report "unknown". */
    if (connector->connection == DRM_MODE_DISCONNECTED || connector->count_modes == 0)
        return false;
    return wanted ? strcasecmp(wanted, name) == 0
                  : connector->connection == DRM_MODE_CONNECTED || connector->encoder_id != 0;
}

/* Takes the index of a CRTC out of `unused`, or gives -1. */
static int take_crtc(const struct card *card, const drmModeConnector *connector, bool only_current,
                     uint32_t *unused)
{
    uint32_t current = current_crtc(card->fd, connector);
    uint32_t choices = possible_crtcs(card->fd, connector) & *unused;

    for (int i = 0; i < fbs_min(card->resources->count_crtcs, MAX_OBJECTS); i++) {
        if ((choices >> i & 1) && (!only_current || card->resources->crtcs[i] == current)) {
            *unused &= ~(1u << i);
            return i;
        }
    }
    return -1;
}

static enum fbs_status plan_route(const struct card *card, const drmModeConnector *connector,
                                  int crtc, struct fbs_route *route)
{
    *route = (struct fbs_route){.connector = connector->connector_id,
                                .crtc = card->resources->crtcs[crtc],
                                .panel_rotation = panel_rotation(card->fd, connector),
                                .is_remote = is_remote(card->fd, connector)};
    name_connector(connector, route->name);
    FBS_TRY(choose_mode(card, connector, route));
    return choose_format(card, crtc, route);
}

static enum fbs_status plan_routes(const struct card *card, struct fbs_route *routes, int *count)
{
    uint32_t unused = UINT32_MAX;
    int crtcs[MAX_OBJECTS];

    /* Screens that are lit keep their CRTCs, so that they do not flicker. */
    for (int i = 0; i < card->connector_count; i++)
        crtcs[i] = is_wanted(card, card->connectors[i])
                       ? take_crtc(card, card->connectors[i], true, &unused)
                       : -1;
    for (int i = 0; i < card->connector_count; i++) {
        const drmModeConnector *connector = card->connectors[i];

        if (!is_wanted(card, connector))
            continue;
        if (crtcs[i] < 0)
            crtcs[i] = take_crtc(card, connector, false, &unused);
        if (crtcs[i] >= 0 && *count < FBS_MAX_OUTPUTS)
            FBS_TRY(plan_route(card, connector, crtcs[i], &routes[(*count)++]));
        else
            fbs_warn("%s has more screens than it can drive; choose one with --connector",
                     card->display->path);
    }
    return FBS_OK;
}

enum fbs_status fbs_kms_find_routes(struct fbs_display *display,
                                    struct fbs_route routes[FBS_MAX_OUTPUTS], int *count)
{
    struct card card;

    *count = 0;
    FBS_TRY(card_init(&card, display));

    enum fbs_status status = plan_routes(&card, routes, count);

    card_finish(&card);
    return status;
}

static void describe_screen(int fd, const drmModeConnector *connector, FILE *out)
{
    uint32_t listed = listed_formats(fd, possible_crtcs(fd, connector));
    int rotation = panel_rotation(fd, connector);
    drmModeModeInfo current;

    fputs(connector->connection == DRM_MODE_CONNECTED ? "connected" : "perhaps connected", out);
    if (current_mode(fd, connector, &current))
        fprintf(out, ", showing %ux%u", current.hdisplay, current.vdisplay);
    if (rotation)
        fprintf(out, ", turned by %d degrees", rotation);
    fputs("\n    modes:", out);
    for (int i = 0; i < connector->count_modes; i++)
        if (i == 0 || strcmp(connector->modes[i].name, connector->modes[i - 1].name) != 0)
            fprintf(out, " %ux%u", connector->modes[i].hdisplay, connector->modes[i].vdisplay);
    fputs("\n    formats:", out);
    for (size_t i = 0; i < FBS_COUNT(formats); i++)
        if (listed >> i & 1)
            fprintf(out, " %s", fbs_format_name(formats[i].format));
    fputc('\n', out);
}

enum fbs_status fbs_kms_describe(struct fbs_display *display, FILE *out)
{
    struct card card;

    FBS_TRY(card_init(&card, display));

    drmVersion *version = drmGetVersion(card.fd);

    fprintf(out, "  driver: %s%s\n", version && version->name ? version->name : "unknown",
            drmIsMaster(card.fd) ? "" : ", in use by another program");
    drmFreeVersion(version);
    for (int i = 0; i < card.connector_count; i++) {
        char name[FBS_OUTPUT_NAME_SIZE];

        name_connector(card.connectors[i], name);
        fprintf(out, "  %s: ", name);
        if (card.connectors[i]->connection == DRM_MODE_DISCONNECTED)
            fputs("disconnected\n", out);
        else
            describe_screen(card.fd, card.connectors[i], out);
    }
    card_finish(&card);
    return FBS_OK;
}
