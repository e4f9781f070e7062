/* Reads the INI file of busybox's fbsplash, and writes the scene that draws what fbsplash would. */
#ifndef FBS_DAEMON_SPLASH_THEME_H
#define FBS_DAEMON_SPLASH_THEME_H

#include "base/error.h"

/* Zeroed, it has the image at the top left, and no bar. */
struct fbs_splash_theme {
    int image_left, image_top;
    int bar_left, bar_top, bar_width, bar_height;
    int red, green, blue;
};

/* Sets the keys that `size` bytes of INI name. `name` is for messages. Errors: SYNTAX. */
enum fbs_status fbs_splash_theme_parse(struct fbs_splash_theme *theme, const char *bytes,
                                       size_t size, const char *name);

/* The text of a scene with `var progress`, for the caller to free(). Errors: MEMORY. */
enum fbs_status fbs_splash_theme_scene(const struct fbs_splash_theme *theme, const char *image,
                                       bool with_bar, char **scene);

#endif
