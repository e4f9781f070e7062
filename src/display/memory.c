/* A display in ordinary memory, for testing scenes and scripts where there is no screen. */
#include "display/memory.h"

#include <string.h>

#include "base/memory.h"

struct memory {
    struct fbs_output output;  /* first, so that the state is an output too */
    struct fbs_region changes; /* as stored */
};

bool fbs_display_wants_terminal(const struct fbs_display_options *options)
{
    return options->backend && strcmp(options->backend, fbs_terminal_backend.name) == 0;
}

struct fbs_region fbs_memory_take_changes(struct fbs_device *device)
{
    struct memory *memory = device->state;
    struct fbs_region changes = memory->changes;
    struct fbs_box whole = fbs_surface_upright_box(&memory->output.surface);
    struct fbs_surface turned_back = {.width = whole.x1,
                                      .height = whole.y1,
                                      .rotation = (360 - memory->output.surface.rotation) % 360};

    for (int i = 0; i < changes.count; i++)
        changes.boxes[i] = fbs_surface_stored_box(&turned_back, changes.boxes[i]);
    memory->changes.count = 0;
    return changes;
}

static enum fbs_status memory_resume(struct fbs_device *device)
{
    const struct fbs_display_options *options = &device->options;
    const struct fbs_layout *layout =
        options->layout ? options->layout : fbs_format_layout(FBS_FORMAT_XRGB8888);
    struct fbs_output *output = device->state;
    bool sideways = options->rotation % 180 != 0;
    int width = sideways ? options->height : options->width;
    int height = sideways ? options->width : options->height;

    if (!output->surface.pixels) {
        FBS_TRY(fbs_surface_init(&output->surface, NULL, fbs_layout_row_bytes(layout, width), width,
                                 height, layout));
        FBS_TRY(fbs_surface_allocate_pixels(&output->surface));
    }
    snprintf(output->name, sizeof output->name, "%s", device->backend->name);
    fbs_output_orient(output, options, 0);
    device->outputs[0] = output;
    device->output_count = 1;
    return FBS_OK;
}

static enum fbs_status memory_present(struct fbs_device *device, struct fbs_output *output,
                                      const struct fbs_region *changed)
{
    (void)device, (void)output, (void)changed;
    return FBS_OK;
}

static enum fbs_status terminal_present(struct fbs_device *device, struct fbs_output *output,
                                        const struct fbs_region *changed)
{
    (void)output;
    fbs_region_add_region(&((struct memory *)device->state)->changes, changed);
    return FBS_OK;
}

static void memory_finish(struct fbs_device *device)
{
    struct fbs_output *output = device->state;

    free(output->surface.allocation);
}

const struct fbs_backend fbs_terminal_backend = {
    .name = "terminal",
    .keeps_picture = true,
    .state_size = sizeof(struct memory),
    .resume = memory_resume,
    .present = terminal_present,
    .finish = memory_finish,
};

const struct fbs_backend fbs_memory_backend = {
    .name = "memory",
    .keeps_picture = true,
    .state_size = sizeof(struct fbs_output),
    .resume = memory_resume,
    .present = memory_present,
    .finish = memory_finish,
};
