/*
 * --backend terminal: the player paints in memory, and the preview copies that to the terminal
 * whenever it can take a frame. It also passes on keys and clicks, follows the window's size and
 * job control, and holds back warnings that would be printed over the picture.
 */
#ifndef FBS_DAEMON_PREVIEW_H
#define FBS_DAEMON_PREVIEW_H

#include "daemon/interaction.h"

struct fbs_preview;

/*
 * Call it after fbs_signals_open(), and before the seat has a device. If the seat's options have no
 * size, the terminal gives it. Close the result even after a failure. Errors: DEVICE, IO, MEMORY.
 */
enum fbs_status fbs_preview_open(struct fbs_poller *poller, struct fbs_interaction *interaction,
                                 enum fbs_state *state, struct fbs_preview **preview);

/* Call it after the player has painted. This and the next do nothing to NULL. */
void fbs_preview_update(struct fbs_preview *preview);

/* Puts the terminal back, and then reports the warnings that were held. */
void fbs_preview_close(struct fbs_preview *preview);

#endif
