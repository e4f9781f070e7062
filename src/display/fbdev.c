/* The fbdev back end. It keeps the mode that it finds, and draws in the visible window. */
#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/device_file.h"
#include "base/memory.h"
#include "display/device.h"
#include "display/fbdev_color.h"
#include "display/panel.h"

struct fbdev {
    struct fbs_output output;
    struct fb_fix_screeninfo fix;
    struct fb_var_screeninfo var;
    char drm_driver[16]; /* the DRM driver that emulates this device, or "" */
    size_t origin;       /* of the visible window in video memory */
    uint8_t *mapping;
    size_t mapping_size;
    uint8_t *copy;    /* the visible window, for a device that cannot be mapped */
    bool has_palette; /* ours, installed with the first frame after each resume */
    struct fbs_color_map saved_palette;
};

static enum fbs_status fail_in_context(struct fbs_device *device)
{
    return fbs_device_fail_with(device, FBS_DEVICE_FAILED, "%s: %s", device->path,
                                fbs_error_message());
}

/* DRM makes the id from its driver's name and "drmfb", cut to 15 characters, and pans by pixels. */
static void find_drm_driver(struct fbdev *fb)
{
    static const char suffix[] = "drmfb";
    const struct fb_fix_screeninfo *fix = &fb->fix;
    size_t length = strnlen(fix->id, sizeof fix->id);
    bool may_be_cut = length == sizeof fix->id - 1 && fix->xpanstep == 1 && fix->ypanstep == 1;

    memset(fb->drm_driver, 0, sizeof fb->drm_driver);
    for (size_t kept = may_be_cut ? 1 : strlen(suffix); kept <= strlen(suffix); kept++)
        if (length > kept && memcmp(fix->id + length - kept, suffix, kept) == 0)
            memcpy(fb->drm_driver, fix->id, length - kept);
}

static enum fbs_status read_mode(struct fbs_device *device, struct fbs_layout *layout)
{
    struct fbdev *fb = device->state;

    if (fbs_ioctl(device->fd, FBIOGET_FSCREENINFO, &fb->fix) < 0) {
        if (errno == ENOTTY || errno == EINVAL)
            return fbs_device_fail_with(
                device, FBS_DEVICE_WRONG_KIND,
                "%s is not a framebuffer; `fbscene info` lists the displays", device->path);
        return fbs_device_fail(device, "read its layout");
    }
    if (fbs_ioctl(device->fd, FBIOGET_VSCREENINFO, &fb->var) < 0)
        return fbs_device_fail(device, "read its mode");
    if (fbs_fbdev_layout(&fb->fix, &fb->var, device->options.layout, layout) != FBS_OK)
        return fail_in_context(device);
    find_drm_driver(fb);
    device->is_emulated = *fb->drm_driver != '\0';
    /* Old drivers leave it out when rows are not padded. */
    if (fb->fix.line_length == 0)
        fb->fix.line_length = (uint32_t)fbs_layout_row_bytes(layout, (int)fb->var.xres_virtual);
    return FBS_OK;
}

/* Sets the origin and the size in bytes of the visible window, which must lie in video memory. */
static enum fbs_status locate_window(struct fbdev *fb, size_t *size)
{
    const struct fbs_surface *surface = &fb->output.surface;
    uint64_t left_bits = (uint64_t)fb->var.xoffset * surface->layout.bits;
    uint64_t row_bytes = fbs_layout_row_bytes(&surface->layout, surface->width);
    uint64_t origin = (uint64_t)fb->var.yoffset * surface->stride + left_bits / 8;
    uint64_t bytes = (uint64_t)(surface->height - 1) * surface->stride + row_bytes;

    if (left_bits % 8 != 0)
        return fbs_fail(FBS_ERROR_DEVICE, "its window starts inside a byte, at x=%u",
                        fb->var.xoffset);
    if ((fb->var.vmode & FB_VMODE_YWRAP) &&
        (uint64_t)fb->var.yoffset + fb->var.yres > fb->var.yres_virtual)
        return fbs_fail(
            FBS_ERROR_DEVICE,
            "its window wraps round the end of its memory; turn off the driver's ywrap");
    if (left_bits / 8 + row_bytes > surface->stride || origin > fb->fix.smem_len ||
        bytes > fb->fix.smem_len - origin)
        return fbs_fail(FBS_ERROR_DEVICE,
                        "the driver reports %dx%d at %u,%u in rows of %zu bytes, which does not "
                        "fit in its %u bytes of memory",
                        surface->width, surface->height, fb->var.xoffset, fb->var.yoffset,
                        surface->stride, fb->fix.smem_len);
    fb->origin = (size_t)origin;
    *size = (size_t)bytes;
    return FBS_OK;
}

