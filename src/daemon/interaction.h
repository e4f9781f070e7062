/*
 * Turns input events, from any source, into what the scene makes of them: presses, taps, the sets
 * of its `on` statements, and the lines of `ctl events`.
 */
#ifndef FBS_DAEMON_INTERACTION_H
#define FBS_DAEMON_INTERACTION_H

#include "daemon/player.h"
#include "daemon/prompt/prompts.h"
#include "daemon/state.h"
#include "input/event.h"
#include "scene/targets.h"

/* A finger or a button that went down on a target. */
struct fbs_held_contact {
    char *target; /* owned; NULL for a free place */
    unsigned id;
    struct fbs_point at;
    bool moved; /* since it was last found to be on or off its target */
};

/* Set the first five, and zero the rest. */
struct fbs_interaction {
    struct fbs_player *player;
    const enum fbs_state *state;
    /* Takes the line for `ctl events`, with its newline. */
    void (*announce)(void *context, enum fbs_trigger_kind kind, const char *line);
    void *context;
    struct fbs_prompts *prompts; /* an open one takes the keys */

    struct fbs_event_source source;
    struct fbs_held_contact contacts[FBS_MAX_PRESSES];
    struct fbs_presses presses; /* in the same order: the targets that their contacts are on */
    uint64_t scene_count;       /* the player's, when the contacts began */
    bool failing;               /* the latest event from a device failed, with a warning */
};

void fbs_interaction_open(struct fbs_interaction *interaction, struct fbs_poller *poller);

/* It does nothing to one that is closed, or was never opened. */
void fbs_interaction_close(struct fbs_interaction *interaction);

/* Whether the present scene has a `tap=` or an `on`. Any change of the scene can alter that. */
static inline bool fbs_interaction_is_wanted(const struct fbs_interaction *interaction)
{
    return fbs_scene_uses_input(interaction->player->scene);
}

/*
 * Takes an event from a device or a terminal. It evaluates the scene, so an urgent callback must
 * not call it. A failure is a warning. Events are ignored while the screen is another's.
 */
void fbs_interaction_handle(struct fbs_interaction *interaction,
                            const struct fbs_input_event *event);

/*
 * These inject a whole tap, in upright pixels of the first output, and a key. If the handlers fail
 * nothing is set, but the event is announced all the same.
 */
enum fbs_status fbs_interaction_tap(struct fbs_interaction *interaction, struct fbs_point point);
enum fbs_status fbs_interaction_key(struct fbs_interaction *interaction, const char *name);

#endif
