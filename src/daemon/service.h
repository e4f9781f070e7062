/* Tells whoever started the daemon that it is up: a waiting parent, or a service manager. */
#ifndef FBS_DAEMON_SERVICE_H
#define FBS_DAEMON_SERVICE_H

#include <fbscene/base.h>

/*
 * Forks, and returns only in the child, which has a session of its own. The parent exits with 0
 * once `*parent` is given to fbs_service_detach(), or else as the child does. The standard
 * streams must be open, or a device could get the number of one and be replaced along with it.
 */
enum fbs_status fbs_service_fork(int *parent);

/* Lets the parent go, and with it the terminal or pipes that the standard streams were on. */
void fbs_service_detach(int parent);

/* Sends lines such as "READY=1" to $NOTIFY_SOCKET, if that is set. A failure is only a warning. */
void fbs_service_notify(const char *state);

#endif
