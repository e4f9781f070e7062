/* The KMS back end: dumb buffers, shown by page flips or flushed by DirtyFB. */
#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "base/memory.h"
#include "display/kms_power.h"

struct buffer {
    uint32_t handle, id, pitch;
    uint8_t *pixels;
    size_t size;
};

/* A screen, and the CRTC that drives it. */
struct head {
    struct fbs_output output; /* first, so that an output leads to its head */
    struct fbs_route route;
    struct buffer buffers[2];
    bool flips;         /* else there is one buffer to draw in, the one on screen */
    bool bound;         /* the CRTC shows one of our buffers */
    drmModeCrtc *saved; /* as we found it, once we have changed it */
    struct fbs_plane_rotation saved_rotation; /* the same */
};

struct kms {
    struct head *heads[FBS_MAX_OUTPUTS];
    int head_count;
    int route_count; /* of the latest plan */
    struct fbs_refusals refusals;
};

/*
 * After a failure, in errno, that the route's mode may have caused: has the next plan take a lower
 * mode or leave the screen dark. The error is MODE_REFUSED, unless no screen would be left.
 */
static enum fbs_status refuse_mode(struct fbs_device *device, const struct fbs_route *route,
                                   const char *action)
{
    struct kms *kms = device->state;
    struct fbs_refusal *refusal = &kms->refusals.screens[route->screen];
    int error = errno;
    enum fbs_status status = fbs_device_fail(device, action);

    *refusal = (struct fbs_refusal){route->mode.clock, error, .left_dark = !route->has_lower_mode};
    if (refusal->left_dark && kms->route_count == 1)
        return status;
    if (refusal->left_dark)
        fbs_warn("going on without %s: %s", route->name, fbs_error_message());
    device->error = FBS_DEVICE_MODE_REFUSED;
    return status;
}

/* Drivers differ in how they report a lack of bandwidth, clocks or video memory. */
static bool is_over_limit(int error)
{
    return error == EINVAL || error == ENOSPC || error == ERANGE || error == E2BIG;
}

static void buffer_finish(int fd, struct buffer *buffer)
{
    if (buffer->pixels)
        munmap(buffer->pixels, buffer->size);
    if (buffer->id)
        drmModeRmFB(fd, buffer->id);
    if (buffer->handle)
        drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &(struct drm_mode_destroy_dumb){buffer->handle});
    *buffer = (struct buffer){0};
}

/* The buffer needs finishing even after a failure. */
static enum fbs_status buffer_init(struct fbs_device *device, const struct fbs_route *route,
                                   bool is_first, struct buffer *buffer)
{
    struct drm_mode_create_dumb dumb = {.width = route->mode.hdisplay,
                                        .height = route->mode.vdisplay,
                                        .bpp = fbs_format_layout(route->format)->bits};

    if (drmIoctl(device->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) != 0)
        return is_first && (errno == ENOMEM || is_over_limit(errno))
                   ? refuse_mode(device, route, "allocate a buffer")
                   : fbs_device_fail(device, "allocate a buffer");
    *buffer =
        (struct buffer){.handle = dumb.handle, .pitch = dumb.pitch, .size = (size_t)dumb.size};
    if ((uint64_t)dumb.pitch * dumb.height > buffer->size)
        return fbs_device_fail_with(device, FBS_DEVICE_FAILED, "%s gave too small a buffer",
                                    device->path);
    if (drmModeAddFB2(device->fd, dumb.width, dumb.height, route->fourcc,
                      (uint32_t[4]){dumb.handle}, (uint32_t[4]){dumb.pitch}, (uint32_t[4]){0},
                      &buffer->id, 0) != 0)
        return fbs_device_fail(device, "register a buffer");

    struct drm_mode_map_dumb map = {.handle = dumb.handle};

    if (drmIoctl(device->fd, DRM_IOCTL_MODE_MAP_DUMB, &map) != 0)
        return fbs_device_fail(device, "map a buffer");

    void *pixels =
        mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, device->fd, (off_t)map.offset);

    if (pixels == MAP_FAILED)
        return fbs_device_fail(device, "map a buffer");
    buffer->pixels = pixels;
    return FBS_OK;
}

static void head_destroy(int fd, struct head *head)
{
    if (!head)
        return;
    buffer_finish(fd, &head->buffers[0]);
    buffer_finish(fd, &head->buffers[1]);
    drmModeFreeCrtc(head->saved);
    free(head);
}

