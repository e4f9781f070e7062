#include "display/kms_route.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "display/panel.h"

/* The kernel does not tell. These drivers would copy the whole frame for each flip. */
static bool is_remote(const struct fbs_card *card, const struct fbs_card_screen *screen)
{
    static const char *const drivers[] = {"cirrus",  "cirrus-qemu", "gm12u320",
                                          "gud",     "hyperv_drm",  "simpledrm",
                                          "ssd130x", "udl",         "virtio_gpu"};
    bool remote = screen->connector->connector_type == DRM_MODE_CONNECTOR_SPI;

    for (size_t i = 0; i < FBS_COUNT(drivers); i++)
        remote |= strcmp(card->driver, drivers[i]) == 0;
    return remote;
}

static enum fbs_status choose_format(struct fbs_device *device, const struct fbs_card_crtc *crtc,
                                     const drmModeConnector *connector, struct fbs_route *route)
{
    const struct fbs_layout *wanted = device->options.layout;
    /* An SPI panel's own format is listed first. The kernel truncates any other to it. */
    bool native = !wanted && connector->connector_type == DRM_MODE_CONNECTOR_SPI;

    for (int i = native ? crtc->first_listed : 0; i < crtc->format_count; i++) {
        if (!wanted || wanted == fbs_format_layout(crtc->formats[i].format)) {
            route->fourcc = crtc->formats[i].fourcc;
            route->format = crtc->formats[i].format;
            return FBS_OK;
        }
    }
    return fbs_device_fail_with(device, FBS_DEVICE_FAILED,
                                "%s cannot show %s; `fbscene info` lists its formats", route->name,
                                wanted ? fbs_layout_name(wanted) : "any format that fbscene draws");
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
static const drmModeModeInfo *choose_mode(const struct fbs_card *card,
                                          const struct fbs_card_screen *screen,
                                          const struct fbs_display_options *options)
{
    const drmModeModeInfo *current = fbs_card_current_mode(card, screen), *best = NULL;

    if (current && suits(current, options))
        return current;
    for (int i = 0; i < screen->connector->count_modes; i++) {
        const drmModeModeInfo *mode = &screen->connector->modes[i];

        if (suits(mode, options) && (!best || rank(mode) > rank(best)))
            best = mode;
    }
    return best;
}

static enum fbs_status plan_route(struct fbs_device *device, const struct fbs_card *card,
                                  const struct fbs_card_screen *screen,
                                  const struct fbs_card_crtc *crtc, struct fbs_route *route)
{
    const drmModeModeInfo *mode = choose_mode(card, screen, &device->options);

    if (!mode)
        return fbs_device_fail_with(device, FBS_DEVICE_FAILED,
                                    "%s has no %dx%d mode; `fbscene info` lists its modes",
                                    screen->name, device->options.width, device->options.height);
    *route = (struct fbs_route){.connector = screen->connector->connector_id,
                                .crtc = crtc->id,
                                .mode = *mode,
                                .panel_rotation = screen->panel_rotation,
                                .panel_layout = fbs_panel_layout(device, card->driver),
                                .is_remote = is_remote(card, screen)};
    memcpy(route->name, screen->name, sizeof route->name);
    /* The console has the plane make this turn if it can, and a mode set leaves that in force. */
    if (route->panel_rotation == 180 && crtc->upside_down)
        route->panel_rotation = 0;
    return choose_format(device, crtc, screen->connector, route);
}

static bool senses_a_screen(const struct fbs_card *card)
{
    for (int i = 0; i < card->screen_count; i++)
        if (card->screens[i].connector->connection == DRM_MODE_CONNECTED &&
            !card->screens[i].is_headset)
            return true;
    return false;
}

/* Unless one is named, the screens that the kernel's console would use, and any that are lit. */
static bool is_wanted(const struct fbs_card *card, const struct fbs_card_screen *screen,
                      const char *name)
{
    const drmModeConnector *connector = screen->connector;

    if (connector->connection == DRM_MODE_DISCONNECTED || connector->count_modes == 0)
        return false;
    if (name)
        return strcasecmp(name, screen->name) == 0;
    /* A connector that cannot sense a screen reports "unknown". */
    return !screen->is_headset && (connector->connection == DRM_MODE_CONNECTED ||
                                   screen->crtc >= 0 || !senses_a_screen(card));
}

/* Takes the index of the first of `choices` out of `unused`, or gives -1. */
static int take_crtc(uint32_t choices, uint32_t *unused)
{
    if (!(choices & *unused))
        return -1;

    int index = __builtin_ctz(choices & *unused);

    *unused &= ~(1u << index);
    return index;
}

static enum fbs_status plan_routes(struct fbs_device *device, const struct fbs_card *card,
                                   struct fbs_route *routes, int *count)
{
    const struct fbs_card_screen *wanted[FBS_CARD_OBJECTS];
    int crtcs[FBS_CARD_OBJECTS], wanted_count = 0;
    uint32_t unused = UINT32_MAX;

    for (int i = 0; i < card->screen_count; i++)
        if (is_wanted(card, &card->screens[i], device->options.connector))
            wanted[wanted_count++] = &card->screens[i];
    /* Screens that are lit keep their CRTCs, so that they do not flicker. */
    for (int i = 0; i < wanted_count; i++)
        crtcs[i] = wanted[i]->crtc < 0 ? -1 : take_crtc(1u << wanted[i]->crtc, &unused);
    for (int i = 0; i < wanted_count; i++) {
        int crtc = crtcs[i] < 0 ? take_crtc(wanted[i]->possible_crtcs, &unused) : crtcs[i];

        if (crtc >= 0 && *count < FBS_MAX_OUTPUTS)
            FBS_TRY(plan_route(device, card, wanted[i], &card->crtcs[crtc], &routes[(*count)++]));
        else
            fbs_warn("%s has more screens than it can drive; choose one with --connector",
                     device->path);
    }
    return FBS_OK;
}

enum fbs_status fbs_kms_find_routes(struct fbs_device *device,
                                    struct fbs_route routes[FBS_MAX_OUTPUTS], int *count)
{
    struct fbs_card card;

    *count = 0;
    FBS_TRY(fbs_card_read(device, &card));

    enum fbs_status status = plan_routes(device, &card, routes, count);

    fbs_card_finish(&card);
    return status;
}
