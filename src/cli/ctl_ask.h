/* fbscene ctl ask: has the daemon show a prompt, and prints the answer. */
#ifndef FBS_CLI_CTL_ASK_H
#define FBS_CLI_CTL_ASK_H

#include "cli/ctl_connection.h"

/*
 * Waits for up to `timeout` seconds, or for ever if that is 0. The answer passes through no buffer
 * of stdio. No other reply may be on its way.
 */
enum fbs_status fbs_ctl_ask(struct fbs_connection *connection, const char *prompt, double timeout);

#endif
