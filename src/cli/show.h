/* What the psplash and fbsplash programs share with `show`. */
#ifndef FBS_CLI_SHOW_H
#define FBS_CLI_SHOW_H

#include "cli/command.h"
#include "daemon/daemon.h"

#define FBS_DEFAULT_FPS 60

/* A scene with `progress` and `message`, for a splash that is given none. */
extern const char fbs_built_in_splash[];

/* `show` with these defaults. A boot splash that starts hidden goes on in text with a bad scene. */
enum fbs_exit fbs_cli_show(char **words, struct fbs_daemon_options options);

/* Runs the daemon on the scene `text` or, if that is NULL, on the file `name`. */
enum fbs_exit fbs_cli_show_splash(const struct fbs_daemon_options *options, const char *name,
                                  const char *text);

#endif