static void unmap(struct fbdev *fb)
{
    if (fb->mapping)
        munmap(fb->mapping, fb->mapping_size);
    free(fb->copy);
    fb->mapping = fb->copy = NULL;
}

static enum fbs_status map(struct fbs_device *device, const struct fbs_layout *layout)
{
    struct fbdev *fb = device->state;
    struct fbs_surface *surface = &fb->output.surface;
    size_t size;

    if (fbs_surface_init(surface, NULL, fb->fix.line_length, (int)fb->var.xres, (int)fb->var.yres,
                         layout) != FBS_OK ||
        locate_window(fb, &size) != FBS_OK)
        return fail_in_context(device);

    /* A mapping starts on a page boundary, and video memory need not. */
    size_t start = fb->fix.smem_start % (size_t)sysconf(_SC_PAGESIZE) + fb->origin;
    void *mapping = mmap(NULL, start + size, PROT_READ | PROT_WRITE, MAP_SHARED, device->fd, 0);

    if (mapping == MAP_FAILED) {
        surface->pixels = fb->copy = fbs_allocate(size, 1);
        return fb->copy ? FBS_OK : FBS_ERROR_MEMORY;
    }
    fb->mapping = mapping;
    fb->mapping_size = start + size;
    surface->pixels = fb->mapping + start;
    return FBS_OK;
}

/* Many drivers lack such a request. A DRM driver answers EBUSY while its card has a master. */
static enum fbs_status send_optional(struct fbs_device *device, unsigned long request,
                                     void *argument)
{
    if (fbs_ioctl(device->fd, request, argument) == 0)
        return FBS_OK;
    if (errno == EBUSY)
        return fbs_device_fail_busy(device);
    return errno == ENODEV ? fbs_device_fail(device, "show a frame") : FBS_OK;
}

/* Pans to where the window already is. Some vendor drivers update the panel only then. */
static enum fbs_status pan(struct fbs_device *device)
{
    const struct fbdev *fb = device->state;
    struct fb_var_screeninfo var = fb->var;

    var.activate = FB_ACTIVATE_NOW;
    return send_optional(device, FBIOPAN_DISPLAY, &var);
}

static enum fbs_status fbdev_resume(struct fbs_device *device)
{
    const struct fbs_display_options *options = &device->options;
    struct fbdev *fb = device->state;
    struct fbs_layout layout;

    unmap(fb);
    fb->has_palette = false;
    FBS_TRY(read_mode(device, &layout));
    if (options->width &&
        (fb->var.xres != (uint32_t)options->width || fb->var.yres != (uint32_t)options->height))
        return fbs_device_fail_with(
            device, FBS_DEVICE_FAILED,
            "%s is %ux%u, and fbdev keeps its mode; use --backend kms, or fbset", device->path,
            fb->var.xres, fb->var.yres);
    /* fbdev has no owner, but this keeps two of us from drawing over each other. */
    if (flock(device->fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK && !options->shared)
        return fbs_device_fail_busy(device);
    FBS_TRY(pan(device));
    /* Before drawing, as it may repaint the console. A driver that cannot blank refuses it. */
    if (!options->blank)
        fbs_ioctl(device->fd, FBIOBLANK, FB_BLANK_UNBLANK);
    FBS_TRY(map(device, &layout));

    const char *slash = strrchr(device->path, '/');

    snprintf(fb->output.name, sizeof fb->output.name, "%s", slash ? slash + 1 : device->path);
    fb->output.surface.panel_layout = fbs_panel_layout(device, fb->drm_driver);
    fbs_output_orient(&fb->output, options, 0);
    device->outputs[0] = &fb->output;
    device->output_count = 1;
    return FBS_OK;
}

static enum fbs_status install_palette(struct fbs_device *device)
{
    struct fbdev *fb = device->state;
    struct fbs_color_map palette;

