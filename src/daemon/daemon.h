/* The daemon: keeps a scene on a display, and takes changes to it, in one event loop. */
#ifndef FBS_DAEMON_DAEMON_H
#define FBS_DAEMON_DAEMON_H

#include "daemon/control/listener.h"
#include "daemon/plymouth/boot.h"
#include "display/device.h"
#include "scene/scene.h"

struct fbs_daemon_options {
    struct fbs_display_options display; /* with `persistent` and no splash, it draws only once */
    int tty;                            /* 0 chooses */
    int threads;                        /* 0 chooses */
    int fps;                            /* the most frames a second; at least 1 */
    double wait;                        /* seconds that a display may take to appear */
    const char *path;                   /* of the scene, for reloading it; or NULL */
    bool watch;                         /* reload when one of the scene's files changes */
    const char *json;                   /* a file of values, which `watch` follows too; or NULL */
    const char *state_path;             /* where values are kept across a restart; or NULL */
    bool daemonize;            /* fork: the caller's process exits once the first frame is up */
    bool input;                /* open input devices, whatever the scene and the back end */
    const double *calibration; /* libinput's matrix, or NULL */
    struct fbs_socket_options socket;
    bool psplash;                 /* read psplash's commands */
    const char *fbsplash;         /* the FIFO with fbsplash's commands, "-" or NULL */
    struct fbs_boot_options boot; /* serve Plymouth's protocol */
};

/*
 * Shows the scene until it is told to quit, and restores the console. After the first frame it
 * fails only if it cannot poll or read signals: in other trouble it warns, keeps the last picture,
 * and waits. It may destroy `*scene` and put another there, which is the caller's in turn.
 */
enum fbs_status fbs_daemon_run(const struct fbs_daemon_options *options, struct fbs_scene **scene);

#endif
