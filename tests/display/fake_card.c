/* The fake kernel's KMS card. */
#include "display/fake.h"

#include <drm_fourcc.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* An object's number is its kind plus its screen. */
enum { CONNECTOR = 10, ENCODER = 20, CRTC = 30, PLANE = 40 };
enum { TYPE = 50, ROTATION, ORIENTATION, NON_DESKTOP };

struct fake_card fake_card;

static uint32_t last_handle;

/* These two replace libdrm's own, so that its allocations are counted and can fail. */
__attribute__((visibility("default"))) void *drmMalloc(int size)
{
    return calloc(1, (size_t)size);
}

__attribute__((visibility("default"))) void drmFree(void *pt)
{
    free(pt);
}

__typeof__(drmHandleEvent) real_handle_event REAL("drmHandleEvent"), fake_handle_event
    WRAP("drmHandleEvent");
int fake_handle_event(int fd, drmEventContext *context)
{
    return fake_fails(FAKE_READ_EVENT, NULL) ? -1 : real_handle_event(fd, context);
}

static const struct drm_mode_modeinfo modes[] = {
    {.clock = 200, .hdisplay = 40, .vdisplay = 30, .name = "40x30"},
    {.clock = 300,
     .hdisplay = 60,
     .vdisplay = 20,
     .name = "60x20",
     .type = DRM_MODE_TYPE_PREFERRED},
    {.clock = 100, .hdisplay = 20, .vdisplay = 10, .name = "20x10"},
};

/* As the kernel fills an array: only if the caller has made room, and always with the count. */
static void give(uint64_t address, uint32_t *room, const void *items, uint32_t count, size_t size)
{
    if (*room >= count && address)
        memcpy((void *)(uintptr_t)address, items, count * size);
    *room = count;
}

static void give_screens(uint64_t address, uint32_t *room, uint32_t kind)
{
    give(address, room, (uint32_t[]){kind, kind + 1}, FAKE_SCREENS, sizeof kind);
}

static void get_version(struct drm_version *version)
{
    size_t length = strlen(fake_card.driver);

    memcpy(version->name, fake_card.driver,
           length < version->name_len ? length : version->name_len);
    version->name_len = length;
}

static void get_connector(struct drm_mode_get_connector *connector)
{
    uint32_t index = connector->connector_id - CONNECTOR, encoder = ENCODER + index;
    const struct fake_screen *screen = &fake_card.screens[index];

    connector->connector_type = fake_card.connector_type;
    connector->connector_type_id = index + 1;
    connector->connection = screen->connected ? DRM_MODE_CONNECTED : DRM_MODE_DISCONNECTED;
    if (screen->cannot_sense)
        connector->connection = DRM_MODE_UNKNOWNCONNECTION;
    connector->encoder_id = screen->buffer ? encoder : 0;
    connector->count_props = 0;
    give(connector->encoders_ptr, &connector->count_encoders, &encoder, 1, sizeof encoder);
    give(connector->modes_ptr, &connector->count_modes, modes, FBS_COUNT(modes), sizeof *modes);
}

static void get_properties(struct drm_mode_obj_get_properties *object)
{
    const struct fake_screen *screen = &fake_card.screens[object->obj_id % 10];
    uint32_t ids[] = {ORIENTATION, NON_DESKTOP}, room = object->count_props;
    uint64_t values[] = {screen->orientation, screen->non_desktop};

    if (object->obj_id >= PLANE) {
        ids[0] = TYPE;
        values[0] = DRM_PLANE_TYPE_PRIMARY;
        ids[1] = ROTATION;
        values[1] = screen->plane_turns ^ DRM_MODE_ROTATE_0;
    }
    give(object->props_ptr, &room, ids, 2, sizeof *ids);
    give(object->prop_values_ptr, &object->count_props, values, 2, sizeof *values);
}

static int get_property(struct drm_mode_get_property *property)
{
    static const char *const names[] = {"type", "rotation", "panel orientation", "non-desktop"};
    static const struct drm_mode_property_enum turns[] = {
        {0, "Normal"}, {1, "Upside Down"}, {2, "Left Side Up"}, {3, "Right Side Up"}};

    snprintf(property->name, sizeof property->name, "%s", names[property->prop_id - TYPE]);
    if (property->prop_id != ORIENTATION)
        return 0;
    /* libdrm goes on after it failed to allocate. The kernel would say EFAULT. */
    if (property->count_enum_blobs && !property->enum_blob_ptr)
        return ENOMEM;
    property->flags = DRM_MODE_PROP_ENUM;
    give(property->enum_blob_ptr, &property->count_enum_blobs, turns, FBS_COUNT(turns),
         sizeof *turns);
    return 0;
}

