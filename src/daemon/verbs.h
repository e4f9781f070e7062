/* What each verb of the control socket does. */
#ifndef FBS_DAEMON_VERBS_H
#define FBS_DAEMON_VERBS_H

#include "daemon/protocol.h"
#include "daemon/stage.h"

/*
 * Carries out a request that has been checked, and may spoil its words. A verb with something to
 * tell adds to `reply` all that follows "ok", the newline included.
 */
enum fbs_status fbs_verb_run(struct fbs_stage *stage, enum fbs_verb verb,
                             const struct fbs_phrase *words, struct fbs_buffer *reply);

#endif
