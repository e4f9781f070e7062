/* What all back ends share: the life cycle, each buffer's damage, and the wording of faults. */
#include "display/device.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/device_file.h"
#include "base/memory.h"

enum fbs_status fbs_device_fail_busy(struct fbs_device *device)
{
    return fbs_device_fail_with(
        device, FBS_DEVICE_BUSY,
        "%s is in use by a compositor or another program; stop that, or switch to "
        "a text console (Ctrl+Alt+F3), or name a free one with --tty; or preview the scene with "
        "`fbscene show --backend terminal`",
        device->path);
}

void fbs_device_explain_errno(struct fbs_device *device, const char *action)
{
    bool absent = errno == ENOENT || errno == ENODEV || errno == ENXIO;

    device->error = absent ? FBS_DEVICE_ABSENT : FBS_DEVICE_FAILED;
    fbs_set_error("%s: cannot %s: %s", device->path, action, strerror(errno));
}

static enum fbs_status open_device(struct fbs_device *device)
{
    device->fd = fbs_device_file_open(device->path);
    if (device->fd >= 0)
        return FBS_OK;
    if (errno == EACCES || errno == EPERM)
        return fbs_device_fail_with(
            device, FBS_DEVICE_DENIED,
            "no permission to open %s; join the video group (usermod -aG video "
            "USER) and log in again, or run as root",
            device->path);
    return fbs_device_fail(device, "open it");
}

enum fbs_status fbs_device_create(const struct fbs_backend *backend, const char *path,
                                  const struct fbs_display_options *options,
                                  struct fbs_device **device)
{
    struct fbs_device *created = fbs_allocate(1, sizeof *created);

    *device = created;
    if (!created)
        return FBS_ERROR_MEMORY;
    *created = (struct fbs_device){.backend = backend,
                                   .options = *options,
                                   .path = fbs_duplicate(path ? path : backend->name),
                                   .fd = -1,
                                   .event_fd = -1,
                                   .suspended = true,
                                   .error = FBS_DEVICE_FAILED,
                                   .state = fbs_allocate(1, backend->state_size)};
    if (!created->path || !created->state)
        return FBS_ERROR_MEMORY;
    if (path)
        FBS_TRY(open_device(created));
    return backend->load ? backend->load() : FBS_OK;
}

static void set_power(struct fbs_device *device, bool on)
{
    for (int i = 0; device->backend->set_power && i < device->output_count; i++)
        device->backend->set_power(device, device->outputs[i], on);
}

static void present_black(struct fbs_device *device, struct fbs_output *output)
{
    const struct fbs_surface *surface = &output->surface;

    for (int y = 0; y < surface->height; y++)
        memset(surface->pixels + y * surface->stride, surface->layout.inverted ? 0xff : 0,
               fbs_layout_row_bytes(&surface->layout, surface->width));
    fbs_output_damage_all(output);
    fbs_device_present(device, output);
    fbs_output_damage_all(output);
}

/*
 * The firmware's framebuffers and many panels cannot power down, and not all say so. A screen that
 * is dark gets no frame: a monitor may announce itself as it falls asleep, and would never rest.
 */
static void power_down(struct fbs_device *device)
{
    const struct fbs_backend *backend = device->backend;

    for (int i = 0; i < device->output_count; i++)
        if (!device->outputs[i]->flipping &&
            (!backend->is_lit || backend->is_lit(device, device->outputs[i])))
            present_black(device, device->outputs[i]);
    set_power(device, false);
}

void fbs_device_set_blank(struct fbs_device *device, bool blank)
{
    bool changes = !device->suspended && blank != device->options.blank;

    device->options.blank = blank;
    if (changes && blank)
        power_down(device);
    else if (changes)
        set_power(device, true);
}

void fbs_device_close(struct fbs_device *device)
{
    if (!device)
        return;
    fbs_device_set_blank(device, false);
    if (device->state)
        device->backend->finish(device);
    if (device->fd >= 0)
        close(device->fd);
    free(device->state);
    free(device->path);
    free(device);
}

bool fbs_device_keeps_picture(const struct fbs_device *device)
{
    return device->backend->keeps_picture;
}

void fbs_device_suspend(struct fbs_device *device)
{
    if (!device->suspended && device->options.blank)
        set_power(device, true);
    if (!device->suspended && device->backend->suspend)
        device->backend->suspend(device);
    device->suspended = true;
}

enum fbs_status fbs_device_resume(struct fbs_device *device)
{
    device->suspended = false;
    device->error = FBS_DEVICE_FAILED;

    enum fbs_status status = device->backend->resume(device);

    if (status != FBS_OK) {
        device->output_count = 0;
        fbs_device_suspend(device);
    }
    for (int i = 0; i < device->output_count; i++)
        fbs_output_damage_all(device->outputs[i]);
    if (device->options.blank)
        power_down(device);
    return status;
}

bool fbs_device_is_on_screen(const struct fbs_device *device)
{
    return device->backend->is_on_screen && device->backend->is_on_screen(device);
}

enum fbs_status fbs_device_dispatch(struct fbs_device *device)
{
    return device->backend->dispatch ? device->backend->dispatch(device) : FBS_OK;
}

enum fbs_status fbs_device_present(struct fbs_device *device, struct fbs_output *output)
{
    struct fbs_region changed = output->screen_damage;

    if (device->suspended || output->flipping)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s is not ready for a frame", output->name);
    for (int i = 0; i < changed.count; i++)
        changed.boxes[i] = fbs_surface_stored_box(&output->surface, changed.boxes[i]);
    output->screen_damage.count = output->buffer_damage[output->back].count = 0;

    enum fbs_status status = device->backend->present(device, output, &changed);

    if (status != FBS_OK)
        fbs_output_damage_all(output);
    return status;
}

void fbs_output_damage_all(struct fbs_output *output)
{
    struct fbs_region whole = {1, {fbs_surface_upright_box(&output->surface)}};

    output->screen_damage = output->buffer_damage[0] = output->buffer_damage[1] = whole;
}

void fbs_output_damage(struct fbs_output *output, const struct fbs_region *damage)
{
    struct fbs_box whole = fbs_surface_upright_box(&output->surface);

    for (int i = 0; i < damage->count; i++) {
        struct fbs_box box = fbs_box_intersect(damage->boxes[i], whole);

        if (fbs_box_is_empty(box))
            continue;
        box = fbs_surface_align_box(&output->surface, box);
        fbs_region_add(&output->screen_damage, box);
        fbs_region_add(&output->buffer_damage[0], box);
        fbs_region_add(&output->buffer_damage[1], box);
    }
}

void fbs_output_orient(struct fbs_output *output, const struct fbs_display_options *options,
                       int panel_rotation)
{
    output->surface.rotation = (panel_rotation + options->rotation) % 360;
    output->surface.dither = options->dither;
    output->surface.palette = options->palette;
    /* Nothing lies behind a screen, so alpha bits are written opaque. */
    output->surface.layout.has_alpha = false;
}