static enum fbs_status head_init(struct fbs_device *device, const struct fbs_route *route,
                                 struct head *head)
{
    struct buffer *buffers = head->buffers;

    head->route = *route;
    FBS_TRY(buffer_init(device, route, true, &buffers[0]));

    /* Older versions of some such drivers, as of ast, scan the buffer and so have no DirtyFB. */
    bool is_copied =
        route->is_remote && drmModeDirtyFB(device->fd, buffers[0].id, NULL, 0) != -ENOSYS;

    /* A card with little memory still works, with one buffer. */
    head->flips = !is_copied && !device->options.persistent &&
                  buffer_init(device, route, false, &buffers[1]) == FBS_OK &&
                  buffers[1].pitch == buffers[0].pitch;
    if (!head->flips)
        buffer_finish(device->fd, &buffers[1]);
    memcpy(head->output.name, route->name, sizeof head->output.name);
    return fbs_surface_init(&head->output.surface, buffers[0].pixels, buffers[0].pitch,
                            route->mode.hdisplay, route->mode.vdisplay,
                            fbs_format_layout(route->format));
}

static bool head_serves(const struct head *head, const struct fbs_route *route)
{
    const struct fbs_route *own = &head->route;

    return own->connector == route->connector && own->crtc == route->crtc &&
           own->fourcc == route->fourcc && own->mode.hdisplay == route->mode.hdisplay &&
           own->mode.vdisplay == route->mode.vdisplay;
}

static void drop_unused_heads(struct fbs_device *device, const struct fbs_route *routes, int count)
{
    struct kms *kms = device->state;
    int kept = 0;

    for (int i = 0; i < kms->head_count; i++) {
        bool used = false;

        for (int k = 0; k < count; k++)
            used |= head_serves(kms->heads[i], &routes[k]);
        if (used)
            kms->heads[kept++] = kms->heads[i];
        else
            head_destroy(device->fd, kms->heads[i]);
    }
    kms->head_count = kept;
}

/* Adds the output for a route, on the head that serves it already or else on a new one. */
static enum fbs_status add_output(struct fbs_device *device, const struct fbs_route *route)
{
    struct kms *kms = device->state;
    int place = 0;

    while (place < kms->head_count && !head_serves(kms->heads[place], route))
        place++;
    if (place == kms->head_count) {
        struct head *head = fbs_allocate(1, sizeof *head);
        enum fbs_status status = head ? head_init(device, route, head) : FBS_ERROR_MEMORY;

        if (status != FBS_OK) {
            head_destroy(device->fd, head);
            return status;
        }
        kms->heads[kms->head_count++] = head;
    }
    kms->heads[place]->route = *route;
    kms->heads[place]->output.surface.panel_layout = route->panel_layout;
    fbs_output_orient(&kms->heads[place]->output, &device->options, route->panel_rotation);
    /* Another master may have been there, or the screen unplugged: only a mode set is sure. */
    kms->heads[place]->bound = false;
    device->outputs[device->output_count++] = &kms->heads[place]->output;
    return FBS_OK;
}

/* Gives 0, or the errno of the refusal. Before Linux 5.8, only root may ask. */
static int become_master(int fd)
{
    int error = drmSetMaster(fd) == 0 ? 0 : errno;

    return error == EACCES && drmIsMaster(fd) ? 0 : error;
}

static enum fbs_status list_outputs(struct fbs_device *device)
{
    struct kms *kms = device->state;
    struct fbs_route routes[FBS_MAX_OUTPUTS];
    int count;
    /* First, because only the master's questions make the kernel probe the connectors. */
    int refusal = become_master(device->fd);

    FBS_TRY(fbs_kms_find_routes(device, &kms->refusals, routes, &count));
    if (refusal && count > 0) {
        errno = refusal;
        /* Older kernels say EINVAL for EBUSY. */
        return refusal == EBUSY || refusal == EINVAL || refusal == EACCES
                   ? fbs_device_fail_busy(device)
                   : fbs_device_fail(device, "become its master");
    }
    device->event_fd = device->fd;
    device->output_count = 0;
    kms->route_count = count;
    drop_unused_heads(device, routes, count);
    for (int i = 0; i < count; i++)
        FBS_TRY(add_output(device, &routes[i]));
    return FBS_OK;
}

static enum fbs_status kms_resume(struct fbs_device *device)
{
    enum fbs_status status;

