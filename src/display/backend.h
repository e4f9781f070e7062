/* What a back end provides, and what it may lean on. */
#ifndef FBS_DISPLAY_BACKEND_H
#define FBS_DISPLAY_BACKEND_H

#include "base/error.h"
#include "display/display.h"

struct fbs_backend {
    const char *name;
    const char *device_prefix; /* a number completes the path; NULL if there are no devices */
    int device_count;
    bool has_connectors;
    bool keeps_picture;
    size_t state_size; /* display->state starts as that many zeros */

    /* Claims the device and lists its outputs. Called again whenever they may have changed. */
    enum fbs_status (*resume)(struct fbs_display *display);
    /* `changed` holds stored boxes. It may point the output at another buffer, or lose it. */
    enum fbs_status (*present)(struct fbs_display *display, struct fbs_output *output,
                               const struct fbs_region *changed);
    /* Releases the state's contents, however far resume() came. */
    void (*finish)(struct fbs_display *display);

    /* These may be NULL. */
    void (*suspend)(struct fbs_display *display);
    bool (*is_on_screen)(const struct fbs_display *display);
    enum fbs_status (*dispatch)(struct fbs_display *display);
    enum fbs_status (*describe)(struct fbs_display *display, FILE *out);
};

extern const struct fbs_backend fbs_fbdev_backend, fbs_kms_backend, fbs_memory_backend;

/* Opens the device at `path`, if not NULL, without claiming it. Close the result in any case. */
enum fbs_status fbs_display_create(const struct fbs_backend *backend, const char *path,
                                   const struct fbs_display_options *options,
                                   struct fbs_display **display);

/* Applies the options to a surface that was just set up, on a panel that needs turning so far. */
void fbs_output_orient(struct fbs_output *output, const struct fbs_display_options *options,
                       int panel_rotation);

/* Records that neither the screen nor any buffer can be trusted to hold the picture. */
void fbs_output_lose_picture(struct fbs_output *output);

#define fbs_refuse(display, why, ...)                                                              \
    ((display)->obstacle = (why), fbs_fail(FBS_ERROR_DEVICE, __VA_ARGS__))

/* Explains errno after a failure to do `action`, such as "set the mode". */
void fbs_display_explain_errno(struct fbs_display *display, const char *action);

static inline enum fbs_status fbs_display_fail(struct fbs_display *display, const char *action)
{
    fbs_display_explain_errno(display, action);
    return FBS_ERROR_DEVICE;
}

enum fbs_status fbs_display_fail_for_rival(struct fbs_display *display);

#endif
