/* Displays: they map, present, suspend and resume, and never draw. */
#ifndef FBS_DISPLAY_DISPLAY_H
#define FBS_DISPLAY_DISPLAY_H

#include <stdio.h>

#include "pixel/region.h"
#include "pixel/surface.h"

#define FBS_MAX_OUTPUTS 8
#define FBS_OUTPUT_NAME_SIZE 32

/* Zeroed, it asks for the best display there is. The strings must outlive the display. */
struct fbs_display_options {
    const char *backend; /* NULL chooses, though never "memory" */
    const char *device;
    const char *connector;           /* NULL takes every connected one */
    int width, height;               /* the mode; for memory, the upright size */
    const struct fbs_layout *layout; /* NULL leaves the format to the device */
    int rotation;                    /* clockwise, on top of the panel's own */
    bool no_dither;
    bool lasting; /* the picture is to stay after the display is closed */
};

/* One screen. To draw a frame, render fbs_output_missing() to `surface`, then present. */
struct fbs_output {
    char name[FBS_OUTPUT_NAME_SIZE];
    struct fbs_surface surface; /* over the buffer that is drawn next */
    bool flipping;              /* both buffers are in use until the display's next event */

    struct fbs_region unshown;    /* upright: where the screen differs from the picture */
    struct fbs_region missing[2]; /* the same for each buffer */
    int back;                     /* the buffer that `surface` is over */
};

/* Why a device cannot be used. When several refuse, the user hears of the latest in this list. */
enum fbs_obstacle {
    FBS_OBSTACLE_NO_DEVICE,
    FBS_OBSTACLE_WRONG_KIND,
    FBS_OBSTACLE_NO_SCREEN,
    FBS_OBSTACLE_FAULT,
    FBS_OBSTACLE_PERMISSION,
    FBS_OBSTACLE_RIVAL,
};

struct fbs_display {
    const struct fbs_backend *backend;
    struct fbs_display_options options;
    char *path;
    int fd;       /* of the device, or -1 */
    int event_fd; /* call fbs_display_dispatch() when it is readable; or -1 */
    struct fbs_output *outputs[FBS_MAX_OUTPUTS];
    int output_count;
    bool suspended;
    enum fbs_obstacle obstacle; /* behind the latest failure */
    void *state;                /* the back end's */
};

/* Fails, listing the names, unless this is a back end's. */
enum fbs_status fbs_display_check_backend(const char *name);

bool fbs_display_wants_memory(const struct fbs_display_options *options);

/* Finds and claims a display with at least one output. It shows nothing until presented. */
enum fbs_status fbs_display_open(const struct fbs_display_options *options,
                                 struct fbs_display **display);

/* Puts back what was changed, unless the picture is to last. */
void fbs_display_close(struct fbs_display *display);

/* Whether the picture would outlive fbs_display_close(). */
bool fbs_display_keeps_picture(const struct fbs_display *display);

/* After a failure: whether the device was removed, so that it can only be closed. */
static inline bool fbs_display_is_gone(const struct fbs_display *display)
{
    return display->obstacle == FBS_OBSTACLE_NO_DEVICE;
}

/* Lets others use the device. The picture stays until they show theirs. */
void fbs_display_suspend(struct fbs_display *display);

/*
 * Claims the device and looks at its screens afresh, so it also follows a change of connectors.
 * Outputs come and go, possibly all of them, and each misses its whole picture. A failure leaves
 * the display suspended.
 */
enum fbs_status fbs_display_resume(struct fbs_display *display);

/* While suspended: whether every screen still shows our buffers. False if that cannot be told. */
bool fbs_display_is_on_screen(const struct fbs_display *display);

enum fbs_status fbs_display_dispatch(struct fbs_display *display);

/*
 * Shows the buffer behind `output->surface`, which must by now miss nothing. After a change of mode
 * the output is stale again at once.
 */
enum fbs_status fbs_display_present(struct fbs_display *display, struct fbs_output *output);

/* Records that the picture has changed in an upright region. */
void fbs_output_damage(struct fbs_output *output, const struct fbs_region *damage);

static inline bool fbs_output_is_stale(const struct fbs_output *output)
{
    return output->unshown.count > 0;
}

static inline const struct fbs_region *fbs_output_missing(const struct fbs_output *output)
{
    return &output->missing[output->back];
}

/* Describes every device, or why it cannot be opened, and returns how many there are. */
int fbs_display_list(FILE *out);

#endif
