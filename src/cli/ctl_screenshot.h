/* Fetches the daemon's picture, and writes it with the client's own rights. */
#ifndef FBS_CLI_CTL_SCREENSHOT_H
#define FBS_CLI_CTL_SCREENSHOT_H

#include "cli/ctl_connection.h"

/* `path` is as for `render -o`, and `output` may be NULL. No other reply may be on its way. */
enum fbs_status fbs_ctl_screenshot(struct fbs_connection *connection, const char *path,
                                   const char *output);

#endif
