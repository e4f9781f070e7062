/* The fake kernel's framebuffer. */
#include "display/fake.h"

#include <errno.h>
#include <string.h>

struct fake_fbdev fake_fbdev;

static void transfer_palette(const struct fb_cmap *map, bool put)
{
    uint16_t *channels[] = {map->red, map->green, map->blue};

    for (int i = 0; i < 3; i++) {
        uint16_t *own = fake_fbdev.palette[i] + map->start;

        memcpy(put ? own : channels[i], put ? channels[i] : own, map->len * sizeof *own);
    }
}

static int control_fbdev(unsigned request, void *argument)
{
    switch (request) {
    case FBIOGET_FSCREENINFO:
        *(struct fb_fix_screeninfo *)argument = fake_fbdev.fix;
        return 0;
    case FBIOGET_VSCREENINFO:
        *(struct fb_var_screeninfo *)argument = fake_fbdev.var;
        return 0;
    case FBIOGETCMAP:
    case FBIOPUTCMAP:
        transfer_palette(argument, request == FBIOPUTCMAP);
        return 0;
    case FBIOPAN_DISPLAY:
        fake_fbdev.pans++;
        return 0;
    case FBIOBLANK:
        fake_fbdev.blanked = (uintptr_t)argument != FB_BLANK_UNBLANK;
        return 0;
    default:
        return ENOTTY;
    }
}

struct fake_device *fake_add_fbdev(const char *path)
{
    fake_fbdev = (struct fake_fbdev){
        .fix = {.smem_len = 8000, .line_length = 100, .visual = FB_VISUAL_TRUECOLOR},
        .var = {.xres = 40,
                .yres = 30,
                .xres_virtual = 48,
                .bits_per_pixel = 16,
                .red = {11, 5, 0},
                .green = {5, 6, 0},
                .blue = {0, 5, 0}},
        .blanked = true,
    };
    return fake_add(path, control_fbdev);
}
