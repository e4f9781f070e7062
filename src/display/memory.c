/* A display in ordinary memory, for testing scenes and scripts where there is no screen. */
#include "base/memory.h"
#include "display/device.h"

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
    snprintf(output->name, sizeof output->name, "memory");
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

static void memory_finish(struct fbs_device *device)
{
    struct fbs_output *output = device->state;

    free(output->surface.allocation);
}

const struct fbs_backend fbs_memory_backend = {
    .name = "memory",
    .keeps_picture = true,
    .state_size = sizeof(struct fbs_output),
    .resume = memory_resume,
    .present = memory_present,
    .finish = memory_finish,
};
