/*
 * A device is an open card or framebuffer with its outputs, one for each screen. It hands out
 * buffers, tracks their damage and presents them; it never draws. The caller closes the device,
 * which owns the outputs. A device that cannot be used fails with DEVICE, and `error` says why.
 */
#ifndef FBS_DISPLAY_DEVICE_H
#define FBS_DISPLAY_DEVICE_H

#include "display/backend.h"
#include "pixel/surface.h"

#define FBS_MAX_DEVICES 8
#define FBS_MAX_OUTPUTS 8
#define FBS_OUTPUT_NAME_SIZE 32

/* Zeroed, it asks for the best display there is. What it points to must outlive the display. */
struct fbs_display_options {
    const char *backend; /* NULL chooses, though never "memory" */
    const char *device;
    const char *connector;           /* NULL takes every connected one */
    int width, height;               /* the mode; for memory, the upright size */
    const struct fbs_layout *layout; /* NULL leaves the format to the device */
    int rotation;                    /* clockwise, on top of the panel's own */
    enum fbs_dither dither;
    const struct fbs_palette *palette; /* or NULL */
    bool persistent;                   /* the picture is to stay after the display is closed */
    bool blank;                        /* the screens are to be powered down */
    bool shared;                       /* a framebuffer is used even if another process has it */
};

/* One screen. To draw a frame, render fbs_output_buffer_damage() to `surface`, then present. */
struct fbs_output {
    char name[FBS_OUTPUT_NAME_SIZE];
    struct fbs_device *device;  /* set by the seat that lists it */
    struct fbs_surface surface; /* over the buffer that is drawn next */
    bool flipping;              /* both buffers are in use until the device's next event */

    struct fbs_region screen_damage;    /* upright: where the screen differs from the picture */
    struct fbs_region buffer_damage[2]; /* the same for each buffer */
    int back;                           /* the buffer that `surface` is over */
};

/* Why a device cannot be used. If several fail, the error that is last in this list is reported. */
enum fbs_device_error {
    FBS_DEVICE_ABSENT,
    FBS_DEVICE_WRONG_KIND,
    FBS_DEVICE_NO_SCREEN,
    FBS_DEVICE_FAILED,
    FBS_DEVICE_DENIED,
    FBS_DEVICE_BUSY,
    FBS_DEVICE_MODE_REFUSED, /* only by fbs_device_present(); no fault if a resume follows */
};

struct fbs_device {
    const struct fbs_backend *backend;
    struct fbs_display_options options;
    char *path;
    int fd;       /* of the device, or -1 */
    int event_fd; /* call fbs_device_dispatch() when it is readable; or -1 */
    struct fbs_output *outputs[FBS_MAX_OUTPUTS];
    int output_count;
    bool suspended;
    bool is_emulated;            /* it is the framebuffer of some card */
    bool warned;                 /* for the seat: of a failure, since it last showed a frame */
    enum fbs_device_error error; /* of the latest failure */
    void *state;                 /* the back end's */
};

/* Fails, listing the names, unless this is a back end's. */
enum fbs_status fbs_display_check_backend(const char *name);

/* Also true of the terminal preview. Neither has a device file or a virtual terminal. */
bool fbs_display_wants_memory(const struct fbs_display_options *options);

/* Finds and claims a display with at least one output. It shows nothing until presented. */
enum fbs_status fbs_device_open(const struct fbs_display_options *options,
                                struct fbs_device **device);

/*
 * Claims each card that has a screen and is not among the `count` devices yet, and appends it; but
 * none if the options ask for one device. `refused` has a bit for each card that has been warned
 * of. Tells whether a card was busy or denied, which may pass.
 */
bool fbs_device_add_cards(const struct fbs_display_options *options,
                          struct fbs_device *devices[FBS_MAX_DEVICES], int *count,
                          uint64_t *refused);

/* Puts back what was changed, unless the picture is to last. */
void fbs_device_close(struct fbs_device *device);

/* Whether the picture would outlive fbs_device_close(). */
bool fbs_device_keeps_picture(const struct fbs_device *device);

/* After a failure: whether the device was removed, so that it can only be closed. */
static inline bool fbs_device_is_gone(const struct fbs_device *device)
{
    return device->error == FBS_DEVICE_ABSENT;
}

/* Lets others use the device. The picture stays until they show theirs. */
void fbs_device_suspend(struct fbs_device *device);

/*
 * Claims the device and looks at its screens afresh, so it also follows a change of connectors.
 * Outputs come and go, possibly all of them, and each is wholly damaged. A failure leaves
 * the display suspended.
 */
enum fbs_status fbs_device_resume(struct fbs_device *device);

/*
 * A blank device has its screens black and powered down, unless it is suspended. Present nothing
 * to it, and resume it after the blank ends.
 */
void fbs_device_set_blank(struct fbs_device *device, bool blank);

/* While suspended: whether every screen still shows our buffers. False if that cannot be told. */
bool fbs_device_is_on_screen(const struct fbs_device *device);

enum fbs_status fbs_device_dispatch(struct fbs_device *device);

/*
 * Shows the buffer behind `output->surface`, whose damage must have been repainted. After a
 * change of mode the output is stale again at once. If the error is MODE_REFUSED, resume the device
 * and draw again: that screen then has a lower mode, or is left out.
 */
enum fbs_status fbs_device_present(struct fbs_device *device, struct fbs_output *output);

/* Records that the picture has changed in an upright region. */
void fbs_output_damage(struct fbs_output *output, const struct fbs_region *damage);

static inline bool fbs_output_is_stale(const struct fbs_output *output)
{
    return output->screen_damage.count > 0;
}

static inline const struct fbs_region *fbs_output_buffer_damage(const struct fbs_output *output)
{
    return &output->buffer_damage[output->back];
}

/* Describes every device, or why it cannot be opened, and returns how many there are. */
int fbs_display_list(FILE *out);

/* For back ends */

/* Opens the device at `path`, if not NULL, without claiming it. Close the result in any case. */
enum fbs_status fbs_device_create(const struct fbs_backend *backend, const char *path,
                                  const struct fbs_display_options *options,
                                  struct fbs_device **device);

/* Applies the options to a surface that was just set up, on a panel that needs turning so far. */
void fbs_output_orient(struct fbs_output *output, const struct fbs_display_options *options,
                       int panel_rotation);

/* Records that neither the screen nor any buffer can be trusted to hold the picture. */
void fbs_output_damage_all(struct fbs_output *output);

/* Records an fbs_device_error and a message, and yields DEVICE. */
#define fbs_device_fail_with(device, why, ...)                                                     \
    ((device)->error = (why), fbs_fail(FBS_ERROR_DEVICE, __VA_ARGS__))

/* Explains errno after a failure to do `action`, such as "set the mode". */
void fbs_device_explain_errno(struct fbs_device *device, const char *action);

static inline enum fbs_status fbs_device_fail(struct fbs_device *device, const char *action)
{
    fbs_device_explain_errno(device, action);
    return FBS_ERROR_DEVICE;
}

/* Fails because another program holds the device. */
enum fbs_status fbs_device_fail_busy(struct fbs_device *device);

#endif