static void get_crtc(struct drm_mode_crtc *crtc)
{
    const struct fake_screen *screen = &fake_card.screens[crtc->crtc_id - CRTC];

    crtc->fb_id = screen->buffer;
    crtc->mode_valid = crtc->fb_id != 0;
    crtc->mode = modes[screen->mode];
    crtc->mode.clock += screen->extra_clock;
    crtc->mode.htotal += screen->extra_total;
    crtc->mode.flags = screen->flags;
}

static int answer_question(unsigned request, void *argument)
{
    struct drm_mode_card_res *resources = argument;
    struct drm_mode_get_plane_res *planes = argument;
    struct drm_mode_get_encoder *encoder = argument;
    struct drm_mode_get_plane *plane = argument;

    switch (request) {
    case DRM_IOCTL_VERSION:
        get_version(argument);
        return 0;
    case DRM_IOCTL_MODE_GETRESOURCES:
        give_screens(resources->connector_id_ptr, &resources->count_connectors, CONNECTOR);
        give_screens(resources->crtc_id_ptr, &resources->count_crtcs, CRTC);
        return 0;
    case DRM_IOCTL_MODE_GETCONNECTOR:
        get_connector(argument);
        return 0;
    case DRM_IOCTL_MODE_GETENCODER:
        encoder->crtc_id = encoder->encoder_id - ENCODER + CRTC;
        encoder->possible_crtcs = 1u << (encoder->encoder_id - ENCODER);
        return 0;
    case DRM_IOCTL_MODE_GETCRTC:
        get_crtc(argument);
        return 0;
    case DRM_IOCTL_SET_CLIENT_CAP:
        return 0;
    case DRM_IOCTL_MODE_GETPLANERESOURCES:
        give_screens(planes->plane_id_ptr, &planes->count_planes, PLANE);
        return 0;
    case DRM_IOCTL_MODE_GETPLANE:
        plane->possible_crtcs = 1u << (plane->plane_id - PLANE);
        give(plane->format_type_ptr, &plane->count_format_types,
             (uint32_t[]){fake_card.format, fake_card.second_format},
             fake_card.second_format ? 2 : 1, 4);
        return 0;
    case DRM_IOCTL_MODE_OBJ_GETPROPERTIES:
        get_properties(argument);
        return 0;
    case DRM_IOCTL_MODE_GETPROPERTY:
        return get_property(argument);
    default:
        return ENOTTY;
    }
}

static int create_buffer(struct drm_mode_create_dumb *dumb)
{
    if (fake_card.buffers == fake_card.buffer_limit)
        return ENOMEM;
    fake_card.buffers++;
    dumb->handle = last_handle = last_handle % 15 + 1;
    dumb->pitch = 256;
    dumb->size = (uint64_t)dumb->pitch * dumb->height;
    return 0;
}

static int set_crtc(const struct drm_mode_crtc *crtc)
{
    struct fake_screen *screen = &fake_card.screens[crtc->crtc_id - CRTC];
    const struct fake_screen *other = &fake_card.screens[crtc->crtc_id == CRTC];

    if (fake_card.bandwidth &&
        crtc->mode.clock + (other->buffer ? modes[other->mode].clock : 0) > fake_card.bandwidth)
        return ENOSPC;
    screen->buffer = crtc->fb_id;
    if (!crtc->mode_valid)
        return 0;
    screen->mode = 0;
    while (modes[screen->mode].hdisplay != crtc->mode.hdisplay)
        screen->mode++;
    screen->extra_clock = crtc->mode.clock - modes[screen->mode].clock;
    screen->extra_total = crtc->mode.htotal;
    screen->flags = crtc->mode.flags;
    fake_card.mode_sets++;
    return 0;
}

/* A quarter turn more or less would need the buffer on screen to be scaled. */
static int turn_plane(const struct drm_mode_obj_set_property *set)
{
    struct fake_screen *screen = &fake_card.screens[set->obj_id - PLANE];
    uint32_t turns = (uint32_t)set->value ^ DRM_MODE_ROTATE_0;
    uint32_t sideways = DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270;

    assert_int_equal(set->prop_id, ROTATION);
    if (screen->buffer && !(turns & sideways) != !(screen->plane_turns & sideways))
        return ERANGE;
    screen->plane_turns = turns;
    return 0;
}

