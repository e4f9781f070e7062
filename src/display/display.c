/* What all back ends share: the life cycle, each buffer's damage, and the wording of faults. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "display/backend.h"
#include "display/device.h"

enum fbs_status fbs_display_fail_for_rival(struct fbs_display *display)
{
    return fbs_refuse(display, FBS_OBSTACLE_RIVAL,
                      "%s is in use by a compositor or another program; stop that, or switch to "
                      "a text console (Ctrl+Alt+F3), or name a free one with --tty",
                      display->path);
}

void fbs_display_explain_errno(struct fbs_display *display, const char *action)
{
    bool absent = errno == ENOENT || errno == ENODEV || errno == ENXIO;

    display->obstacle = absent ? FBS_OBSTACLE_NO_DEVICE : FBS_OBSTACLE_FAULT;
    fbs_set_error("%s: cannot %s: %s", display->path, action, strerror(errno));
}

static enum fbs_status open_device(struct fbs_display *display)
{
    display->fd = fbs_device_open(display->path);
    if (display->fd >= 0)
        return FBS_OK;
    if (errno == EACCES || errno == EPERM)
        return fbs_refuse(display, FBS_OBSTACLE_PERMISSION,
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
                                    .obstacle = FBS_OBSTACLE_FAULT,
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
    display->obstacle = FBS_OBSTACLE_FAULT;

    enum fbs_status status = display->backend->resume(display);

    if (status != FBS_OK) {
        display->output_count = 0;
        fbs_display_suspend(display);
    }
    for (int i = 0; i < display->output_count; i++)
        fbs_output_lose_picture(display->outputs[i]);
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
    struct fbs_region changed = output->unshown;

    if (display->suspended || output->flipping)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s is not ready for a frame", output->name);
    for (int i = 0; i < changed.count; i++)
        changed.boxes[i] = fbs_surface_stored_box(&output->surface, changed.boxes[i]);
    output->unshown.count = output->missing[output->back].count = 0;

    enum fbs_status status = display->backend->present(display, output, &changed);

    if (status != FBS_OK)
        fbs_output_lose_picture(output);
    return status;
}

void fbs_output_lose_picture(struct fbs_output *output)
{
    struct fbs_region whole = {1, {fbs_surface_upright_box(&output->surface)}};

    output->unshown = output->missing[0] = output->missing[1] = whole;
}

void fbs_output_damage(struct fbs_output *output, const struct fbs_region *damage)
{
    struct fbs_box whole = fbs_surface_upright_box(&output->surface);

    for (int i = 0; i < damage->count; i++) {
        struct fbs_box box = fbs_box_intersect(damage->boxes[i], whole);

        if (fbs_box_is_empty(box))
            continue;
        box = fbs_surface_align_box(&output->surface, box);
        fbs_region_add(&output->unshown, box);
        fbs_region_add(&output->missing[0], box);
        fbs_region_add(&output->missing[1], box);
    }
}

void fbs_output_orient(struct fbs_output *output, const struct fbs_display_options *options,
                       int panel_rotation)
{
    output->surface.rotation = (panel_rotation + options->rotation) % 360;
    if (options->no_dither)
        output->surface.dither = false;
    /* Nothing lies behind a screen, so alpha bits are written opaque. */
    output->surface.layout.has_alpha = false;
}
