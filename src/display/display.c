/* What all back ends share: the life cycle, each buffer's damage, and the wording of faults. */
#include "display/display.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "display/device.h"

enum fbs_status fbs_display_fail_busy(struct fbs_display *display)
{
    return fbs_display_fail_with(
        display, FBS_DEVICE_BUSY,
        "%s is in use by a compositor or another program; stop that, or switch to "
        "a text console (Ctrl+Alt+F3), or name a free one with --tty",
        display->path);
}

void fbs_display_explain_errno(struct fbs_display *display, const char *action)
{
    bool absent = errno == ENOENT || errno == ENODEV || errno == ENXIO;

    display->error = absent ? FBS_DEVICE_ABSENT : FBS_DEVICE_FAILED;
    fbs_set_error("%s: cannot %s: %s", display->path, action, strerror(errno));
}

static enum fbs_status open_device(struct fbs_display *display)
{
    display->fd = fbs_device_open(display->path);
    if (display->fd >= 0)
        return FBS_OK;
    if (errno == EACCES || errno == EPERM)
        return fbs_display_fail_with(
            display, FBS_DEVICE_DENIED,
            "no permission to open %s; join the video group (usermod -aG video "
            "USER) and log in again, or run as root",
            display->path);
    return fbs_display_fail(display, "open it");
}

enum fbs_status fbs_display_create(const struct fbs_backend *backend, const char *path,
                                   const struct fbs_display_options *options,
                                   struct fbs_display **display)
{
    struct fbs_display *created = fbs_allocate(1, sizeof *created);

    *display = created;
    if (!created)
        return FBS_ERROR_MEMORY;
    *created = (struct fbs_display){.backend = backend,
                                    .options = *options,
                                    .path = fbs_duplicate(path ? path : backend->name),
                                    .fd = -1,
                                    .event_fd = -1,
                                    .suspended = true,
                                    .error = FBS_DEVICE_FAILED,
                                    .state = fbs_allocate(1, backend->state_size)};
    if (!created->path || !created->state)
        return FBS_ERROR_MEMORY;
    return path ? open_device(created) : FBS_OK;
}

void fbs_display_close(struct fbs_display *display)
{
    if (!display)
        return;
    if (display->state)
        display->backend->finish(display);
    if (display->fd >= 0)
        close(display->fd);
    free(display->state);
    free(display->path);
    free(display);
}

bool fbs_display_keeps_picture(const struct fbs_display *display)
{
    return display->backend->keeps_picture;
}

void fbs_display_suspend(struct fbs_display *display)
{
    if (!display->suspended && display->backend->suspend)
        display->backend->suspend(display);
    display->suspended = true;
}

enum fbs_status fbs_display_resume(struct fbs_display *display)
{
    display->suspended = false;
    display->error = FBS_DEVICE_FAILED;

    enum fbs_status status = display->backend->resume(display);

    if (status != FBS_OK) {
        display->output_count = 0;
        fbs_display_suspend(display);
    }
    for (int i = 0; i < display->output_count; i++)
        fbs_output_damage_all(display->outputs[i]);
    return status;
}

bool fbs_display_is_on_screen(const struct fbs_display *display)
{
    return display->backend->is_on_screen && display->backend->is_on_screen(display);
}

enum fbs_status fbs_display_dispatch(struct fbs_display *display)
{
    return display->backend->dispatch ? display->backend->dispatch(display) : FBS_OK;
}

enum fbs_status fbs_display_present(struct fbs_display *display, struct fbs_output *output)
{
    struct fbs_region changed = output->screen_damage;

    if (display->suspended || output->flipping)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s is not ready for a frame", output->name);
    for (int i = 0; i < changed.count; i++)
        changed.boxes[i] = fbs_surface_stored_box(&output->surface, changed.boxes[i]);
    output->screen_damage.count = output->buffer_damage[output->back].count = 0;

    enum fbs_status status = display->backend->present(display, output, &changed);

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