static int change_screen(unsigned request, void *argument)
{
    const struct drm_mode_crtc_page_flip *flip = argument;
    const struct drm_mode_fb_dirty_cmd *dirty = argument;

    if (!fake_card.is_master)
        return EACCES;
    if (request == DRM_IOCTL_MODE_SETCRTC)
        return set_crtc(argument);
    if (request == DRM_IOCTL_MODE_OBJ_SETPROPERTY)
        return turn_plane(argument);
    if (request == DRM_IOCTL_MODE_PAGE_FLIP) {
        struct fake_screen *screen = &fake_card.screens[flip->crtc_id - CRTC];

        if (!screen->buffer || screen->flip_data)
            return EBUSY;
        screen->buffer = flip->fb_id;
        screen->flip_data = flip->user_data;
        fake_card.flips++;
    } else if (dirty->num_clips > 0) {
        const drmModeClip *clip = (const drmModeClip *)(uintptr_t)dirty->clips_ptr;

        fake_card.dirty = (struct fbs_box){clip->x1, clip->y1, clip->x2, clip->y2};
    }
    return 0;
}

static int control_card(unsigned request, void *argument)
{
    struct drm_mode_fb_cmd2 *buffer = argument;
    struct drm_mode_map_dumb *map = argument;

    switch (request) {
    case DRM_IOCTL_SET_MASTER:
        fake_card.is_master = !fake_card.has_other_master;
        return fake_card.is_master ? 0 : EBUSY;
    case DRM_IOCTL_DROP_MASTER:
        fake_card.is_master = false;
        return 0;
    case DRM_IOCTL_AUTH_MAGIC: /* how libdrm asks who is master */
        return fake_card.is_master ? EINVAL : EACCES;
    case DRM_IOCTL_MODE_CREATE_DUMB:
        return create_buffer(argument);
    case DRM_IOCTL_MODE_DESTROY_DUMB:
        fake_card.buffers--;
        return 0;
    case DRM_IOCTL_MODE_ADDFB2:
        buffer->fb_id = buffer->handles[0];
        return buffer->pixel_format == fake_card.format ||
                       buffer->pixel_format == fake_card.second_format
                   ? 0
                   : EINVAL;
    case DRM_IOCTL_MODE_RMFB:
        for (int i = 0; i < FAKE_SCREENS; i++)
            if (fake_card.screens[i].buffer == *(uint32_t *)argument)
                fake_card.screens[i].buffer = 0;
        return 0;
    case DRM_IOCTL_MODE_MAP_DUMB:
        map->offset = (uint64_t)map->handle * FAKE_BUFFER_SIZE;
        return 0;
    case DRM_IOCTL_MODE_SETCRTC:
    case DRM_IOCTL_MODE_OBJ_SETPROPERTY:
    case DRM_IOCTL_MODE_PAGE_FLIP:
    case DRM_IOCTL_MODE_DIRTYFB:
        return change_screen(request, argument);
    default:
        return answer_question(request, argument);
    }
}

struct fake_device *fake_add_card(const char *path)
{
    fake_card = (struct fake_card){.driver = "fake",
                                   .format = DRM_FORMAT_XRGB8888,
                                   .connector_type = DRM_MODE_CONNECTOR_HDMIA,
                                   .buffer_limit = 2 * FAKE_SCREENS,
                                   .screens[0].connected = true};
    return fake_add(path, control_card);
}

enum fbs_status fake_complete_flip(struct fbs_device *display, int screen)
{
    /* It lies before the first buffer, and claims to be as long as any read of the file. */
    struct drm_event_vblank event = {.base = {DRM_EVENT_FLIP_COMPLETE, FAKE_BUFFER_SIZE},
                                     .user_data = fake_card.screens[screen].flip_data,
                                     .crtc_id = CRTC + screen};

    assert_true(event.user_data != 0);
    assert_int_equal(lseek(display->event_fd, 0, SEEK_SET), 0);
    assert_int_equal(write(display->event_fd, &event, sizeof event), sizeof event);
    assert_int_equal(lseek(display->event_fd, 0, SEEK_SET), 0);
    FBS_TRY(fbs_device_dispatch(display));
    fake_card.screens[screen].flip_data = 0;
    return FBS_OK;
}