    do {
        device->error = FBS_DEVICE_FAILED;
        status = list_outputs(device);
    } while (status != FBS_OK && device->error == FBS_DEVICE_MODE_REFUSED);
    return status;
}

static enum fbs_status fail_to_show(struct fbs_device *device, const char *action)
{
    return errno == EACCES ? fbs_device_fail_busy(device) : fbs_device_fail(device, action);
}

static bool is_turned(const struct fbs_plane_rotation *rotation)
{
    return rotation->property && rotation->value != DRM_MODE_ROTATE_0;
}

/* It is a commit of its own, which a buffer that was made for another quarter turn can fail. */
static bool turn_plane(int fd, const struct fbs_route *route, uint64_t value)
{
    uint32_t plane = route->plane_rotation.plane, property = route->plane_rotation.property;

    return drmModeObjectSetProperty(fd, plane, DRM_MODE_OBJECT_PLANE, property, value) == 0 ||
           (is_over_limit(errno) && drmModeSetCrtc(fd, route->crtc, 0, 0, 0, NULL, 0, NULL) == 0 &&
            drmModeObjectSetProperty(fd, plane, DRM_MODE_OBJECT_PLANE, property, value) == 0);
}

/* A mode set keeps any rotation or reflection that the console or a compositor left there. */
static enum fbs_status straighten_plane(struct fbs_device *device, struct head *head)
{
    struct fbs_plane_rotation *rotation = &head->route.plane_rotation;

    if (is_turned(rotation) && !turn_plane(device->fd, &head->route, DRM_MODE_ROTATE_0))
        return fail_to_show(device, "undo the rotation of its plane");
    rotation->value = DRM_MODE_ROTATE_0;
    return FBS_OK;
}

static void warn_of_lower_mode(struct kms *kms, const struct fbs_route *route)
{
    struct fbs_refusal *refusal = &kms->refusals.screens[route->screen];

    if (refusal->error)
        fbs_warn("%s shows %ux%u at %u Hz, since the card refused a higher mode: %s", route->name,
                 route->mode.hdisplay, route->mode.vdisplay, route->mode.vrefresh,
                 strerror(refusal->error));
    refusal->error = 0;
}

static enum fbs_status set_crtc(struct fbs_device *device, struct head *head, uint32_t id)
{
    struct fbs_route *route = &head->route;
    drmModeCrtc *before = drmModeGetCrtc(device->fd, route->crtc);

    if (!before)
        return fbs_device_fail(device, "read its mode");
    /* Some cards (bochs) wipe video memory when the mode changes, and our first frame with it. */
    if (!head->bound && (!before->mode_valid || before->mode.hdisplay != route->mode.hdisplay ||
                         before->mode.vdisplay != route->mode.vdisplay))
        fbs_output_damage_all(&head->output);
    if (head->saved) {
        drmModeFreeCrtc(before);
    } else {
        head->saved = before;
        head->saved_rotation = route->plane_rotation;
    }
    FBS_TRY(straighten_plane(device, head));
    if (drmModeSetCrtc(device->fd, route->crtc, id, 0, 0, &route->connector, 1, &route->mode) != 0)
        return is_over_limit(errno) ? refuse_mode(device, route, "set the mode")
                                    : fail_to_show(device, "set the mode");
    warn_of_lower_mode(device->state, route);
    /* The previous master may have left its pointer there. Not every card has one. */
    drmModeSetCursor(device->fd, route->crtc, 0, 0, 0);
    head->bound = true;
    return FBS_OK;
}

static enum fbs_status flip(struct fbs_device *device, struct head *head, uint32_t id)
{
    if (drmModePageFlip(device->fd, head->route.crtc, id, DRM_MODE_PAGE_FLIP_EVENT,
                        device->state) == 0) {
        head->output.flipping = true;
        return FBS_OK;
    }
    /* No flip of ours is pending, so EBUSY means that the buffer was unbound. */
    if (errno != EBUSY && errno != EACCES)
        head->flips = false;
    return set_crtc(device, head, id);
}

static enum fbs_status flush(struct fbs_device *device, uint32_t id,
                             const struct fbs_region *changed)
{
    drmModeClip clips[FBS_REGION_BOXES];

    _Static_assert(FBS_REGION_BOXES <= DRM_MODE_FB_DIRTY_MAX_CLIPS, "one call must take them all");
    for (int i = 0; i < changed->count; i++) {
        struct fbs_box box = changed->boxes[i];

        clips[i] =
            (drmModeClip){(uint16_t)box.x0, (uint16_t)box.y0, (uint16_t)box.x1, (uint16_t)box.y1};
    }
    if (changed->count > 0 && drmModeDirtyFB(device->fd, id, clips, changed->count) != 0 &&
        errno != ENOSYS)
        return fail_to_show(device, "flush a frame");
    return FBS_OK;
}

