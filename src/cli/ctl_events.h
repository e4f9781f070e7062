/* fbscene ctl events: prints the daemon's taps and keys as they happen. */
#ifndef FBS_CLI_CTL_EVENTS_H
#define FBS_CLI_CTL_EVENTS_H

#include "cli/ctl_connection.h"

/*
 * Returns when the daemon quits or nothing reads standard output, and fails if the daemon drops or
 * loses us. The connection is of no further use.
 */
enum fbs_status fbs_ctl_events(struct fbs_connection *connection);

#endif
