#include "display/kms_route.h"

#include <string.h>
#include <strings.h>

#include "base/hash.h"
#include "base/memory.h"
#include "display/panel.h"

/* The kernel does not tell. These drivers would copy the whole frame for each flip. */
static bool is_remote(const struct fbs_card *card, const struct fbs_card_screen *screen)
{
    static const char *const drivers[] = {"ast",       "cirrus",    "cirrus-qemu", "efidrm",
                                          "gm12u320",  "gud",       "hyperv_drm",  "mgag200",
                                          "ofdrm",     "simpledrm", "ssd130x",     "udl",
                                          "vboxvideo", "vesadrm",   "virtio_gpu"};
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

static bool suits(const drmModeModeInfo *mode, const struct fbs_display_options *options,
                  uint32_t refused_clock)
{
    if (refused_clock && (mode->clock >= refused_clock || (mode->flags & DRM_MODE_FLAG_INTERLACE)))
        return false;
    return !options->width ||
           (mode->hdisplay == options->width && mode->vdisplay == options->height);
}

/* The screen's own preference comes before the kernel's `video=` argument. */
static int rank(const drmModeModeInfo *mode)
{
    return mode->type & DRM_MODE_TYPE_PREFERRED ? 2 : (mode->type & DRM_MODE_TYPE_USERDEF) != 0;
}

/* Of the modes that suit: the one that is set, else the first of the highest rank. The kernel lists
 * the largest and fastest first. */
static const drmModeModeInfo *choose_mode(const struct fbs_card *card,
                                          const struct fbs_card_screen *screen,
                                          const struct fbs_display_options *options,
                                          uint32_t refused_clock)
{
    const drmModeModeInfo *current = fbs_card_current_mode(card, screen), *best = NULL;

    if (current && suits(current, options, refused_clock))
        return current;
    for (int i = 0; i < screen->connector->count_modes; i++) {
        const drmModeModeInfo *mode = &screen->connector->modes[i];

        if (suits(mode, options, refused_clock) && (!best || rank(mode) > rank(best)))
            best = mode;
    }
    return best;
}

static enum fbs_status plan_route(struct fbs_device *device, const struct fbs_card *card,
                                  const struct fbs_card_screen *screen,
                                  const struct fbs_card_crtc *crtc, uint32_t refused_clock,
                                  struct fbs_route *route)
{
    const drmModeModeInfo *mode = choose_mode(card, screen, &device->options, refused_clock);

    if (!mode)
        return fbs_device_fail_with(device, FBS_DEVICE_FAILED,
                                    "%s has no %dx%d mode; `fbscene info` lists its modes",
                                    screen->name, device->options.width, device->options.height);
    *route = (struct fbs_route){
        .screen = (int)(screen - card->screens),
        .connector = screen->connector->connector_id,
        .crtc = crtc->id,
        .plane_rotation = crtc->rotation,
        .mode = *mode,
        .has_lower_mode = mode->clock && choose_mode(card, screen, &device->options, mode->clock),
        .panel_rotation = screen->panel_rotation,
        .panel_layout = fbs_panel_layout(device, card->driver),
        .is_remote = is_remote(card, screen)};
    memcpy(route->name, screen->name, sizeof route->name);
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

static void forget_if_screens_changed(struct fbs_refusals *refusals, const struct fbs_card *card)
{
    uint64_t hash = 0;

    for (int i = 0; i < card->screen_count; i++) {
        const drmModeConnector *connector = card->screens[i].connector;

        hash = fbs_hash_word(hash, (uint64_t)connector->connector_id << 8 | connector->connection);
        for (int k = 0; k < connector->count_modes; k++)
            hash = fbs_hash_word(hash, connector->modes[k].clock);
    }
    if (hash != refusals->screens_hash)
        *refusals = (struct fbs_refusals){.screens_hash = hash};
}

static enum fbs_status plan_routes(struct fbs_device *device, const struct fbs_card *card,
                                   struct fbs_refusals *refusals, struct fbs_route *routes,
                                   int *count)
{
    const struct fbs_card_screen *wanted[FBS_CARD_OBJECTS];
    int crtcs[FBS_CARD_OBJECTS], wanted_count = 0;
    uint32_t unused = UINT32_MAX;

    for (int i = 0; i < card->screen_count; i++)
        if (!refusals->screens[i].left_dark &&
            is_wanted(card, &card->screens[i], device->options.connector))
            wanted[wanted_count++] = &card->screens[i];
    /* Screens that are lit keep their CRTCs, so that they do not flicker. */
    for (int i = 0; i < wanted_count; i++)
        crtcs[i] = wanted[i]->crtc < 0 ? -1 : take_crtc(1u << wanted[i]->crtc, &unused);
    for (int i = 0; i < wanted_count; i++) {
        int crtc = crtcs[i] < 0 ? take_crtc(wanted[i]->possible_crtcs, &unused) : crtcs[i];
        struct fbs_refusal *refusal = &refusals->screens[wanted[i] - card->screens];
        enum fbs_status status =
            crtc >= 0 && *count < FBS_MAX_OUTPUTS
                ? plan_route(device, card, wanted[i], &card->crtcs[crtc], refusal->clock,
                             &routes[*count])
                : fbs_device_fail_with(
                      device, FBS_DEVICE_FAILED,
                      "%s has more screens than it can drive; choose one with --connector",
                      device->path);

        refusal->left_dark = status != FBS_OK;
        if (status == FBS_OK)
            ++*count;
        else if (*count == 0 && i == wanted_count - 1)
            return status;
        else
            fbs_warn("going on without %s: %s", wanted[i]->name, fbs_error_message());
    }
    return FBS_OK;
}

enum fbs_status fbs_kms_find_routes(struct fbs_device *device, struct fbs_refusals *refusals,
                                    struct fbs_route routes[FBS_MAX_OUTPUTS], int *count)
{
    struct fbs_card card;

    *count = 0;
    FBS_TRY(fbs_card_read(device, &card));
    forget_if_screens_changed(refusals, &card);

    enum fbs_status status = plan_routes(device, &card, refusals, routes, count);

    fbs_card_finish(&card);
    return status;
}