static enum fbs_status kms_present(struct fbs_device *device, struct fbs_output *output,
                                   const struct fbs_region *changed)
{
    struct head *head = (struct head *)output;
    uint32_t id = head->buffers[output->back].id;

    if (!head->bound)
        FBS_TRY(set_crtc(device, head, id));
    else if (head->flips)
        FBS_TRY(flip(device, head, id));
    /* Also after a mode set, which copies nothing if this buffer was on screen already. */
    if (!head->flips)
        return flush(device, id, changed);
    output->back ^= 1;
    output->surface.pixels = head->buffers[output->back].pixels;
    return FBS_OK;
}

/* The head may be gone by the time that its event comes, so it is looked up by its CRTC. */
static void on_flip(int fd, unsigned sequence, unsigned seconds, unsigned microseconds,
                    unsigned crtc, void *state)
{
    struct kms *kms = state;

    (void)fd, (void)sequence, (void)seconds, (void)microseconds;
    /* Kernels before 4.12 name no CRTC. */
    for (int i = 0; i < kms->head_count; i++)
        if (crtc == 0 || kms->heads[i]->route.crtc == crtc)
            kms->heads[i]->output.flipping = false;
}

static enum fbs_status kms_dispatch(struct fbs_device *device)
{
    drmEventContext handlers = {.version = 3, .page_flip_handler2 = on_flip};

    if (drmHandleEvent(device->fd, &handlers) != 0 && errno != EAGAIN && errno != EINTR)
        return fbs_device_fail(device, "read its events");
    return FBS_OK;
}

static void kms_suspend(struct fbs_device *device)
{
    drmDropMaster(device->fd);
}

/* A successor may light only some screens, so the loss of one is enough to show that it came. */
static bool kms_is_on_screen(const struct fbs_device *device)
{
    const struct kms *kms = device->state;
    bool ours = kms->head_count > 0;

    for (int i = 0; ours && i < kms->head_count; i++) {
        const struct buffer *buffers = kms->heads[i]->buffers;
        drmModeCrtc *crtc = drmModeGetCrtc(device->fd, kms->heads[i]->route.crtc);

        ours = crtc && crtc->buffer_id != 0 &&
               (crtc->buffer_id == buffers[0].id || crtc->buffer_id == buffers[1].id);
        drmModeFreeCrtc(crtc);
    }
    return ours;
}

static bool kms_is_lit(const struct fbs_device *device, const struct fbs_output *output)
{
    return fbs_kms_is_lit(device->fd, &((const struct head *)output)->route);
}

static void kms_set_power(struct fbs_device *device, struct fbs_output *output, bool on)
{
    fbs_kms_set_power(device->fd, &((struct head *)output)->route, on);
}

static void kms_finish(struct fbs_device *device)
{
    struct kms *kms = device->state;

    for (int i = 0; i < kms->head_count; i++) {
        struct head *head = kms->heads[i];
        drmModeCrtc *saved = head->saved;

        /* It spares the screen going dark. If it fails, the kernel restores the console itself. */
        if (!device->suspended && saved && saved->mode_valid && saved->buffer_id) {
            if (is_turned(&head->saved_rotation))
                turn_plane(device->fd, &head->route, head->saved_rotation.value);
            drmModeSetCrtc(device->fd, saved->crtc_id, saved->buffer_id, saved->x, saved->y,
                           &head->route.connector, 1, &saved->mode);
        }
        head_destroy(device->fd, head);
    }
}

const struct fbs_backend fbs_kms_backend = {
    .name = "kms",
    .device_prefix = "/dev/dri/card",
    .device_count = 64,
    .has_connectors = true,
    .state_size = sizeof(struct kms),
    .load = fbs_libdrm_load,
    .resume = kms_resume,
    .present = kms_present,
    .finish = kms_finish,
    .suspend = kms_suspend,
    .is_on_screen = kms_is_on_screen,
    .is_lit = kms_is_lit,
    .set_power = kms_set_power,
    .dispatch = kms_dispatch,
    .describe = fbs_card_describe,
};