    fbs_color_map_init(&palette, fb->fix.visual, &fb->output.surface.layout);
    if (palette.length == 0)
        return FBS_OK;
    if (fb->saved_palette.length == 0) {
        /* The kernel may keep fewer entries than we set; with EINVAL, none. */
        struct fbs_color_map found = palette;

        if (!fbs_color_map_transfer(&found, device->fd, FBIOGETCMAP) && errno != EINVAL)
            return fbs_device_fail(device, "read its palette");
        fb->saved_palette = found;
    }
    if (!fbs_color_map_transfer(&palette, device->fd, FBIOPUTCMAP))
        return fbs_device_fail(device, "set its palette");
    return FBS_OK;
}

static enum fbs_status write_bytes(struct fbs_device *device, size_t start, size_t end)
{
    const struct fbdev *fb = device->state;

    while (start < end) {
        ssize_t written =
            pwrite(device->fd, fb->copy + start, end - start, (off_t)(fb->origin + start));

        if (written == 0)
            errno = ENOSPC;
        if (written > 0)
            start += (size_t)written;
        else if (errno != EINTR)
            return fbs_device_fail(device, "write to it");
    }
    return FBS_OK;
}

static enum fbs_status write_box(struct fbs_device *device, const struct fbs_surface *surface,
                                 struct fbs_box box)
{
    size_t left = (size_t)box.x0 * surface->layout.bits / 8;
    size_t right = fbs_layout_row_bytes(&surface->layout, box.x1);

    /* Each write may cost a transfer to the panel, so whole rows go in one. */
    if (right - left == surface->stride)
        return write_bytes(device, box.y0 * surface->stride, box.y1 * surface->stride);
    for (int y = box.y0; y < box.y1; y++)
        FBS_TRY(write_bytes(device, y * surface->stride + left, y * surface->stride + right));
    return FBS_OK;
}

static enum fbs_status fbdev_present(struct fbs_device *device, struct fbs_output *output,
                                     const struct fbs_region *changed)
{
    struct fbdev *fb = device->state;

    if (!fb->has_palette)
        FBS_TRY(install_palette(device));
    fb->has_palette = true;
    for (int i = 0; fb->copy && i < changed->count; i++)
        FBS_TRY(write_box(device, &output->surface, changed->boxes[i]));
    /* This sends the pixels to an SPI or USB panel. Other drivers do not have it. */
    if (fsync(device->fd) < 0 && errno != EINVAL && errno != EROFS && errno != EINTR)
        return fbs_device_fail(device, "flush a frame");
    /*
     * For a pan, a DRM driver would send the whole screen again. This question does nothing, but
     * fails as a pan does when the card has been taken or removed.
     */
    if (*fb->drm_driver)
        return send_optional(device, FBIOGET_VBLANK, &(struct fb_vblank){0});
    return pan(device);
}

static void fbdev_set_power(struct fbs_device *device, struct fbs_output *output, bool on)
{
    (void)output;
    /* Some drivers know only the lightest level. */
    if (fbs_ioctl(device->fd, FBIOBLANK, on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN) < 0 && !on)
        fbs_ioctl(device->fd, FBIOBLANK, FB_BLANK_NORMAL);
}

static void fbdev_suspend(struct fbs_device *device)
{
    struct fbdev *fb = device->state;

    /* After a failure it stays saved, or the next frame would save our own in its place. */
    if (fb->saved_palette.length > 0 && !device->options.persistent &&
        fbs_color_map_transfer(&fb->saved_palette, device->fd, FBIOPUTCMAP))
        fb->saved_palette.length = 0;
    flock(device->fd, LOCK_UN);
}

static void fbdev_finish(struct fbs_device *device)
{
    fbs_device_suspend(device);
    unmap(device->state);
}

static enum fbs_status fbdev_describe(struct fbs_device *device, FILE *out)
{
    const struct fbdev *fb = device->state;
    struct fbs_layout layout;

    FBS_TRY(read_mode(device, &layout));

    const char *format = fbs_layout_name(&layout);

    fprintf(out, "  driver: %.16s\n  mode: %ux%u, rows of %u bytes\n  format: %s, %d bits%s\n",
            fb->fix.id, fb->var.xres, fb->var.yres, fb->fix.line_length,
            format ? format : "unnamed", layout.bits,
            fb->fix.visual == FB_VISUAL_PSEUDOCOLOR ? ", through a palette" : "");
    return FBS_OK;
}

const struct fbs_backend fbs_fbdev_backend = {
    .name = "fbdev",
    .device_prefix = "/dev/fb",
    .device_count = FB_MAX,
    .keeps_picture = true,
    .state_size = sizeof(struct fbdev),
    .resume = fbdev_resume,
    .present = fbdev_present,
    .finish = fbdev_finish,
    .suspend = fbdev_suspend,
    .set_power = fbdev_set_power,
    .describe = fbdev_describe,
};
