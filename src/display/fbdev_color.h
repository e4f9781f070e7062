/* How a framebuffer turns pixels into colours: bit fields, palettes and ramps. */
#ifndef FBS_DISPLAY_FBDEV_COLOR_H
#define FBS_DISPLAY_FBDEV_COLOR_H

#include <linux/fb.h>

#include "pixel/format.h"

#define FBS_COLOR_MAP_SIZE 1024 /* enough for the ramp of a 10-bit field */

struct fbs_color_map {
    uint32_t length; /* 0 if the framebuffer needs none */
    uint16_t red[FBS_COLOR_MAP_SIZE], green[FBS_COLOR_MAP_SIZE], blue[FBS_COLOR_MAP_SIZE];
};

/* The layout that the driver reports, or `override`, which must have the same depth. */
enum fbs_status fbs_fbdev_layout(const struct fb_fix_screeninfo *fix,
                                 const struct fb_var_screeninfo *var,
                                 const struct fbs_layout *override, struct fbs_layout *layout);

/* The palette that makes a framebuffer of this visual show `layout` as true colour. */
void fbs_color_map_init(struct fbs_color_map *palette, uint32_t visual,
                        const struct fbs_layout *layout);

/* `request` is FBIOGETCMAP or FBIOPUTCMAP. Sets errno on failure. */
bool fbs_color_map_transfer(struct fbs_color_map *palette, int fd, unsigned long request);

#endif
